import { createRootScope, defineModule, token } from 'scopewell';
import { expect, test } from 'vitest';

class SettingsStore {
  theme = 'light';
  disposals = 0;
  read() {
    return this.theme;
  }
  write(theme: string) {
    this.theme = theme;
  }
  dispose() {
    this.disposals++;
  }
}

// #region recipe
const SettingsReader = token<Pick<SettingsStore, 'read'>>('SettingsReader');
const SettingsWriter = token<Pick<SettingsStore, 'write'>>('SettingsWriter');

const settings = defineModule('settings', ({ bind }) => {
  bind(SettingsStore).toSelf();
  bind(SettingsReader).toAlias(SettingsStore);
  bind(SettingsWriter).toAlias(SettingsStore);
});
// #endregion

test('both interfaces are one instance, which is disposed once', async () => {
  const root = createRootScope({ modules: [settings] });
  root.get(SettingsWriter).write('dark');
  expect(root.get(SettingsReader).read()).toBe('dark');
  const store = root.get(SettingsStore);
  expect(root.get(SettingsReader)).toBe(store);
  await root.dispose();
  expect(store.disposals).toBe(1);
});
