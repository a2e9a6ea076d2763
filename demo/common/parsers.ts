import { Invalid, type Parser } from './form-view-model.ts';

/** Text that is not blank, trimmed. */
export function requiredText(what: string, maxLength: number): Parser<string> {
  return (typed) => {
    const text = typed.trim();
    if (!text) return new Invalid(`Enter ${what}.`);
    return text.length > maxLength ? new Invalid(`Use at most ${maxLength} characters, not ${text.length}.`) : text;
  };
}

/** What the parsers of numbers need to know of the locale. */
interface NumberFormats {
  ungrouped(typed: string): string;
  money(cents: number): string;
}

/** A whole number, grouped or not. */
export function wholeNumber(min: number, max: number, formats: NumberFormats): Parser<number> {
  return (typed) => {
    const text = formats.ungrouped(typed);
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    return value >= min && value <= max ? value : new Invalid(`Enter a whole number from ${min} to ${max}.`);
  };
}

/** An amount, as cents: written as the app prints it, or without grouping and with either decimal mark. */
export function cents(formats: NumberFormats): Parser<number> {
  return (typed) => {
    const [, whole, fraction = ''] = /^(\d{1,5})(?:[.,](\d{1,2}))?$/.exec(formats.ungrouped(typed)) ?? [];
    if (!whole) return new Invalid(`Enter an amount from 0 to ${formats.money(99_999_99)}.`);
    return Number(whole) * 100 + Number(fraction.padEnd(2, '0'));
  };
}
