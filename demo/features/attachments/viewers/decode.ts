/** The encodings that a reader may choose from, where a file does not say which it has. */
export const ENCODINGS = {
  'windows-1252': 'Western (Windows-1252)',
  macintosh: 'Western (Mac Roman)',
  'windows-1250': 'Central European (Windows-1250)',
  'windows-1251': 'Cyrillic (Windows-1251)',
  'windows-1253': 'Greek (Windows-1253)',
  'windows-1254': 'Turkish (Windows-1254)',
  'windows-1255': 'Hebrew (Windows-1255)',
  'windows-1256': 'Arabic (Windows-1256)',
  'windows-1257': 'Baltic (Windows-1257)',
  shift_jis: 'Japanese (Shift JIS)',
  gb18030: 'Simplified Chinese (GB18030)',
  big5: 'Traditional Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
  'utf-8': 'Unicode (UTF-8)',
} as const;

export type Encoding = keyof typeof ENCODINGS;

export interface Decoded {
  readonly text: string;
  /** Whether the file is in some legacy code page, which its bytes do not name. */
  readonly isGuess: boolean;
}

/** Longest first, as the mark of UTF-32 begins with that of UTF-16. */
const BYTE_ORDER_MARKS: readonly [encoding: string, mark: readonly number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

// oxlint-disable-next-line no-control-regex -- all but those of layout, and the escape of a coloured log
const CONTROL_CHARACTERS = /[\0-\x08\x0e-\x1a\x1c-\x1f]/g;
// oxlint-disable-next-line no-control-regex -- a repeated byte-order mark, and the end marks of old exporters
const PADDING = /^\ufeff+|(?<![\0\x1a])[\0\x1a]+$/g;

/** The characters that part words, cells and lines, in any script. */
const BREAKS = /[\t\n\r ,;|]/g;

/** Without a mark, UTF-16 shows in what only it decodes to: Latin letters, or the breaks in other text. */
function isUnmarked(bytes: Uint8Array, encoding: string): boolean {
  const text = new TextDecoder(encoding).decode(bytes);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(/[ -~]/g) > text.length / 2 || count(BREAKS) > 1 + text.length / 200;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function evidentEncoding(bytes: Uint8Array): string | undefined {
  const [marked] = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte)) ?? [];
  const unmarked = ['utf-16le', 'utf-16be'].find((encoding) => isUnmarked(bytes, encoding));
  return marked ?? unmarked ?? (isUtf8(bytes) ? 'utf-8' : undefined);
}

/** Browsers have no decoder for this one. */
function decodeUtf32({ buffer, byteOffset, length }: Uint8Array, isLittleEndian: boolean): string {
  const data = new DataView(buffer, byteOffset, length);
  const points = Array.from({ length: length / 4 }, (_, index) => data.getUint32(index * 4, isLittleEndian));
  return points.map((point) => (point > 0x10ffff ? '\ufffd' : String.fromCodePoint(point))).join('');
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
  // As a stream, because in one piece some versions of Node take Windows-1252 for Latin-1, which has no euro sign.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** A file's text, or nothing if it is not text. `fallback` is for a file whose bytes do not tell their encoding. */
export function decode(bytes: Uint8Array, fallback: Encoding = 'windows-1252'): Decoded | undefined {
  const encoding = evidentEncoding(bytes);
  const text = decodeAs(bytes, encoding ?? fallback).replace(PADDING, '');
  const isBinary = (text.match(CONTROL_CHARACTERS)?.length ?? 0) > 1 + text.length / 50;
  return isBinary ? undefined : { text, isGuess: !encoding };
}
