import { expect, test as base } from '@playwright/test';
import { createLogger } from 'vite';
import { scopewell } from '../../src/vite/index.ts';
import { BIND_API, createProject, hookApp, wiredApp } from '../vite/project.ts';
import { fixtureConfig, serveDev } from './support/servers.ts';

const PATH = 'Page → Repository → Api';
const brokenModule = wiredApp['src/module.ts'].replace(BIND_API, '');

const test = base.extend({
  async serve({ page }, provide) {
    let project;
    let server;
    await provide(async (files = {}, options = {}) => {
      project = createProject({ ...wiredApp, ...files });
      const plugins = [scopewell({ verify: './src/wiring.ts', ...options })];
      server = await serveDev(fixtureConfig(project.root, { plugins, customLogger: createLogger('silent') }));
      await page.goto(server.url);
      await expect(page.getByText('The app')).toBeAttached();
      return { ...project, url: server.url };
    });
    await page.close();
    await server?.close();
    project?.remove();
  },
});

const overlay = (page) => page.locator('vite-error-overlay');
const message = (page) => overlay(page).locator('.message-body');

test('the overlay shows a missing binding to every browser until it is mended', async ({ page, context, serve }) => {
  const project = await serve({ 'src/module.ts': brokenModule });
  await expect(message(page)).toContainText(PATH);

  await page.reload();
  await expect(message(page)).toContainText(PATH);

  const latecomer = await context.newPage();
  await latecomer.goto(project.url);
  await expect(message(latecomer)).toContainText(PATH);

  // Vite answers the first update under an overlay with a reload, and later ones by closing the overlay.
  for (const color of ['rgb(1, 1, 1)', 'rgb(2, 2, 2)']) {
    project.write('src/style.css', `body { color: ${color} }`);
    await expect(page.locator('body')).toHaveCSS('color', color);
    await expect(message(page)).toContainText(PATH);
  }

  project.write('src/module.ts', wiredApp['src/module.ts']);
  await expect(overlay(page)).toHaveCount(0);
  await expect(overlay(latecomer)).toHaveCount(0);
});

test('an edit that breaks the wiring shows, and mending it keeps the page', async ({ page, serve }) => {
  const project = await serve({ 'src/module.ts': brokenModule });
  await expect(message(page)).toContainText(PATH);
  await page.keyboard.press('Escape');
  await page.evaluate(() => (window.samePage = true));
  project.write('src/style.css', 'body { color: rgb(1, 1, 1) }');
  await expect(page.locator('body')).toHaveCSS('color', 'rgb(1, 1, 1)');
  await expect(message(page)).toContainText(PATH);
  project.write('src/module.ts', wiredApp['src/module.ts']);
  await expect(overlay(page)).toHaveCount(0);

  project.replace('src/module.ts', BIND_API, BIND_API + BIND_API);
  await expect(message(page)).toContainText('AMBIGUOUS');
  expect(await page.evaluate(() => window.samePage)).toBe(true);
});

test('files that come and go are followed, outside the root and by import.meta.glob', async ({ page, serve }) => {
  const project = await serve({
    '../common/problems.ts': `export default [{ message: 'from outside the root' }];`,
    'src/features/sound.ts': 'export default [];',
    'src/wiring.ts': `
      import shared from '../../common/problems';
      const features = import.meta.glob('./features/*.ts', { eager: true, import: 'default' });
      export default () => [shared, ...Object.values(features)].flat();`,
  });
  await expect(message(page)).toContainText('from outside the root');
  project.write('../common/problems.ts', 'export default [];');
  await expect(overlay(page)).toHaveCount(0);

  project.write('src/features/new.ts', `export default [{ message: 'from a new feature' }];`);
  await expect(message(page)).toContainText('from a new feature');
  project.delete('src/features/new.ts');
  await expect(overlay(page)).toHaveCount(0);
});

test('a wiring file that cannot load is explained, and recovers', async ({ page, serve }) => {
  const project = await serve({ 'src/wiring.ts': `export { default } from './later';` });
  await expect(message(page)).toContainText('src/wiring.ts could not be loaded');

  project.write('src/later.ts', `export default () => {\n  throw new Error('not yet');\n};`);
  await expect(message(page)).toContainText('threw: not yet');
  await expect(overlay(page).locator('.stack')).toContainText('later.ts:2');

  project.delete('src/wiring.ts');
  await expect(message(page)).toContainText('There is no wiring file');

  project.write('src/wiring.ts', wiredApp['src/wiring.ts']);
  await expect(overlay(page)).toHaveCount(0);
});

test.describe('with the hook check', () => {
  const pageAsking = (id) => `
    import { useService } from 'scopewell';
    import * as ids from './ids';
    function Summary() {
      return String(useService(ids.${id}));
    }
    export const Page = () => <p>The app {location.hash && <Summary />}</p>;`;
  const serveAsking = (serve, id, files = {}) =>
    serve({ ...hookApp, 'src/page.tsx': pageAsking(id), ...files }, { hooks: true });

  test('the overlay shows a request that has not run yet, until the id is bound', async ({ page, serve }) => {
    const project = await serveAsking(serve, 'Lost');
    await expect(message(page)).toContainText('Lost is not in scope in Summary, at src/page.tsx:5.');
    await expect(overlay(page).locator('.file')).toContainText('src/page.tsx:5');

    project.replace('src/module.ts', '{ Api }', '{ Api, Lost }');
    project.replace('src/module.ts', BIND_API, `${BIND_API} bind(Lost).toValue(1);`);
    await expect(overlay(page)).toHaveCount(0);
  });

  test('edits to a component and to a page that no browser has loaded are followed', async ({ page, serve }) => {
    const project = await serveAsking(serve, 'Lost');
    await expect(message(page)).toContainText('Lost is not in scope');
    project.write('src/page.tsx', pageAsking('Api'));
    await expect(overlay(page)).toHaveCount(0);

    project.write('src/later.tsx', pageAsking('Cart'));
    project.replace('src/page.tsx', '<p>', `<p onClick={() => import('./later')}>`);
    await expect(message(page)).toContainText(/Cart is not in scope in Summary, at src\/later\.tsx:5/);

    project.replace('src/later.tsx', `{ useService }`, `{ provide, Scope, useService }`);
    project.replace('src/later.tsx', '<Summary />', '<Scope values={[provide(ids.Cart, 1)]}><Summary /></Scope>');
    await expect(overlay(page)).toHaveCount(0);
  });

  test('an inline script of index.html is an entry', async ({ page, serve }) => {
    const html = `<link rel="icon" href="data:,"><div id="root"></div><script type="module">import '/src/main.tsx';</script>`;
    await serveAsking(serve, 'Lost', { 'index.html': html });
    await expect(message(page)).toContainText('Lost is not in scope');
  });
});
