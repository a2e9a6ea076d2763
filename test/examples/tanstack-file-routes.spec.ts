import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { watchConsole } from '../browser/support/servers.ts';
import { startNpm } from './support/npm.ts';
import { prepare } from './support/prepare.ts';

// An app with file routes and code splitting, on a dev server. It borrows the example's install.

const FILES = {
  'index.html':
    '<link rel="icon" href="data:,"><div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'vite.config.ts': `
    import { tanstackRouter } from '@tanstack/router-plugin/vite';
    import react from '@vitejs/plugin-react';
    export default { plugins: [tanstackRouter({ target: 'react', autoCodeSplitting: true }), react()] };`,
  'src/main.tsx': `
    import { createRouter, RouterProvider } from '@tanstack/react-router';
    import { createRoot } from 'react-dom/client';
    import { createRootScope } from 'scopewell/lean';
    import { connectScopes } from 'scopewell/tanstack-router';
    import { routeTree } from './routeTree.gen';
    const router = createRouter({ routeTree, context: { scope: createRootScope() } });
    connectScopes(router);
    createRoot(document.getElementById('root')).render(<RouterProvider router={router} />);`,
  'src/routes/__root.tsx': `
    import { createRootRoute } from '@tanstack/react-router';
    export const Route = createRootRoute();`,
};

const routeFile = (path, { version = 1, name = 'Text', loader = '' }) => `
  import { createFileRoute } from '@tanstack/react-router';
  import { defineModule, token, useService } from 'scopewell/lean';
  import { openRouteScope, scoped } from 'scopewell/tanstack-router';
  const Text = token('${name}');
  const texts = defineModule('texts', ({ bind }) => void bind(Text).toValue('service ${version}'));
  export const Route = createFileRoute('/${path}')({
    beforeLoad: (ctx) => openRouteScope(ctx, { modules: [texts] }),
    ${loader}
    component: scoped(Page),
  });
  function Page() {
    return <label>page ${version}, {useService(Text)}<input /></label>;
  }`;

const ROUTES = {
  quick: {},
  slow: { loader: 'loader: () => new Promise((resolve) => setTimeout(resolve, 300)),' },
  renamed: {},
};

let folder, server, url;

function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

const edit = (path, changes?) => write(`src/routes/${path}.tsx`, routeFile(path, { ...ROUTES[path], ...changes }));

test.beforeAll(async () => {
  test.setTimeout(20 * 60_000);
  const dependencies = { '@tanstack/router-plugin': '1.170.1' };
  folder = join(await prepare('tanstack-router', { install: 'tanstack-file-routes', dependencies }), 'split');
  rmSync(folder, { recursive: true, force: true });
  for (const [path, text] of Object.entries(FILES)) write(path, text);
  for (const path of Object.keys(ROUTES)) edit(path);
  server = startNpm(folder, ['exec', '--', 'vite', '--host', '127.0.0.1', '--force']);
  await expect.poll(() => (url = /http:\S+\//.exec(server.output())?.[0]), { timeout: 60_000 }).toBeDefined();
});
test.afterAll(() => server?.stop());

async function open(page, path) {
  await page.goto(url + path, { waitUntil: 'networkidle' });
  await page.getByLabel('page 1, service 1').fill('typed');
}

for (const path of ['quick', 'slow']) {
  test(`editing a ${path} route's file that defines its module replaces the scope, and keeps React's state`, async ({
    page,
  }) => {
    await open(page, path);
    const problems = watchConsole(page);
    for (const version of [2, 3]) {
      edit(path, { version });
      await expect(page.getByLabel(`page ${version}, service ${version}`)).toHaveValue('typed');
    }
    expect(problems).toEqual([]);
  });
}

test('an edit that renames the token shows too', async ({ page }) => {
  await open(page, 'renamed');
  edit('renamed', { version: 2, name: 'Words' });
  await expect(page.getByLabel('page 2, service 2')).toBeVisible();
});
