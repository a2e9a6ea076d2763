import { scopewell } from 'scopewell/vite';
import { expect, onTestFinished, test, vi } from 'vitest';

test.each([[undefined], ['./src/wiring.ts'], [{ verify: '' }]])('scopewell(%j) shows the right call', (options) => {
  expect(() => scopewell(options)).toThrow("scopewell({ verify: './src/wiring.ts' })");
});

test('hooks must be a boolean', () => {
  expect(() => scopewell({ verify: './wiring.ts', hooks: 'yes' })).toThrow('must be true or false');
});

test('a misspelt option gets a warning with the near name, in a production build too', () => {
  vi.stubEnv('NODE_ENV', 'production');
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    warn.mockRestore();
  });
  scopewell({ verify: './wiring.ts', hook: true });
  expect(() => scopewell({ verfiy: './wiring.ts' })).toThrow('needs the path of the wiring file');
  expect(warn.mock.calls.map(([text]) => /Did you mean "(\w+)"/.exec(text)?.[1])).toEqual(['hooks', 'verify']);
});
