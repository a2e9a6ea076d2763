import { analyse } from 'chardet';

/** The confidence that chardet gives an encoding which nothing speaks for or against. */
const NO_EVIDENCE = 10;

/** The encodings that a reader may choose from, for a file that is not recognized as Unicode. */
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
  // Without a byte-order mark, chardet goes by the first few characters, and may miss these.
  'utf-16le': 'Unicode (UTF-16 LE)',
  'utf-16be': 'Unicode (UTF-16 BE)',
} as const;

export type Encoding = keyof typeof ENCODINGS;

/** The Unicode encoding that the bytes are in, if any. Which other one they are in, only the reader can tell. */
export function unicodeOf(bytes: Uint8Array): string | undefined {
  return analyse(bytes).find(({ name, confidence }) => /^(ASCII|UTF-8|UTF-16)/.test(name) && confidence > NO_EVIDENCE)
    ?.name;
}
