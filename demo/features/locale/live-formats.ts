import type { Preferences } from '../settings/preferences.ts';
import { formatsFor, type Formats } from './formats.ts';

/** The formats of the current locale, as a store: its consumers follow a change without being rebuilt. */
export class LiveFormats {
  readonly #preferences: Preferences;
  #formats: Formats | undefined;

  constructor(preferences: Preferences) {
    this.#preferences = preferences;
  }

  getSnapshot(): Formats {
    const { locale } = this.#preferences.state;
    if (this.#formats?.locale !== locale) this.#formats = formatsFor(locale);
    return this.#formats;
  }

  subscribe(listener: () => void): () => void {
    return this.#preferences.subscribe(listener);
  }
}
