import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';
import { build } from 'vite';
import { fixtureConfig, projectRoot, serveBuild, watchConsole } from './support/servers.ts';

// The fixture is a production build, under a Content Security Policy of default-src 'self'.
const root = join(projectRoot, 'test/browser/fixtures/devtools');
const config = fixtureConfig(root, { build: { rolldownOptions: { output: { keepNames: true } } } });

let server;
let messages;
test.beforeAll(async () => void (server = await serveBuild(config)));
test.afterAll(() => server.close());
test.beforeEach(({ page }) => void (messages = watchConsole(page)));
test.afterEach(() => expect(messages).toEqual([]));

const button = (within, name) => within.getByRole('button', { name });
const panel = (page) => page.getByRole('region', { name: 'scopewell devtools' });
const liveScopes = (page) => page.getByRole('status', { name: 'Live scopes' });
const selected = (page) => page.getByRole('treeitem', { selected: true });
const rowsOf = (page, name) => page.getByRole('table', { name }).locator('tbody tr');
const tab = (page, name) => page.getByRole('tab', { name });
const grip = (page) => page.getByRole('separator', { name: 'Panel height' });
const graph = (page) => page.getByRole('region', { name: 'Dependency graph' });

async function visit(page, path = '') {
  await page.goto(server.url + path);
  await expect(page.getByRole('heading', { name: 'Order A-1042' })).toBeVisible();
}

async function open(page) {
  await visit(page);
  await button(page, 'Open scopewell devtools').click();
}

async function chooseService(page, scope, service) {
  await page.getByRole('treeitem', { name: scope }).click();
  await button(page.getByRole('table', { name: 'Services' }), service).click();
}

test('the log has the first render, although the panel is opened after it', async ({ page }) => {
  await open(page);
  await expect(liveScopes(page)).toHaveText('7');
  await tab(page, 'Log').click();
  await expect(rowsOf(page, 'Log').filter({ hasText: 'OrderViewModel' })).toContainText(/built.*order #\d+.*ms/);
  const took = await rowsOf(page, 'Log').filter({ hasText: 'Rates' }).locator('[data-column=Took]').textContent();
  expect(Number.parseFloat(took) * (took.endsWith(' ms') ? 1 : 1000)).toBeGreaterThanOrEqual(39);
});

test('loaded on demand, it shows what was built before it and logs what follows', async ({ page }) => {
  await visit(page, '?lazy');
  await button(page, 'Inspect').click();
  await expect(liveScopes(page)).toHaveText('7');
  await expect(rowsOf(page, 'Services').filter({ hasText: 'HttpOrdersApi' })).toContainText('singletonbuilt');
  await expect(panel(page)).toHaveCSS('background-color', 'rgb(21, 24, 30)');
  await button(page, 'Show 0 rows').click();
  await tab(page, 'Log').click();
  await expect(rowsOf(page, 'Log')).toHaveText(Array(4).fill(/disposedRowViewModel/));
});

test('a build that does not render it has none of its code', async () => {
  const codeIn = async (mode) => {
    // The lazy page would bring the devtools back in.
    const settings = { write: false, rolldownOptions: { external: ['./lazy.js'] } };
    const { output } = await build(fixtureConfig(root, { mode, logLevel: 'warn', build: settings }));
    return output.map((file) => file.code).join();
  };
  const [used, unused] = [await codeIn('production'), await codeIn('without')];
  for (const trace of ['Live scopes', 'tallies', 'rankdir', 'light-dark']) {
    expect([trace, used.includes(trace), unused.includes(trace)]).toEqual([trace, true, false]);
  }
});

test('the graph puts each dependency to the right of its consumer, and leads to it', async ({ page }) => {
  await open(page);
  await chooseService(page, /^order/, 'OrderViewModel');
  let edge = 0;
  for (const name of [/^OrderViewModel/, /^OrderRepository/, /^Api/, /^HttpClient/, /^Config/]) {
    const { x, width } = await button(graph(page), name).boundingBox();
    expect(x).toBeGreaterThan(edge);
    edge = x + width;
  }
  await expect(graph(page).locator('.edge')).toHaveCount(9);
  await button(graph(page), /^HttpClient/).click();
  await expect(selected(page)).toContainText('root');
  await expect(graph(page).getByRole('button')).toHaveText([/^HttpClient/, /^Config/, /^Logger/]);
});

test('the graph shows long and wide names whole', async ({ page }) => {
  await open(page);
  await chooseService(page, /^root/, 'WarehouseMovement');
  await expect(graph(page).getByRole('button')).toHaveCount(2);
  const cut = await graph(page)
    .locator('.node > span')
    .evaluateAll((texts) =>
      texts.filter((text) => text.scrollWidth > text.clientWidth).map((text) => text.textContent),
    );
  expect(cut).toEqual([]);
  const [first, second] = await Promise.all(
    (await graph(page).getByRole('button').all()).map((node) => node.boundingBox()),
  );
  expect(first.x + first.width).toBeLessThan(second.x);
});

test('its edge can be dragged, and it opens again at that height', async ({ page }) => {
  await open(page);
  const top = async () => Math.round((await panel(page).boundingBox()).y);
  await grip(page).hover();
  await page.mouse.down();
  await page.mouse.move(300, 180);
  await page.mouse.up();
  await page.mouse.move(300, 182);
  await expect.poll(top).toBe(180);
  await button(page, 'Close devtools').click();
  await button(page, 'Open scopewell devtools').click();
  expect(await top()).toBe(180);
});

for (const layout of ['long', 'long in-a-row', 'long spilling', 'long scrolling-inside']) {
  test(`the end of a page that is "${layout}" scrolls clear of the panel`, async ({ page }) => {
    await visit(page);
    await page.evaluate((names) => (document.documentElement.className = names), layout);
    const pageHeight = () => page.evaluate(() => document.documentElement.scrollHeight);
    const before = await pageHeight();
    await button(page, 'Open scopewell devtools').click();
    await page.mouse.move(20, 100);
    const gap = async () => {
      await page.mouse.wheel(0, 5000);
      const { y, height } = await page.getByRole('main').boundingBox();
      return (await panel(page).boundingBox()).y - (y + height);
    };
    // Browsers scroll by whole pixels.
    await expect.poll(gap).toBeGreaterThan(-1);
    expect(await gap()).toBeLessThan(50);
    await button(page, 'Close devtools').click();
    await expect.poll(pageHeight).toBe(before);
  });
}

test('everything can be done by keyboard', async ({ page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await visit(page);
  await page.evaluate(() => document.addEventListener('keydown', ({ key }) => (document.title = key)));
  await button(page, 'Pay').focus();
  await press('Tab', 'Enter');
  await expect(tab(page, 'Scopes')).toBeFocused();
  await press('ArrowLeft');
  await expect(page.getByRole('table', { name: 'Log' })).toBeVisible();
  await press('Home', 'Shift+Tab', 'ArrowUp', 'ArrowUp', 'ArrowDown');
  await expect(grip(page)).toHaveAttribute('aria-valuenow', '55');
  await press('End');
  await expect.poll(async () => (await panel(page).boundingBox()).y).toBe(0);

  await press('Tab', 'Tab', 'Tab', 'Tab');
  await expect(page.getByRole('tree')).toBeFocused();
  await press('End');
  await expect(selected(page)).toContainText('B-4');
  await press('ArrowLeft', 'ArrowLeft');
  await expect(page.getByRole('treeitem', { name: 'related' })).toHaveAttribute('aria-expanded', 'false');
  await expect(page.getByRole('treeitem', { name: 'B-1' })).toBeHidden();
  await press('ArrowRight', 'ArrowRight', 'ArrowDown');
  await expect(selected(page)).toContainText('B-2');
  await press('o');
  await expect(selected(page)).toContainText('A-1042');
  await expect(page.getByRole('tree')).toHaveAttribute(
    'aria-activedescendant',
    await selected(page).getAttribute('id'),
  );

  await press('Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab');
  await expect(button(graph(page), /^OrderRepository/)).toBeFocused();
  await press('Enter');
  await expect(page.getByRole('heading', { name: 'OrderRepository' })).toBeVisible();
  await press('Escape');
  await expect(button(page, 'Open scopewell devtools')).toBeFocused();
  // The page heard the key that led into the panel, and none after it.
  await expect(page).toHaveTitle('Tab');
});

test('with 1,000 scopes it draws a window of them, finds any one, and keeps none that has gone', async ({ page }) => {
  await open(page);
  await button(page, 'Show 1000 rows').click();
  await expect(liveScopes(page)).toHaveText('1003');
  expect(await page.getByRole('treeitem').count()).toBeLessThan(60);

  await page.getByRole('tree').hover();
  await page.mouse.wheel(0, 500 * 26);
  await expect(page.getByRole('treeitem', { name: '"B-500"' })).toBeInViewport();
  await page.getByRole('tree').press('End');
  await expect(selected(page)).toContainText('"B-1000"');
  await expect(selected(page)).toBeInViewport({ ratio: 0.9 });
  await expect(selected(page)).toHaveAttribute('aria-setsize', '1000');

  const filter = page.getByRole('searchbox', { name: 'Filter scopes' });
  await filter.fill('b-777');
  await expect(page.getByRole('treeitem')).toHaveText([/^root/, /^related/, /B-777/]);
  await filter.fill('');
  await expect(page.getByRole('treeitem', { name: 'B-777', selected: true })).toBeInViewport();
  await chooseService(page, 'B-777', 'RowViewModel');
  await expect(graph(page)).toBeVisible();

  await button(page, 'Show 0 rows').click();
  await expect(liveScopes(page)).toHaveText('3');
  await expect(selected(page)).toBeInViewport();
  const survivors = async () => {
    await page.requestGC();
    return page.evaluate(() => globalThis.rowReferences.filter((row) => row.deref()).length);
  };
  await expect.poll(survivors).toBe(0);

  await tab(page, 'Log').click();
  await expect(rowsOf(page, 'Log')).toHaveCount(100);
  await expect(button(page, 'Show more (400 left)')).toBeVisible();
});

test("the page's CSS does not reach it", async ({ page }) => {
  await open(page);
  const measure = () =>
    page.getByRole('treeitem', { name: 'related' }).evaluate((item) => {
      const { color, font, letterSpacing, direction } = getComputedStyle(item);
      return { color, font, letterSpacing, direction, box: item.getBoundingClientRect().toJSON() };
    });
  const before = await measure();
  await page.evaluate(() => document.body.classList.add('intrusive'));
  await expect(page.getByRole('heading', { name: 'Orders' })).toHaveCSS('color', 'rgb(255, 0, 0)');
  expect(await measure()).toEqual(before);
});

const looks = [
  { name: 'light', colorScheme: 'light', width: 1600, background: 'rgb(255, 255, 255)' },
  { name: 'dark', colorScheme: 'dark', width: 1600, background: 'rgb(21, 24, 30)' },
  { name: 'phone', colorScheme: 'light', width: 360, background: 'rgb(255, 255, 255)' },
];

for (const { name, colorScheme, width, background } of looks) {
  test(`${name}: each view fits the window and passes axe`, async ({ page }, testInfo) => {
    async function check(view) {
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
      const overflowing = await page
        .locator('.bar, .panes, .scroller:not(.canvas)')
        .evaluateAll((areas) =>
          areas.filter((area) => area.scrollWidth > area.clientWidth).map((area) => area.className),
        );
      expect(overflowing).toEqual([]);
      await page.locator('.sheet, .launcher').screenshot({ path: testInfo.outputPath(`${name}-${view}.png`) });
    }
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await visit(page);
    await button(page, 'Pay').click();
    await check('closed');

    await button(page, 'Open scopewell devtools').click();
    await expect(panel(page)).toHaveCSS('background-color', background);
    await chooseService(page, /^order/, 'OrderViewModel');
    await check('scopes');
    await chooseService(page, /^root/, 'PdfViewer');
    await graph(page).scrollIntoViewIfNeeded();
    await check('rules');
    await tab(page, 'Strategies').click();
    await check('strategies');
    await tab(page, 'Log').click();
    await check('log');
  });
}
