import { deflateRawSync } from 'node:zlib';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { lineOfBadQuotes, parseCsv } from '../../demo/features/attachments/viewers/csv.ts';
import { FileText } from '../../demo/features/attachments/viewers/file-text.tsx';
import { typeOf } from '../../demo/features/attachments/viewers/viewer.ts';

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();

/** What the text viewer's frame shows for these bytes. */
function shown(bytes) {
  return renderToStaticMarkup(createElement(FileText, { file: { bytes } }, (text) => createElement('pre', null, text)));
}

describe.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16 LE', utf16le],
  ['UTF-16 BE', utf16be],
])('%s', (_, encode) => {
  test.each([
    'Größe;Preis\r\nMüsli;3,50 €\r\n',
    'Товар\tЦена\nЛента\t5\n',
    '品名,数量\n一上,三\n',
    '📦,x\n1,2',
    `${'the order and the rest of the goods,1\n'.repeat(200)}café,2`,
  ])('text %# shows, with and without a byte-order mark', (text) => {
    expect(shown(encode(text))).toBe(`<pre>${text}</pre>`);
    expect(shown(encode(`\ufeff${text}`))).toBe(`<pre>${text}</pre>`);
  });
});

test.each(['Größe;Preis\nMüsli;3,50', 'name,price\nTape,£5\n', 'n\n1°', 'a,b\n1,café', 'é'])(
  '%j in Windows-1252 shows, with a choice of other encodings',
  (text) => {
    const html = shown(Buffer.from(text, 'latin1'));
    expect(html).toContain(`<pre>${text}</pre>`);
    expect(html).toContain('does not name its encoding');
  },
);

test('a workbook that is named like a table, or UTF-32, is refused by name', () => {
  const packed = deflateRawSync(Array.from({ length: 3000 }, (_, index) => index ** 3).join());
  const utf32 = Buffer.from(Uint32Array.from('\ufeffa,b\n1,2', (character) => character.codePointAt(0)).buffer);
  for (const bytes of [Buffer.concat([Buffer.from('PK\x03\x04\x14\0\0\0'), packed]), utf32]) {
    expect(shown(bytes)).toMatch(/is not text in .+: it has NUL characters/);
  }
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
