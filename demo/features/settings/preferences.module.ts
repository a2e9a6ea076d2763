import { defineModule, token } from 'scopewell/core';
import { Appearance } from './appearance.ts';
import { Preferences, type PreferenceStorage } from './preferences.ts';

export const PreferenceStore = token<PreferenceStorage>('PreferenceStore');

export const preferencesModule = defineModule('preferences', ({ bind }) => {
  // Merely reading `localStorage` throws where it is blocked, so that is left to each call.
  bind(PreferenceStore).toValue({
    getItem: (key) => localStorage.getItem(key),
    setItem: (key, value) => localStorage.setItem(key, value),
  });
  bind(Preferences).toSelf([PreferenceStore]);
  // Eager, because nothing asks for it.
  bind(Appearance).toSelf([Preferences]).eager();
});
