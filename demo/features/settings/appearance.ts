import type { Preferences } from './preferences.ts';

/** Tells the style sheets of the settings that they follow. */
export class Appearance {
  readonly #preferences: Preferences;

  constructor(preferences: Preferences) {
    this.#preferences = preferences;
  }

  onStart(): () => void {
    const apply = (): void => {
      const { theme, devtools } = this.#preferences.state;
      Object.assign(document.documentElement.dataset, { theme, devtools });
    };
    apply();
    return this.#preferences.subscribe(apply);
  }
}
