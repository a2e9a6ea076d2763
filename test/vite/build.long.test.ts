import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { scopewell } from 'scopewell/vite';
import { build, createLogger, mergeConfig } from 'vite';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { fixtureConfig } from '../browser/support/servers.ts';
import { BIND_API, createProject, NO_TIMING_WARNING, wiredApp } from './project.ts';

vi.setConfig({ testTimeout: 60_000 });
beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

function setUp(files = {}) {
  const project = createProject({ ...wiredApp, ...files });
  onTestFinished(project.remove);
  const config = () =>
    fixtureConfig(project.root, { logLevel: 'silent', plugins: [scopewell({ verify: './src/wiring.ts' })] });
  return { ...project, build: (extra = {}) => build(mergeConfig(config(), extra)) };
}

test('a missing binding fails the build with its path, and nothing is written', async () => {
  const project = setUp();
  project.replace('src/module.ts', BIND_API, '');
  await expect(project.build()).rejects.toThrow(
    /src\/wiring\.ts found 1 wiring problem\.\s+MISSING: No binding for Api.*Page → Repository → Api/,
  );
  expect(existsSync(join(project.root, 'dist'))).toBe(false);
});

test("the wiring is compiled with the project's aliases, plugins, defines and mode", async () => {
  const project = setUp({
    '.env.staging': 'VITE_REGION=north',
    'vite.config.mjs': `export default ({ command }) => ({ plugins: [Promise.resolve([{
      name: 'virtual',
      apply: 'build',
      resolveId: (id) => (id === 'virtual:answer' ? '\\0answer' : undefined),
      load: (id) => (id === '\\0answer' && command === 'build' ? 'export default 42' : undefined),
    }])] });`,
    'src/features/a.tsx': `export default (<b title="tsx" />).props.title;`,
    'src/features/b.ts': `export default 'glob';`,
    'src/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
    'src/look.module.css': '.title { color: red }',
    'src/wiring.ts': `
      import '@/style.css';
      import look from '@/look.module.css';
      import logo from '@/logo.svg';
      import virtual from 'virtual:answer';
      const features = Object.values(import.meta.glob('./features/*', { eager: true, import: 'default' }));
      const { VITE_REGION, PROD } = import.meta.env;
      const seen = [...features, typeof look.title, typeof logo, virtual, __FLAG__, VITE_REGION, PROD];
      export default async () => [{ message: seen.join() }, { message: 'another', path: ['A', 'B'] }];`,
  });
  const building = project.build({
    mode: 'staging',
    define: { __FLAG__: '"defined"' },
    resolve: { alias: [{ find: '@', replacement: join(project.root, 'src') }] },
    configFile: join(project.root, 'vite.config.mjs'),
  });
  await expect(building).rejects.toThrow(
    /2 wiring problems\.\s+tsx,glob,string,string,42,defined,north,true\s+another\s+Path: A → B/,
  );
});

test.each([
  ['an array as its export', 'export default [];', /must be a function that returns problems, but it is \[]/],
  ['an unawaited result', 'export default () => [Promise.resolve()];', /but it returned \[ Promise/],
  ['a throw', `\nexport default () => { throw new Error('oops') };`, /src\/wiring\.ts threw: oops[^]*wiring\.ts:2/],
  ['an error with no message', 'throw new RangeError();', /could not be loaded: RangeError with no message/],
  ['a rejection', `export default () => Promise.reject('no');`, /src\/wiring\.ts threw: 'no'/],
  [
    'a syntax error',
    'export default (;',
    /src\/wiring\.ts could not be loaded: [^]*Unexpected token[^]*File: .*wiring\.ts/,
  ],
  ['a missing import', `import './absent'; export default () => [];`, /could not be loaded: .*\.\/absent/],
  ['a browser global', 'document.title; export default () => [];', /document is not defined\s+The wiring runs in Node/],
  ['a promise that never settles', 'export default () => new Promise(() => {});', /ended without a result/],
])('wiring with %s fails the build and says why', async (_, source, message) => {
  await expect(setUp({ 'src/wiring.ts': source }).build()).rejects.toThrow(message);
});

test('a missing wiring file fails the build and says where it looked', async () => {
  const project = setUp();
  project.delete('src/wiring.ts');
  await expect(project.build()).rejects.toThrow(`There is no wiring file at ${join(project.root, 'src/wiring.ts')}.`);
});

test('a package that needs a bundler is named with the fix, and the fix works', async () => {
  const project = setUp({
    'node_modules/widgets/package.json': '{ "name": "widgets", "type": "module", "main": "index.js" }',
    'node_modules/widgets/index.js': `import './widgets.css';`,
    'node_modules/widgets/widgets.css': '',
    'src/wiring.ts': `import 'widgets'; export default () => [];`,
  });
  await expect(project.build()).rejects.toThrow(/widgets\.css[^]*ssr\.noExternal/);
  await expect(project.build({ ssr: { noExternal: ['widgets'] } })).resolves.toHaveProperty('output');
});

test("what the app's files do on import stays out of Vite's process, and what they print is shown", async () => {
  const source = `globalThis.leaked = true; setInterval(() => {}, 1000); console.warn('mind'); export default () => [];`;
  const customLogger = { ...createLogger('silent'), warn: vi.fn() };
  await setUp({ 'src/wiring.ts': source }).build({ customLogger, logLevel: 'warn', build: NO_TIMING_WARNING });
  expect(customLogger.warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('mind'), expect.anything());
  expect(globalThis.leaked).toBeUndefined();
});

test('build --watch checks again when a file that only the wiring imports changes', async () => {
  const project = setUp({
    'src/wiring.ts': `export default async () => (await import('./later')).default;`,
    'src/later.ts': 'export default [];',
  });
  const watcher = await project.build({ build: { watch: {} } });
  onTestFinished(() => watcher.close());
  let last;
  let isBuilding = true;
  watcher.on('event', (event) => {
    isBuilding = event.code.endsWith('START');
    if (event.code === 'ERROR') last = event.error.message;
    if (event.code === 'BUNDLE_END') last = 'built';
  });
  // The watcher may not be listening yet when a build ends, so save until it answers.
  const saveUntil = (source, expected) =>
    vi.waitFor(
      () => {
        if (!isBuilding && !last?.includes(expected)) project.write('src/later.ts', source);
        expect(last).toContain(expected);
      },
      { timeout: 25_000, interval: 500 },
    );
  await vi.waitFor(() => expect(last).toBe('built'), { timeout: 25_000 });
  await saveUntil(`export default [{ message: 'edited' }];`, 'edited');
  await saveUntil('export default [];', 'built');
});
