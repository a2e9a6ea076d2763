import Papa from 'papaparse';

/** The separators by name. One that is rare inside a cell comes first, and wins a tie. */
export const SEPARATORS: Readonly<Record<string, string>> = {
  '\t': 'Tabs',
  ';': 'Semicolons',
  '|': 'Bars',
  ',': 'Commas',
  [Papa.UNIT_SEP]: 'Nothing (one column)',
};

/** Excel's way to name the separator, in a first line of its own. */
const DECLARATION = /^"?sep=([^"\r\n])"?[\t ,;]*(?:\r\n?|\n|$)/i;
/** A comma as it stands in a number or a sentence. */
const COMMA_IN_TEXT = /\d,\d|, /g;
const SAMPLE_ROWS = 100;

/** Papa Parse takes one kind of line end for a whole file, and an edited file may have several. */
function bodyOf(text: string): string {
  return text.replace(DECLARATION, '').replace(/\r\n?/g, '\n');
}

/** Someone who types a table puts a space before a quoted cell, and Papa Parse would then take the quotes for text. */
function withoutSpaceBeforeQuotes(body: string, separator: string): string {
  const edge = `\\u{${separator.codePointAt(0)?.toString(16)}}`;
  return body.replace(new RegExp(`(^|${edge}) *("[^"]*(?:""[^"]*)*")(?=${edge}|$)`, 'gmu'), '$1$2');
}

interface Table {
  readonly rows: string[][];
  /** The first line whose quotation marks do not pair up. */
  readonly badLine?: number;
}

function parse(typed: string, separator: string): Table {
  const body = withoutSpaceBeforeQuotes(typed, separator);
  const read = (text: string): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(text, { delimiter: separator, newline: '\n', skipEmptyLines: 'greedy' });
  const whole = read(body);
  const [error] = whole.errors;
  if (!error) return { rows: whole.data };
  // Line by line, so that an open quote does not swallow the rest of the file.
  const rows = body.split('\n').flatMap((line) => {
    const { data, errors } = read(line);
    return errors.length ? [line.split(separator)] : data;
  });
  return { rows, badLine: body.slice(0, error.index).split('\n').length };
}

/** From 0 to 1: the share of the first rows that `separator` splits into one and the same number of cells. */
function fitOf(body: string, separator: string): number {
  const table = parse(body, separator);
  const rows = table.rows.slice(0, SAMPLE_ROWS);
  const split = rows.filter((row) => row.length > 1);
  const rowsOfWidth = (width: number): number => split.filter((row) => row.length === width).length;
  const share = Math.max(0, ...split.map((row) => rowsOfWidth(row.length))) / (rows.length || 1);
  return table.badLine ? share / 2 : share;
}

/** A single column has no separator to show, and a spreadsheet that uses semicolons leaves its commas unquoted. */
function isOneColumn(body: string, separator: string): boolean {
  const [heading = ''] = body.trimStart().split('\n', 1);
  if (heading.includes(separator)) return false;
  return fitOf(body, separator) < 0.5 || (separator === ',' && !body.replace(COMMA_IN_TEXT, '').includes(','));
}

/** The separator that a table declares, or else the one that fits best. Papa Parse's own guess prefers decimal commas. */
export function separatorOf(text: string): string {
  const declared = DECLARATION.exec(text)?.[1];
  if (declared) return declared;
  const body = bodyOf(text);
  const fits = Object.keys(SEPARATORS).map((separator) => ({ separator, fit: fitOf(body, separator) }));
  const best = fits.reduce((winner, other) => (other.fit > winner.fit ? other : winner));
  return best.fit && !isOneColumn(body, best.separator) ? best.separator : Papa.UNIT_SEP;
}

/** The number of the first line whose quotation marks do not pair up, if there is one. */
export function lineOfBadQuotes(text: string, separator: string): number | undefined {
  const { badLine } = parse(bodyOf(text), separator);
  return badLine && badLine + Number(DECLARATION.test(text));
}

/** The rows of a table, without the empty ones. A line whose quotation marks do not pair up is taken as it is. */
export function parseCsv(text: string, separator: string = separatorOf(text)): string[][] {
  return parse(bodyOf(text), separator).rows;
}
