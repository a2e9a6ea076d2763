import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { preview } from 'vite';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { chromiumOptions } from '../browser/support/chromium.js';
import { projectRoot, watchConsole } from '../browser/support/servers.ts';
import { createApp, evaluate, run } from './workbench.ts';

const tool = (name) => join(projectRoot, 'node_modules/.bin', name);
const entries = Object.keys(manifest.exports).filter((entry) => entry !== './package.json');

const bench = inject('bench');

describe('the tarball', () => {
  test('holds the build and no other code', async () => {
    const paths = (await run(bench.folder, 'tar', '-tzf', bench.tarball)).trim().split('\n');
    expect(paths.filter((path) => !/^package\/dist\/.*\.(c?js|d\.ts)$/.test(path)).sort()).toEqual([
      'package/CHANGELOG.md',
      'package/LICENSE',
      'package/README.md',
      'package/package.json',
    ]);
  });

  test('passes publint', async () => {
    expect(await run(bench.copy, tool('publint'), 'run', bench.tarball, '--strict')).toContain('All good');
  });

  test('passes attw', async () => {
    const esmOnly = ['--ignore-rules', 'cjs-resolves-to-esm'];
    expect(await run(bench.copy, tool('attw'), bench.tarball, ...esmOnly)).toContain('scopewell/core');
  });

  test("has 'use client' on the entries for React components, and on no other", async () => {
    const marked = [];
    for (const entry of entries) {
      const source = await run(
        bench.folder,
        'tar',
        '-xzOf',
        bench.tarball,
        join('package', manifest.exports[entry].default),
      );
      if (/^['"]use client['"]/.test(source)) marked.push(entry);
    }
    expect(marked).toEqual(
      expect.arrayContaining(['.', './lean', './react-router', './tanstack-router', './devtools', './inversify-react']),
    );
    expect(marked.filter((entry) => ['./core', './vite'].includes(entry))).toEqual([]);
  });
});

test('the main entry needs none of the optional peers, and the core needs no React', async () => {
  const app = join(bench.folder, 'bare');
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{}');
  await run(app, 'npm', 'install', bench.tarball);
  const isInstalled = (name) => existsSync(join(app, 'node_modules', name));
  expect(Object.keys(manifest.peerDependenciesMeta).filter(isInstalled)).toEqual([]);

  const useEntry = (entry) => `
    import { createRootScope, provide, token } from '${entry}';
    const Answer = token('Answer');
    process.stdout.write(createRootScope({ values: [provide(Answer, 'works')] }).get(Answer));`;
  expect(await evaluate(app, useEntry('scopewell'))).toBe('works');
  rmSync(join(app, 'node_modules/react'), { recursive: true });
  expect(await evaluate(app, useEntry('scopewell/core'))).toBe('works');
});

test('scopewell/lean renders where inversify is not installed', async () => {
  const app = join(bench.folder, 'lean');
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{}');
  await run(app, 'npm', 'install', '--legacy-peer-deps', bench.tarball, 'react', 'react-dom');
  const render = (entry) => `
    import { createElement } from 'react';
    import { renderToString } from 'react-dom/server';
    import { ContainerProvider, defineModule, token, useService, verify } from '${entry}';
    const Answer = token('Answer');
    const modules = [defineModule('app', ({ bind }) => void bind(Answer).toResultOf(() => 'works'))];
    const page = createElement(ContainerProvider, { modules }, createElement(() => useService(Answer)));
    process.stdout.write(renderToString(page) + ' with ' + verify({ modules }).length + ' problems');`;
  expect(await evaluate(app, render('scopewell/lean'))).toBe('works with 0 problems');
  await expect(evaluate(app, render('scopewell'))).rejects.toThrow("Cannot find package 'inversify'");
});

test.each(['tarball', 'gitUrl'])("the README's quick start runs in a stock Vite app, from the %s", async (source) => {
  const app = await createApp(bench.folder, `from-${source.toLowerCase()}`, bench[source]);
  cpSync(join(projectRoot, 'test/samples/readme/App.tsx'), join(app, 'src/App.tsx'));
  await run(app, 'npm', 'run', 'build');

  const server = await preview({ root: app, configFile: false, preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const browser = await chromium.launch(chromiumOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const logged = watchConsole(page);
  await page.goto(server.resolvedUrls.local[0]);
  await page.getByRole('button', { name: 'Order A-1: 0 items' }).click();
  await expect.poll(() => page.getByRole('button').textContent(), { timeout: 15_000 }).toBe('Order A-1: 1 items');
  expect(logged).toEqual([]);
});

describe('an app that uses every entry', () => {
  let app;
  beforeAll(async () => {
    const needed = [
      '@tanstack/react-router',
      '@testing-library/dom',
      '@testing-library/react',
      'jsdom',
      'react-router',
      'vitest',
    ];
    const ranges = needed.map((name) => `${name}@${manifest.devDependencies[name]}`);
    app = await createApp(bench.folder, 'every-entry', bench.tarball, ...ranges);
    cpSync(join(import.meta.dirname, 'consumer'), app, { recursive: true });
    // Under their real names, the checkout's own Vitest would run them.
    for (const name of ['entries', 'component']) {
      renameSync(join(app, `src/${name}.check.tsx`), join(app, `src/${name}.test.tsx`));
    }
  });

  test('does import every entry', () => {
    const source = ['vite.config.ts', 'src/entries.test.tsx'].map((path) => readFileSync(join(app, path))).join();
    expect(entries.filter((entry) => !source.includes(`from '${join('scopewell', entry)}'`))).toEqual([]);
  });

  test('type-checks and builds', async () => {
    expect(await run(app, 'npm', 'run', 'build')).toContain('built in');
  });

  test("finds no error in the package's own declarations", async () => {
    const report = await run(app, 'npm', 'exec', '--', 'tsc', '-p', 'tsconfig.declarations.json');
    expect(report).toBe('');
  });

  test('passes its test, in which all entries share one core', async () => {
    expect(await run(app, 'npm', 'exec', '--', 'vitest', 'run')).toMatch(/Tests +4 passed/);
  });

  test('tests its components with no Vitest setting for scopewell', async () => {
    const options = ['--config', 'vitest.plain.config.ts', 'src/component'];
    expect(await run(app, 'npm', 'exec', '--', 'vitest', 'run', ...options)).toMatch(/Tests +1 passed/);
  });

  test('fails to build with a hook that asks for an unbound id', async () => {
    const page = join(app, 'src/App.tsx');
    const sound = readFileSync(page, 'utf8');
    onTestFinished(() => writeFileSync(page, sound));
    writeFileSync(
      page,
      `import { token, useService } from 'scopewell/lean';
      const Lost = token<string>('Lost');
      export default function App() { return useService(Lost); }`,
    );
    await expect(run(app, 'npm', 'exec', '--', 'vite', 'build')).rejects.toThrow(
      'Lost is not in scope in App, at src/App.tsx:3.',
    );
  });

  test('fails to build with a missing binding, which does not stop its tests', async () => {
    const wiring = join(app, 'src/wiring.ts');
    const sound = readFileSync(wiring, 'utf8');
    onTestFinished(() => writeFileSync(wiring, sound));
    writeFileSync(wiring, sound.replace('provides: [Greeting]', 'provides: []'));
    await expect(run(app, 'npm', 'exec', '--', 'vite', 'build')).rejects.toThrow('Greeter → Greeting');
    expect(await run(app, 'npm', 'exec', '--', 'vitest', 'run')).not.toContain('wiring problem');
  });
});
