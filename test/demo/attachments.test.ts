import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { lineOfBadQuotes, parseCsv } from '../../demo/features/attachments/viewers/csv.ts';
import { decode } from '../../demo/features/attachments/viewers/decode.ts';
import { typeOf } from '../../demo/features/attachments/viewers/viewer.ts';

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

describe.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16 LE', utf16le],
  ['UTF-16 BE', utf16be],
])('%s', (_, encode) => {
  test.each(['Größe;Preis\r\nMüsli;3,50 €\r\n', 'Товар\tЦена\nЛента\t5\n', '品名,数量\n一上,三\n', 'ab', '📦,x\n1,2'])(
    'gives %j, with and without a byte-order mark',
    (text) => {
      expect(decode(encode(text))).toEqual({ text, isGuess: false });
      expect(decode(encode(`\ufeff${text}`))).toEqual({ text, isGuess: false });
    },
  );
});

test('UTF-32 with a byte-order mark', () => {
  expect(decode(utf32le('\ufeffa,📦'))?.text).toBe('a,📦');
  expect(decode(utf32le('\ufeffa,📦').swap32())?.text).toBe('a,📦');
});

test('other bytes are a guess: Windows-1252, unless the reader chooses', () => {
  expect(decode(Uint8Array.of(0x93, 0x80, 0xe9, 0x94))).toEqual({ text: '“€é”', isGuess: true });
  expect(decode(Uint8Array.of(0xd6, 0xe5, 0xed, 0xe0), 'windows-1251')?.text).toBe('Цена');
});

test.each(['Item,Price\nTape\0,1.5\n', 'Item,Price\nTapes\0,1.5\n', 'Item,Price\nTape\0,1.50\n'])(
  'a stray zero byte makes %j neither UTF-16 nor binary',
  (text) => expect(decode(Buffer.from(text))?.text).toBe(text),
);

test('a workbook that is named like a table is not text', () => {
  const packed = deflateRawSync(Array.from({ length: 3000 }, (_, index) => index ** 3).join());
  expect(decode(Buffer.concat([Buffer.from('PK\x03\x04\x14\0\0\0'), packed]))).toBeUndefined();
});

test.each([
  ['semicolons and decimal commas', 'a;b\n1,5;2,5\n3,5;4', ['a|b', '1,5|2,5', '3,5|4']],
  ['semicolons and no heading', '1,5;2,5\n3,5;4,5', ['1,5|2,5', '3,5|4,5']],
  ['tabs', 'a\tb, c\n1\t2, 3', ['a|b, c', '1|2, 3']],
  ['commas, with a semicolon in a cell', 'a,b\nx;y,2\nz,3', ['a|b', 'x;y|2', 'z|3']],
  ['a sep= line', 'sep=;\r\na,b;c\r\n', ['a,b|c']],
  ['a sep= line with an unusual separator', '"sep=^"\na^"b^c"', ['a|b^c']],
  ['a title above the heading', 'Stock, March\n\na;b\n1;2\n3;4', ['Stock, March', 'a|b', '1|2', '3|4']],
  ['one column of decimals', 'Price\n1,5\n2,25', ['Price', '1,5', '2,25']],
  ['mixed line ends', 'a,b\r1,2\r\n3,4\n', ['a|b', '1|2', '3|4']],
  ['a space before a quoted cell', 'a, b\n1, "x, ""y"", z"', ['a| b', '1|x, "y", z']],
  ['inches', 'a,b\n5" nail,2', ['a|b', '5" nail|2']],
])('a table with %s', (_, text, rows) => {
  expect(parseCsv(text)).toEqual(rows.map((row) => row.split('|')));
});

test('an open quote is reported by its line, and swallows no other', () => {
  const text = 'sep=,\na,b\n"x,1\ny,2';
  expect(lineOfBadQuotes(text, ',')).toBe(3);
  expect(parseCsv(text).at(-1)).toEqual(['y', '2']);
  expect(lineOfBadQuotes('a,"b\nc"', ',')).toBeUndefined();
});

test.each([
  ['Stock.CSV', 'application/vnd.ms-excel', 'text/csv'],
  ['stock.tsv', '', 'text/csv'],
  ['stock', 'text/tab-separated-values', 'text/csv'],
  ['stock.xls', 'application/vnd.ms-excel', 'application/vnd.ms-excel'],
])('%s of type "%s" is shown as %s', (name, type, shown) => {
  expect(typeOf({ name, type })).toBe(shown);
});
