import { ViewModel } from 'scopewell/core';
import { LOCALES } from '../locale/formats.ts';
import { isRole, type Role } from '../session/roles.ts';

export const THEMES = { system: 'System', light: 'Light', dark: 'Dark' } as const;

export interface PreferenceValues {
  readonly role: Role;
  readonly locale: keyof typeof LOCALES;
  readonly theme: keyof typeof THEMES;
  readonly outage: boolean;
  readonly devtools: boolean;
}

export type PreferenceStorage = Pick<Storage, 'getItem' | 'setItem'>;

const KEY = 'depot.preferences';

function keyOf<Key extends string>(options: Record<Key, unknown>, value: unknown): Key | undefined {
  return typeof value === 'string' && Object.hasOwn(options, value) ? (value as Key) : undefined;
}

function read(storage: PreferenceStorage): Record<string, unknown> {
  try {
    return { ...JSON.parse(storage.getItem(KEY) ?? '{}') };
  } catch {
    return {};
  }
}

/** The user's settings. A stored value that is missing or damaged gives way to its default. */
export class Preferences extends ViewModel<PreferenceValues> {
  readonly #storage: PreferenceStorage;
  #isStored = true;

  constructor(storage: PreferenceStorage) {
    const stored = read(storage);
    super({
      role: isRole(stored.role) ? stored.role : 'admin',
      locale: keyOf(LOCALES, stored.locale) ?? 'en-GB',
      theme: keyOf(THEMES, stored.theme) ?? 'system',
      outage: stored.outage === true,
      devtools: stored.devtools === true,
    });
    this.#storage = storage;
  }

  /** False once the browser has refused to store a change. The change still holds until the next reload. */
  get isStored(): boolean {
    return this.#isStored;
  }

  change(values: Partial<PreferenceValues>): void {
    try {
      // Only what changed is written, so that a setting from another tab stays.
      this.#storage.setItem(KEY, JSON.stringify({ ...read(this.#storage), ...values }));
    } catch {
      this.#isStored = false;
    }
    this.setState(values);
  }
}
