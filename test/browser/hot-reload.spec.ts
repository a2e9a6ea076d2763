import { join } from 'node:path';
import { expect, test as base } from '@playwright/test';
import { createProject, readFiles } from '../vite/project.ts';
import { fixtureConfig, projectRoot, serveDev, watchConsole } from './support/servers.ts';

const fixture = readFiles(join(import.meta.dirname, 'fixtures/hot-reload'));
/** As for an installed package, a change to the library's source is no hot update. */
const onlyTheApp = { server: { watch: { ignored: [join(projectRoot, 'src/**')] } } };
const ROUTE = 'routes.html#/orders/A-1';

const test = base.extend({
  /** Serves a copy of the fixture, and leaves one click in the view model and a note in React's state. */
  async open({ page }, provide) {
    const logged = watchConsole(page);
    let project;
    let server;
    await provide(async (path = '', prepare = () => {}) => {
      project = createProject(fixture);
      prepare(project);
      server = await serveDev(fixtureConfig(project.root, onlyTheApp));
      await page.goto(server.url + path);
      await page.getByRole('button', { name: 'Order A-1: 0 apples' }).click();
      await page.getByLabel('Note').fill('typed');
      await page.evaluate(() => (window.samePage = true));
      return project;
    });
    await page.close();
    await server?.close();
    project?.remove();
    expect(logged).toEqual([]);
  },
});

const LIVE = { mounted: 1, disposals: 0 };
const DISPOSED = { mounted: 0, disposals: 1 };

const button = (page) => page.getByRole('button');
const lives = (page, name) => page.evaluate((wanted) => window.services.filter((life) => life.name === wanted), name);

async function expectHotUpdate(page, { orders, catalogs = [{ disposals: 0 }] }) {
  await expect.poll(() => lives(page, 'order')).toMatchObject(orders);
  await expect.poll(() => lives(page, 'catalog')).toMatchObject(catalogs);
  await expect(page.getByLabel('Note')).toHaveValue('typed');
  expect(await page.evaluate(() => window.samePage)).toBe(true);
}

test('editing a component keeps its view model and its state', async ({ page, open }) => {
  const project = await open();
  project.replace('OrderPage.tsx', '>Page<', '>Edited page<');
  await expect(page.getByText('Edited page')).toBeVisible();
  // This one renders the provider and the scope.
  project.replace('App.tsx', '>Shell<', '>Edited shell<');
  await expect(page.getByText('Edited shell')).toBeVisible();

  await button(page).click();
  await expect(button(page)).toHaveText('Order A-1: 2 apples');
  await expectHotUpdate(page, { orders: [LIVE] });
});

test('an edit that adds a hook resets the component, but not the view model of its scope', async ({ page, open }) => {
  const project = await open();
  project.replace('OrderPage.tsx', 'return (', 'useState(0); return (');
  await expect(page.getByLabel('Note')).toHaveValue('');
  await button(page).click();
  await expect(button(page)).toHaveText('Order A-1: 2 apples');
  expect(await lives(page, 'order')).toMatchObject([LIVE]);
});

test('editing a view model or its module gives a new instance and disposes the old one', async ({ page, open }) => {
  const project = await open();
  project.replace('order-view-model.ts', '`Order', '`Purchase');
  await expect(button(page)).toHaveText('Purchase A-1: 0 apples');
  await expectHotUpdate(page, { orders: [DISPOSED, LIVE] });

  await button(page).click();
  project.replace('order-module.ts', 'toValue(1)', 'toValue(10)');
  await expect(button(page)).toHaveText('Purchase A-1: 0 apples');
  await button(page).click();
  await expect(button(page)).toHaveText('Purchase A-1: 10 apples');
  await expectHotUpdate(page, { orders: [DISPOSED, DISPOSED, LIVE] });
});

test("editing the root's module or the tokens replaces the whole tree of scopes", async ({ page, open }) => {
  const project = await open();
  const [gone, live] = [{ disposals: 1 }, { disposals: 0 }];
  project.replace('app-module.ts', 'apples', 'pears');
  await expect(button(page)).toHaveText('Order A-1: 0 pears');
  await expectHotUpdate(page, { orders: [DISPOSED, LIVE], catalogs: [gone, live] });

  await button(page).click();
  project.replace('tokens.ts', `'Step'`, `'Increment'`);
  await expect(button(page)).toHaveText('Order A-1: 0 pears');
  await expectHotUpdate(page, { orders: [DISPOSED, DISPOSED, LIVE], catalogs: [gone, gone, live] });
});

test('many edits in a row to one module raise no warning', async ({ page, open }) => {
  const project = await open();
  for (const step of [2, 3, 4, 5]) {
    project.replace('order-module.ts', `toValue(${step - 1})`, `toValue(${step})`);
    await expect.poll(() => lives(page, 'order')).toHaveLength(step);
  }
  await expectHotUpdate(page, { orders: [DISPOSED, DISPOSED, DISPOSED, DISPOSED, LIVE] });
});

test('a module that is exported beside a component is replaced too', async ({ page, open }) => {
  const project = await open('', ({ write, delete: remove }) => {
    remove('order-module.ts');
    write('order-module.tsx', `${fixture['order-module.ts']} export const Badge = () => <b />;`);
  });
  project.replace('order-view-model.ts', '`Order', '`Purchase');
  await expect(button(page)).toHaveText('Purchase A-1: 0 apples');
  await expectHotUpdate(page, { orders: [DISPOSED, LIVE] });
});

test("a module that is defined in a component's file is replaced by any edit to that file", async ({ page, open }) => {
  const project = await open('', ({ replace }) => {
    replace('App.tsx', `import { order } from './order-module';`, fixture['order-module.ts'].replace('export ', ''));
    replace('App.tsx', `import { OrderId } from './tokens';`, '');
  });
  project.replace('App.tsx', '>Shell<', '>Edited shell<');
  await expect(button(page)).toHaveText('Order A-1: 0 apples');
  await expectHotUpdate(page, { orders: [DISPOSED, LIVE] });
});

test('editing a component keeps the transient that it got from useInjection', async ({ page, open }) => {
  const project = await open('', ({ write, replace }) => {
    write(
      'container.ts',
      `import { Container } from 'inversify';
      export const container = new Container();
      container.bind('serial').toDynamicValue(() => crypto.randomUUID());`,
    );
    const imports = `import { Provider, useInjection } from 'scopewell/inversify-react'; import { container } from './container';`;
    replace(
      'OrderPage.tsx',
      'export',
      `${imports} function Old() { return <output>{useInjection('serial')}</output>; } export`,
    );
    replace('OrderPage.tsx', '<main>', '<main><Provider container={container}><Old /></Provider>');
  });
  const serial = await page.getByRole('status').textContent();
  project.replace('OrderPage.tsx', '<output>', '<output>Edited ');
  await expect(page.getByRole('status')).toHaveText(`Edited ${serial}`);
});

test.describe('with route scopes', () => {
  test("editing a route's component keeps its view model and its state", async ({ page, open }) => {
    const project = await open(ROUTE);
    project.replace('OrderPage.tsx', '>Page<', '>Edited page<');
    await expect(page.getByText('Edited page')).toBeVisible();
    await button(page).click();
    await expect(button(page)).toHaveText('Order A-1: 2 apples');
    await expectHotUpdate(page, { orders: [LIVE] });
  });

  const besideComponent = ({ write, delete: remove }) => {
    remove('order-route.ts');
    const source = fixture['order-route.ts'].replace('export { OrderPage as Component }', 'import { OrderPage }');
    write('order-route.tsx', `${source} export const Component = () => <OrderPage />;`);
  };

  for (const [where, prepare] of [['in a file of its own'], ['beside a component', besideComponent]]) {
    test(`editing a view model reloads the page, with the route's scope ${where}`, async ({ page, open }) => {
      const project = await open(ROUTE, prepare);
      project.replace('order-view-model.ts', '`Order', '`Purchase');
      await expect(button(page)).toHaveText('Purchase A-1: 0 apples');
      expect(await page.evaluate(() => window.samePage)).toBeUndefined();
      expect(await lives(page, 'order')).toMatchObject([LIVE]);
    });
  }

  test("editing a lazy route's file that exports a scope beside its component reloads the page", async ({
    page,
    open,
  }) => {
    const project = await open(ROUTE, besideComponent);
    project.replace('order-route.tsx', '<OrderPage />', '<>Edited route<OrderPage /></>');
    await expect(page.getByText('Edited route')).toBeVisible();
    await expect(button(page)).toHaveText('Order A-1: 0 apples');
    expect(await page.evaluate(() => window.samePage)).toBeUndefined();
  });

  test("a router made in a component's file is replaced without a reload", async ({ page, open }) => {
    const project = await open('#/orders/A-1', ({ replace }) => replace('main.tsx', './App', './RoutedApp'));
    project.replace('order-view-model.ts', '`Order', '`Purchase');
    await expect(button(page)).toHaveText('Purchase A-1: 0 apples');
    await expect.poll(() => lives(page, 'order')).toMatchObject([DISPOSED, LIVE]);
    expect(await page.evaluate(() => window.samePage)).toBe(true);
  });
});
