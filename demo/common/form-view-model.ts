import { SavingViewModel } from './saving-view-model.ts';

/** A field's text is not acceptable. */
export class Invalid {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}

export type Parser<T> = (text: string) => T | Invalid;
export type Parsers<Values> = { readonly [K in keyof Values]: Parser<Values[K]> };
export type Texts<Values> = { readonly [K in keyof Values]: string };

interface FormState<Values> {
  readonly texts: Texts<Values>;
  readonly errors: { readonly [K in keyof Values]?: string | undefined };
}

/** A form: it holds each field as it was typed, and writes only when all of them parse. */
export abstract class FormViewModel<Values extends object> extends SavingViewModel<FormState<Values>> {
  readonly #parsers: Parsers<Values>;
  readonly #initial: Texts<Values>;
  readonly #typedIn = new Set<keyof Values>();

  constructor(parsers: Parsers<Values>, texts: Texts<Values>) {
    super({ texts, errors: {} });
    this.#parsers = parsers;
    this.#initial = texts;
  }

  /** Whether any field differs from what the form began with, by more than spaces at its ends. */
  get isChanged(): boolean {
    const fields = Object.keys(this.#parsers) as (keyof Values)[];
    return fields.some((field) => this.state.texts[field].trim() !== this.#initial[field].trim());
  }

  /** `edits` has only the fields that the user typed in, so that another tab's edit of the rest can be kept. */
  protected abstract write(values: Values, edits: Partial<Values>): Promise<unknown>;

  type(field: keyof Values, text: string): void {
    this.#typedIn.add(field);
    this.setState(({ texts, errors }) => ({
      texts: { ...texts, [field]: text },
      errors: { ...errors, [field]: undefined },
    }));
  }

  /** Tells whether the form was valid and has been saved. A call during a save is a repeat, and does nothing. */
  async submit(): Promise<boolean> {
    if (this.state.saving) return false;
    const values: Partial<Values> = {};
    const errors: { [K in keyof Values]?: string } = {};
    for (const field of Object.keys(this.#parsers) as (keyof Values)[]) {
      const result = this.#parsers[field](this.state.texts[field]);
      if (result instanceof Invalid) errors[field] = result.message;
      else values[field] = result;
    }
    const edits: Partial<Values> = {};
    for (const field of this.#typedIn) edits[field] = values[field];
    this.setState({ errors });
    return Object.keys(errors).length === 0 && this.save(() => this.write(values as Values, edits));
  }
}
