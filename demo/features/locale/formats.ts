export const LOCALES = {
  'en-GB': 'United Kingdom',
  'en-US': 'United States',
  'de-DE': 'Germany',
  'fr-FR': 'France',
  'ja-JP': 'Japan',
} as const;

/** How one locale writes numbers and dates. */
export interface Formats {
  readonly locale: string;
  money(cents: number): string;
  /** An amount as it is typed into a field: no symbol and no grouping. */
  amount(cents: number): string;
  /** Takes the currency sign and this locale's grouping out of a typed number. Misplaced grouping stays. */
  ungrouped(typed: string): string;
  weight(grams: number): string;
  fileSize(bytes: number): string;
  /** A calendar day, given as YYYY-MM-DD. */
  day(day: string): string;
  time(milliseconds: number): string;
}

function ungrouped(typed: string, groupMark: string): string {
  // NFKC turns no-break spaces and full-width digits into plain ones.
  const text = typed
    .normalize('NFKC')
    .replace(/^\s*€|€\s*$/, '')
    .trim();
  const mark = groupMark.normalize('NFKC');
  const [first = '', ...groups] = text.split(mark);
  const isGrouped = /^[1-9]\d{0,2}$/.test(first) && groups.every((group) => /^\d{3}(?!\d)/.test(group));
  return isGrouped ? text.replaceAll(mark, '') : text;
}

/** The formats of a locale in `LOCALES`. */
export function formatsFor(locale: string): Formats {
  const money = new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' });
  const amount = new Intl.NumberFormat(locale, { minimumFractionDigits: 2, useGrouping: false });
  const unit = (name: string): Intl.NumberFormat =>
    new Intl.NumberFormat(locale, { style: 'unit', unit: name, maximumFractionDigits: 1 });
  const [kilograms, kilobytes] = [unit('kilogram'), unit('kilobyte')];
  const day = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeZone: 'UTC' });
  const time = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'short' });
  const groupMark = money.formatToParts(1e6).find(({ type }) => type === 'group')?.value ?? '';
  return {
    locale,
    money: (cents) => money.format(cents / 100),
    amount: (cents) => amount.format(cents / 100),
    ungrouped: (typed) => ungrouped(typed, groupMark),
    weight: (grams) => kilograms.format(Math.ceil(grams / 100) / 10),
    fileSize: (bytes) => kilobytes.format(Math.ceil(bytes / 100) / 10),
    day: (text) => day.format(new Date(text)),
    time: (milliseconds) => time.format(milliseconds),
  };
}
