import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scopewell } from 'scopewell/vite';
import { build, createBuilder, createLogger, defaultClientConditions, mergeConfig } from 'vite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fixtureConfig, serveDev } from '../browser/support/servers.ts';
import { createProject, wiredApp } from './project.ts';

vi.setConfig({ testTimeout: 60_000 });
beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

function setUp(files) {
  const project = createProject({ ...wiredApp, ...files });
  onTestFinished(project.remove);
  const config = (extra = {}, options = {}) => {
    const check = options && scopewell({ verify: './src/wiring.ts', ...options });
    return mergeConfig(fixtureConfig(project.root, { logLevel: 'silent', plugins: [check] }), extra);
  };
  return { ...project, config, build: (extra, options) => build(config(extra, options)) };
}

/** An app whose wiring reports the value of `expression`, in a file that is in the bundle. */
const reporting = (expression, imports = '') => ({
  'src/seen.ts': `${imports} export const seen = ${expression};`,
  'src/main.ts': `import { seen } from './seen'; console.log(seen);`,
  'src/wiring.ts': `import { seen } from './seen'; export default () => [{ message: 'saw ' + seen + '.' }];`,
});

/** A package whose `dist` is out of date. */
const kit = (folder, manifest, imports = '') => ({
  [`${folder}/package.json`]: JSON.stringify({ name: 'kit', type: 'module', ...manifest }),
  [`${folder}/source.ts`]: `${imports} export default 'fresh' as string;`,
  [`${folder}/dist.js`]: `export default 'stale';`,
  ...reporting('kit', `import kit from 'kit';`),
});

function workspace(manifest) {
  const project = setUp(kit('../kit', manifest));
  mkdirSync(join(project.root, 'node_modules'));
  symlinkSync(join(project.root, '../kit'), join(project.root, 'node_modules/kit'));
  return project;
}

const under = (condition) => ({ exports: { [condition]: './source.ts', default: './dist.js' } });
const withSource = { resolve: { conditions: ['source', ...defaultClientConditions] } };
const addsSource = { name: 'source', configEnvironment: (name) => (name === 'client' ? withSource : undefined) };

describe('the check sees the same build of a package as the app', () => {
  test.each([
    ['resolve.conditions', under('source'), withSource],
    ["the client's own conditions", under('source'), { environments: { client: withSource } }],
    ['the browser condition', under('browser'), {}],
    ['resolve.mainFields', { main: 'dist.js', source: 'source.ts' }, { resolve: { mainFields: ['source', 'main'] } }],
  ])('in a workspace, by %s', async (_, manifest, config) => {
    await expect(workspace(manifest).build(config)).rejects.toThrow('saw fresh.');
  });

  test("in a workspace, by a plugin's choice, also from the wiring file", async () => {
    const project = workspace({ main: 'dist.js' });
    project.write('src/wiring.ts', `import kit from 'kit'; export default () => [{ message: 'saw ' + kit }];`);
    const resolveId = vi.fn((id) => (id === 'kit' ? join(project.root, '../kit/source.ts') : undefined));
    await expect(project.build({ plugins: [{ name: 'kit', enforce: 'pre', resolveId }] })).rejects.toThrow('saw fresh');
    expect(resolveId.mock.calls.filter(([id]) => id === 'kit')).toHaveLength(1);
  });

  test('when it is installed, and built on inversify', async () => {
    const project = setUp(kit('node_modules/kit', under('browser'), `import 'inversify';`));
    await expect(project.build()).rejects.toThrow('saw fresh.');
  });

  async function loggedByDevServer(project, config = {}) {
    const customLogger = { ...createLogger('silent'), error: vi.fn() };
    const server = await serveDev(project.config({ ...config, customLogger }));
    onTestFinished(() => server.close());
    await vi.waitFor(() => expect(customLogger.error).toHaveBeenCalled(), { timeout: 20_000 });
    return customLogger.error.mock.calls[0][0];
  }

  test.each([
    ['the browser condition', under('browser'), {}],
    ['the browser condition alone', { exports: { browser: './source.ts' } }, {}],
    ['a node condition that comes first', { exports: { node: './dist.js', default: './source.ts' } }, {}],
    ['the browser field', { main: 'dist.js', browser: { './dist.js': './source.ts' } }, {}],
    ['resolve.mainFields', { main: 'dist.js', source: 'source.ts' }, { resolve: { mainFields: ['source', 'main'] } }],
  ])('on the dev server, by %s', async (_, manifest, config) => {
    expect(await loggedByDevServer(workspace(manifest), config)).toContain('saw fresh.');
  });

  test("on the dev server, by a plugin's choice before the browser condition", async () => {
    const project = workspace(under('browser'));
    project.write('src/own.ts', `export default 'chosen';`);
    const resolveId = (id) => (id === 'kit' ? join(project.root, 'src/own.ts') : undefined);
    const plugins = [{ name: 'kit', enforce: 'pre', resolveId }];
    expect(await loggedByDevServer(project, { plugins })).toContain('saw chosen.');
  });

  test("unless the browser's build cannot run in Node", async () => {
    const project = workspace(under('browser'));
    project.write('../kit/source.ts', 'export default document.title;');
    await expect(project.build()).rejects.toThrow('saw stale.');
    expect(await loggedByDevServer(project)).toContain('saw stale.');
  });

  test('on the dev server', async () => {
    const project = workspace(under('source'));
    project.write('src/seen.ts', `import kit from 'kit'; export const seen = kit + __WHERE__;`);
    const environments = { client: { define: { __WHERE__: '" in the client"' } } };
    expect(await loggedByDevServer(project, { plugins: [addsSource], environments })).toContain(
      'saw fresh in the client.',
    );
  });
});

test("the wiring gets the client's defines, in bundled files and in its own", async () => {
  const project = setUp(reporting('[__WHERE__, import.meta.env.SSR, import.meta.env.EXTRA]'));
  project.replace('src/wiring.ts', `'.'`, `' ' + __WHERE__`);
  const define = { __WHERE__: '"client"', 'import.meta.env.EXTRA': '"extra"' };
  await expect(project.build({ environments: { client: { define } } })).rejects.toThrow(
    'saw client,false,extra client',
  );
});

test("the wiring gets the bundler's own defines", async () => {
  const rolldownOptions = { transform: { define: { __WHERE__: '"bundler"' } } };
  await expect(setUp(reporting('__WHERE__')).build({ build: { rolldownOptions } })).rejects.toThrow('saw bundler.');
});

describe('code that asks whether it is in a browser', () => {
  test("is told so in a browser's build, and not in a server's", async () => {
    const project = setUp(reporting(`[typeof window, typeof document !== 'undefined']`));
    await expect(project.build()).rejects.toThrow('saw object,true.');
    await expect(project.build({ build: { ssr: 'src/main.ts' } })).rejects.toThrow('saw undefined,false.');
  });

  test('runs as in Node if it goes on to use the browser', async () => {
    const project = setUp(reporting(`[typeof window === 'undefined' || window.name, import.meta.env.SSR]`));
    await expect(project.build()).rejects.toThrow('saw true,false.');
  });
});

test("the dev server's check gets a module from a plugin that is for the browser alone", async () => {
  const customLogger = { ...createLogger('silent'), error: vi.fn() };
  const project = setUp(reporting('[answer, typeof window]', `import answer from 'virtual:answer';`));
  const plugins = [{ ...answers(), applyToEnvironment: ({ name }) => name === 'client' }];
  const server = await serveDev(project.config({ plugins, customLogger }));
  onTestFinished(() => server.close());
  await vi.waitFor(() => expect(customLogger.error).toHaveBeenCalled(), { timeout: 20_000 });
  expect(customLogger.error.mock.calls[0][0]).toContain('saw 42,object.');
});

test('the dev server starts without a warning', async () => {
  const customLogger = { ...createLogger('silent'), warn: vi.fn(), warnOnce: vi.fn() };
  const server = await serveDev(setUp({}).config({ customLogger }));
  await server.close();
  expect([...customLogger.warn.mock.calls, ...customLogger.warnOnce.mock.calls]).toEqual([]);
});

test('each environment of an app is judged with its own settings', async () => {
  const project = setUp({
    ...reporting('__WHERE__'),
    'src/wiring.ts': `import { seen } from './seen'; export default () => (seen === 'server' ? [{ message: seen }] : []);`,
  });
  const environments = {
    client: { define: { __WHERE__: '"client"' } },
    ssr: {
      define: { __WHERE__: '"server"' },
      build: { rolldownOptions: { input: join(project.root, 'src/main.ts') } },
    },
  };
  const builder = await createBuilder(project.config({ environments, builder: {} }));
  await expect(builder.build(builder.environments.client)).resolves.toHaveProperty('output');
  await expect(builder.build(builder.environments.ssr)).rejects.toThrow(/1 wiring problem\.\s+server/);
});

test.each([
  ['ssr.noExternal: true', { ssr: { noExternal: true } }],
  ['resolve.noExternal: true', { resolve: { noExternal: true } }],
  ['a server build for a worker', { ssr: { noExternal: true, target: 'webworker' }, build: { ssr: 'src/main.ts' } }],
])('wiring that imports React runs under %s', async (_, config) => {
  const imports = `import { createElement } from 'react'; import { renderToString } from 'react-dom/server'; import 'inversify';`;
  const project = setUp(reporting(`renderToString(createElement('i'))`, imports));
  await expect(project.build(config)).rejects.toThrow('saw <i></i>.');
});

test.each([
  ['a UMD build', { main: 'index.js' }, `(function (make) { module.exports = make(); })(() => ({ name: 'kit' }));`],
  ['only a module field', { module: 'lib.js' }, `export const name = 'kit';`],
  ['imports without extensions', { type: 'module', main: 'lib.js' }, `export { name } from './name';`],
])('a package with %s loads once it is listed as the report says', async (_, manifest, code) => {
  const project = setUp({
    'node_modules/kit/package.json': JSON.stringify({ name: 'kit', ...manifest }),
    [`node_modules/kit/${Object.values(manifest).at(-1)}`]: code,
    'node_modules/kit/name.js': `export const name = 'kit';`,
    ...reporting('name', `import { name } from 'kit';`),
  });
  await expect(project.build()).rejects.toThrow("list it in Vite's ssr.noExternal");
  await expect(project.build({ ssr: { noExternal: ['kit'] } })).rejects.toThrow('saw kit.');
});

/** Emits a list of what it has been asked, as plugins that collect messages or styles do. */
function recorder() {
  const calls: string[] = [];
  const note = (hook) => (value, id) => void calls.push(`${hook} ${hook === 'transform' ? id : value}`);
  const plugin = {
    name: 'recorder',
    enforce: 'pre',
    buildStart: () => void calls.push('buildStart'),
    buildEnd: () => void calls.push('buildEnd'),
    resolveId: note('resolveId'),
    load: note('load'),
    transform: note('transform'),
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'calls.txt', source: [...calls].sort().join('\n') });
    },
  };
  return { plugin, calls };
}

const answers = () => ({
  name: 'answers',
  resolveId: (id) => (id.startsWith('virtual:') ? `\0${id}` : undefined),
  load: (id) => (id.startsWith('\0virtual:') ? 'export default 42' : undefined),
});

describe('the check leaves the output as it is', () => {
  const app = {
    'src/logo.svg': `<svg xmlns="http://www.w3.org/2000/svg">${' '.repeat(5000)}</svg>`,
    'src/look.module.css': '.title { color: red }',
    'src/only-wiring.css': 'p { color: blue }',
    'src/types.ts': 'export interface Props {}',
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'src/data.json': '{ "size": 1 }',
    'src/worker.ts': 'postMessage(1);',
    'src/lazy.ts': `
      export { size } from './data.json';
      export { default as text } from './data.json?raw';
      export { default as Worker } from './worker?worker';
      export * from 'virtual:other';
      export const url = new URL('./logo.svg', import.meta.url);
      export @((target) => target) class Decorated {}`,
    'src/main.ts': `import * as page from './page'; console.log(page);`,
    'src/page.tsx': `
      import { Props } from './types';
      import look from './look.module.css';
      import logo from './logo.svg';
      import answer from 'virtual:answer';
      export const load = () => import('./lazy');
      export const Page = (props: Props) => <img src={logo} className={look.title} alt={answer} />;`,
    'src/wiring.ts': `
      import { verify } from 'scopewell/core';
      import { load } from './page';
      import './only-wiring.css';
      export default () => load().then(() => verify({}));`,
  };

  async function bothWays(files) {
    const project = setUp({ ...app, ...files });
    const run = async (options) => {
      const { plugin, calls } = recorder();
      const { output } = await project.build({ plugins: [plugin, answers()] }, options);
      return { calls: calls.sort(), output: output.map(({ fileName, code, source }) => [fileName, code ?? source]) };
    };
    return [await run({ hooks: true }), await run(false)];
  }

  test('and calls no plugin', async () => {
    const [checked, plain] = await bothWays({});
    expect(checked).toEqual(plain);
  });

  test('and calls no plugin if a file keeps its browser globals from Node', async () => {
    const [checked, plain] = await bothWays({
      'src/page.tsx': `if (!import.meta.env.SSR) document.title = 'App'; export const load = async () => {};`,
    });
    expect(checked).toEqual(plain);
  });

  test('if only the wiring needs a plugin, which then sees no bundled module again', async () => {
    const [checked, plain] = await bothWays({ 'src/wiring.ts': `import 'virtual:more'; ${app['src/wiring.ts']}` });
    expect(checked.output).toEqual(plain.output);
    const aboutPage = ({ calls }) => calls.filter((call) => call.includes('page'));
    expect(aboutPage(checked)).toEqual(aboutPage(plain));
  });
});
