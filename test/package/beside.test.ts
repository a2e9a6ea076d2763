import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { preview } from 'vite';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { chromiumOptions } from '../browser/support/chromium.js';
import { watchConsole } from '../browser/support/servers.ts';
import { evaluate, run } from './workbench.ts';

const bench = inject('bench');
const ADDRESS = { host: '127.0.0.1', port: 0 };

/** For each adapter, its first use and what it says beside a tool that is too old. */
const ADAPTERS = {
  vite: {
    use: `import { build } from 'vite';
      import { scopewell } from 'scopewell/vite';
      await build({ plugins: [scopewell({ verify: './story.js', hooks: true })] });`,
    says: /scopewell\/vite needs Vite 8 or later, but this is Vite [57]\./,
  },
  'react-router': {
    use: `import { createMemoryRouter } from 'react-router';
      import { createRootScope } from 'scopewell';
      import { createScopedRouter } from 'scopewell/react-router';
      createScopedRouter(createRootScope(), [{ path: '/' }], createMemoryRouter);`,
    says: 'scopewell/react-router needs React Router 7.18 or 8',
  },
  'tanstack-router': {
    use: `import { createRootRoute, createRouter } from '@tanstack/react-router';
      import { connectScopes } from 'scopewell/tanstack-router';
      connectScopes(createRouter({ routeTree: createRootRoute() }));`,
    says: 'scopewell/tanstack-router needs @tanstack/react-router 1.171 or later',
  },
};

const APPS = [
  {
    name: 'Vite 7 and React Router 6',
    tools: {
      vite: '7',
      'react-router': '6',
      '@tanstack/react-router': '1.120',
      '@testing-library/react': '14',
      react: '18',
      'react-dom': '18',
    },
    whyNoRender: /14\.\d+\.\d+ is installed/,
    unsupported: ['vite', 'react-router', 'tanstack-router'],
  },
  {
    name: 'Vite 5 and React Router 7.0',
    tools: { vite: '5', 'react-router': '7.0', react: '19', 'react-dom': '19' },
    whyNoRender: /it could not be loaded/,
    unsupported: ['vite', 'react-router'],
  },
  {
    name: 'Vite 8 alone',
    tools: { vite: '8', react: '19', 'react-dom': '19' },
    whyNoRender: /it could not be loaded/,
    unsupported: [],
  },
];

describe.each(APPS)('beside $name', ({ tools, whyNoRender, unsupported }) => {
  const app = join(bench.folder, `beside-vite-${tools.vite}`);
  const fileOf = (name, path) => join(app, 'node_modules', name, path);

  beforeAll(async () => {
    cpSync(join(import.meta.dirname, 'beside'), app, { recursive: true });
    writeFileSync(join(app, 'package.json'), JSON.stringify({ type: 'module', dependencies: tools }));
    await run(app, 'npm', 'install');
    await run(app, 'npm', 'install', bench.tarball);
  });

  /** Shows the story that `server` serves, and gives the error of its call to `renderWithServices`. */
  async function showStory(server) {
    onTestFinished(() => server.close());
    const browser = await chromium.launch(chromiumOptions());
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const logged = watchConsole(page);
    await page.goto(server.resolvedUrls.local[0], { timeout: 120_000 });
    expect(logged).toEqual([]);
    expect(await page.getByRole('heading').textContent()).toBe('the fake');
    return page.getByRole('status').textContent();
  }

  test('the package installs with no flags, and leaves the tools at their versions', async () => {
    for (const [name, version] of Object.entries(tools)) {
      expect(JSON.parse(readFileSync(fileOf(name, 'package.json'), 'utf8')).version).toMatch(RegExp(`^${version}\\.`));
    }
    // This fails if a peer's range is not met.
    expect(await run(app, 'npm', 'ls', '--all')).toContain('scopewell@');
  });

  test('a test scope works in a production build', async () => {
    await run(app, 'npm', 'exec', '--', 'vite', 'build');
    const refusal = await showStory(await preview({ root: app, configFile: false, preview: ADDRESS }));
    expect(refusal).toContain('cannot run in a production build');
  });

  test('a test scope works on the dev server', async () => {
    const vite = await import(pathToFileURL(fileOf('vite', 'dist/node/index.js')).href);
    const server = await vite.createServer({ root: app, configFile: false, logLevel: 'error', server: ADDRESS });
    expect(await showStory(await server.listen())).toMatch(whyNoRender);
  });

  test('a test scope works in Node, where renderWithServices says what it needs', async () => {
    const source = `
      import { provide } from 'scopewell';
      import { createTestScope, renderWithServices } from 'scopewell/testing';
      console.log(createTestScope({ overrides: [provide('Api', 'the fake')] }).get('Api'));
      try { renderWithServices(null); } catch (error) { console.log(error.code, error.message); }`;
    const printed = await evaluate(app, source);
    expect(printed).toContain('the fake\nINVALID renderWithServices() needs @testing-library/react 16.1 or later');
    expect(printed).toMatch(whyNoRender);
  });

  test.each(unsupported)('scopewell/%s says which version it needs', async (entry) => {
    await expect(evaluate(app, ADAPTERS[entry].use)).rejects.toThrow(ADAPTERS[entry].says);
  });
});
