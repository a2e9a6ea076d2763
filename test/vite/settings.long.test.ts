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
const kit = (folder, name, manifest) => ({
  [`${folder}/${name}/package.json`]: JSON.stringify({ name, type: 'module', ...manifest }),
  [`${folder}/${name}/source.js`]: `export default 'fresh';`,
  [`${folder}/${name}/dist.js`]: `export default 'stale';`,
});
const under = (condition) => ({ exports: { [condition]: './source.js', default: './dist.js' } });

/** An app that reports what each of these linked packages exports. */
function workspace(manifests, files = {}) {
  const names = Object.keys(manifests);
  const project = setUp({
    ...Object.assign({}, ...names.map((name) => kit('../kits', name, manifests[name]))),
    ...reporting(`[${names}]`, names.map((name) => `import ${name} from '${name}';`).join('')),
    ...files,
  });
  mkdirSync(join(project.root, 'node_modules'), { recursive: true });
  for (const name of names) symlinkSync(join(project.root, '../kits', name), join(project.root, 'node_modules', name));
  return project;
}

async function loggedByDevServer(project, config = {}) {
  const customLogger = { ...createLogger('silent'), error: vi.fn(), warn: vi.fn(), warnOnce: vi.fn() };
  const server = await serveDev(project.config({ ...config, customLogger }));
  onTestFinished(() => server.close());
  await vi.waitFor(() => expect(customLogger.error).toHaveBeenCalled(), { timeout: 50_000 });
  expect([...customLogger.warn.mock.calls, ...customLogger.warnOnce.mock.calls]).toEqual([]);
  return customLogger.error.mock.calls[0][0];
}

const withSource = { resolve: { conditions: ['source', ...defaultClientConditions] } };

describe('the check sees the same build of a package as the app', () => {
  test('in a workspace, by each condition and field, in a build and on the dev server', async () => {
    const project = workspace({
      custom: under('source'),
      browser: under('browser'),
      browserAlone: { exports: { browser: './source.js' } },
      nodeFirst: { exports: { node: './dist.js', default: './source.js' } },
      browserField: { main: 'dist.js', browser: { './dist.js': './source.js' } },
      mainField: { main: 'dist.js', source: 'source.js' },
    });
    const addsSource = { name: 'source', configEnvironment: (name) => (name === 'client' ? withSource : undefined) };
    const config = { plugins: [addsSource], resolve: { mainFields: ['browser', 'source', 'main'] } };
    const allFresh = `saw ${Array(6).fill('fresh')}.`;
    await expect(project.build(config)).rejects.toThrow(allFresh);
    expect(await loggedByDevServer(project, config)).toContain(allFresh);
  });

  test('when it is installed, and imported by another, by a custom condition', async () => {
    const project = setUp({
      ...kit('node_modules', 'outer', under('source')),
      ...kit('node_modules', 'inner', under('source')),
      'node_modules/outer/source.js': `export { default } from 'inner';`,
      ...reporting('outer', `import outer from 'outer';`),
    });
    await expect(project.build(withSource)).rejects.toThrow('saw fresh.');
  });

  test('when it is installed and depends on scopewell, with the conditions and defines of the app', async () => {
    const peerDependencies = { scopewell: '*' };
    const project = setUp({
      ...kit('node_modules', '@shop/web', { ...under('browser'), peerDependencies }),
      ...kit('node_modules', 'live', { ...under('production'), peerDependencies }),
      'node_modules/live/source.js': 'export default __WHERE__;',
      ...reporting('[web, live]', `import web from '@shop/web'; import live from 'live';`),
    });
    await expect(project.build({ define: { __WHERE__: '"client"' } })).rejects.toThrow('saw fresh,client.');
  });

  test("unless the browser's build cannot run in Node", async () => {
    const project = workspace({ kit: under('browser') }, { '../kits/kit/source.js': 'export default document.title;' });
    await expect(project.build()).rejects.toThrow('saw stale.');
  });
});

test("the wiring gets the client's defines, and the bundler's", async () => {
  const project = setUp(reporting('[__WHERE__, __WHO__, import.meta.env.SSR, import.meta.env.EXTRA]'));
  const define = { __WHERE__: '"client"', 'import.meta.env.EXTRA': '"extra"' };
  const rolldownOptions = { transform: { define: { __WHO__: '"bundler"' } } };
  await expect(project.build({ environments: { client: { define } }, build: { rolldownOptions } })).rejects.toThrow(
    'saw client,bundler,false,extra.',
  );
});

describe('code that asks whether it is in a browser', () => {
  test("is told so in a browser's build, and not in a server's", async () => {
    const project = setUp(reporting(`[typeof window, typeof document !== 'undefined']`));
    await expect(project.build()).rejects.toThrow('saw object,true.');
    await expect(project.build({ build: { ssr: 'src/main.ts' } })).rejects.toThrow('saw undefined,false.');
  });

  test.each([
    [`[typeof window === 'undefined' || window.name, import.meta.env.SSR]`, 'saw true,false.'],
    ['import.meta.env.SSR || window.name', 'saw true.'],
  ])('runs as in Node if it goes on to use the browser: %s', async (expression, seen) => {
    await expect(setUp(reporting(expression)).build()).rejects.toThrow(seen);
  });
});

test("the dev server's check gets a module from a plugin for the browser alone, which writes a file as it starts", async () => {
  const project = setUp({
    ...reporting('answer', `import answer from 'virtual:answer';`),
    'vite.config.mjs': `import { writeFileSync } from 'node:fs'; export default { plugins: [{
      name: 'answers',
      configResolved: ({ root }) => writeFileSync(root + '/src/version.ts', 'export default ' + process.pid),
      applyToEnvironment: ({ name }) => name === 'client',
      resolveId: (id) => (id === 'virtual:answer' ? '\\0answer' : undefined),
      load: (id) => (id === '\\0answer' ? 'export default 42' : undefined),
    }] };`,
  });
  const configFile = join(project.root, 'vite.config.mjs');
  expect(await loggedByDevServer(project, { configFile })).toContain('saw 42.');
});

test("a build's check gets the transforms of a plugin for the browser alone", async () => {
  const project = setUp({
    ...reporting(`'BEFORE'`),
    'vite.config.mjs': `export default { plugins: [{
      name: 'rewrite',
      applyToEnvironment: ({ name }) => name === 'client',
      transform: (code) => code.replace('BEFORE', 'after'),
    }] };`,
  });
  await expect(project.build({ configFile: join(project.root, 'vite.config.mjs') })).rejects.toThrow('saw after.');
});

test('a dev server with no entry says that it cannot check hooks', async () => {
  const project = setUp({});
  project.delete('index.html');
  const customLogger = { ...createLogger('silent'), warnOnce: vi.fn() };
  const server = await serveDev(project.config({ customLogger }, { hooks: true }));
  onTestFinished(() => server.close());
  const warned = () => expect(customLogger.warnOnce.mock.calls.join()).toContain('Set build.rolldownOptions.input');
  await vi.waitFor(warned, { timeout: 50_000 });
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
  ['a server build for a worker', { ssr: { noExternal: true, target: 'webworker' }, build: { ssr: 'src/main.ts' } }],
])('wiring that imports React runs under %s', async (_, config) => {
  const imports = `import { createElement } from 'react'; import { renderToString } from 'react-dom/server'; import 'inversify';`;
  const project = setUp(reporting(`renderToString(createElement('i'))`, imports));
  await expect(project.build(config)).rejects.toThrow('saw <i></i>.');
});

test('a UMD build, a lone module field and imports without extensions load once they are listed', async () => {
  const project = setUp({
    'node_modules/umd/package.json': '{ "name": "umd", "main": "index.js" }',
    'node_modules/umd/index.js': `(function (make) { module.exports = make(); })(() => ({ a: 'a' }));`,
    'node_modules/lone/package.json': '{ "name": "lone", "module": "lib.js" }',
    'node_modules/lone/lib.js': `export { b } from './b';`,
    'node_modules/lone/b.js': `export const b = 'b';`,
    ...reporting('a + b', `import { a } from 'umd'; import { b } from 'lone';`),
  });
  await expect(project.build()).rejects.toThrow("list it in Vite's ssr.noExternal");
  await expect(project.build({ ssr: { noExternal: ['umd', 'lone'] } })).rejects.toThrow('saw ab.');
});
