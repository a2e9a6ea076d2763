import { Invalid, type Parser } from './form-view-model.ts';

/** Text that is not blank, trimmed. */
export function requiredText(what: string, maxLength: number): Parser<string> {
  return (typed) => {
    const text = typed.trim();
    if (!text) return new Invalid(`Enter ${what}.`);
    return text.length > maxLength ? new Invalid(`Use at most ${maxLength} characters, not ${text.length}.`) : text;
  };
}

export function wholeNumber(min: number, max: number): Parser<number> {
  return (typed) => {
    const value = /^\d+$/.test(typed.trim()) ? Number(typed) : NaN;
    return value >= min && value <= max ? value : new Invalid(`Enter a whole number from ${min} to ${max}.`);
  };
}

/** An amount, as cents. Either decimal mark will do; grouping is refused, as "1,234" means two things. */
export const cents: Parser<number> = (typed) => {
  const [, whole, fraction = ''] = /^(\d{1,5})(?:[.,](\d{1,2}))?$/.exec(typed.trim()) ?? [];
  if (!whole) return new Invalid('Enter an amount from 0 to 99999.99.');
  return Number(whole) * 100 + Number(fraction.padEnd(2, '0'));
};
