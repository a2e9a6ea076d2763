import { expect, test } from '@playwright/test';
import { watchConsole } from '../browser/support/servers.ts';
import { serveExample } from './support/example.ts';

const app = serveExample('tanstack-router');

const heading = (page) => page.getByRole('heading', { level: 1 });
const link = (page, name) => page.getByRole('link', { name, exact: true });
const press = (page, name) => page.getByRole('button', { name }).click();
const journal = (page) => page.getByRole('complementary').getByRole('listitem');
const visitOf = (id) => [`load order ${id}`, `build order ${id}`, `mount order ${id}`];

/** Follows a link with no hover before it, and so with no preload. */
const follow = (page, name) => link(page, name).dispatchEvent('click');

let problems;
test.beforeEach(({ page }) => void (problems = watchConsole(page)));

test('a hover preloads and mounts nothing, and the click uses that scope', async ({ page }) => {
  await page.goto(app.url);
  await link(page, 'Order 1001').hover();
  await expect(journal(page)).toHaveText(['load order 1001', 'build order 1001']);
  await link(page, 'Order 1001').click();
  await expect(heading(page)).toHaveText('Order 1001');
  await expect(journal(page)).toHaveText(visitOf(1001));
  expect(problems).toEqual([]);
});

test("an unused preload expires with the router's time, and a click then loads again", async ({ page }) => {
  await page.clock.install();
  await page.goto(app.url);
  await link(page, 'Order 1002').hover();
  const preload = ['load order 1002', 'build order 1002'];
  await expect(journal(page)).toHaveText(preload);
  await page.clock.fastForward(5000);
  await expect(journal(page)).toHaveText([...preload, 'dispose order 1002']);
  await follow(page, 'Order 1002');
  await expect(journal(page)).toHaveText([...preload, 'dispose order 1002', ...visitOf(1002)]);
  expect(problems).toEqual([]);
});

test('leaving disposes the scope, and a return gets a new one whose loader runs', async ({ page }) => {
  await page.goto(`${app.url}/orders/1001`);
  await page.getByLabel('Note').fill('Ring first');
  await press(page, 'Save');
  await expect(page.getByRole('status')).toHaveText('Saved');
  await page.getByLabel('Note').fill('A draft');
  await follow(page, 'All orders');
  await expect(journal(page)).toHaveText([...visitOf(1001), 'dispose order 1001']);

  await page.goBack();
  await expect(page.getByLabel('Note')).toHaveValue('Ring first');
  await expect(journal(page)).toHaveText([...visitOf(1001), 'dispose order 1001', ...visitOf(1001)]);
  expect(problems).toEqual([]);
});

test("a line's scope is replaced inside the order's, which stays", async ({ page }) => {
  await page.goto(`${app.url}/orders/1001`);
  await page.getByLabel('Note').fill('A draft');
  await follow(page, 'Oak shelves');
  await press(page, 'Pack one');
  await expect(page.getByText('1 of 4 packed')).toBeVisible();
  await follow(page, 'Wall brackets');
  await expect(page.getByText('0 of 8 packed')).toBeVisible();
  await expect(page.getByLabel('Note')).toHaveValue('A draft');

  await follow(page, 'All orders');
  await expect(journal(page)).toHaveText([
    ...visitOf(1001),
    'build line 1001/1',
    'build line 1001/2',
    'dispose line 1001/1',
    'dispose line 1001/2',
    'dispose order 1001',
  ]);
  expect(problems).toEqual([]);
});

test('redirect() and notFound() from a service reach the router', async ({ page }) => {
  await page.goto(`${app.url}/orders/1004`);
  await expect(page).toHaveURL(`${app.url}/orders/1001`);
  await expect(journal(page)).toHaveText(['load order 1004', ...visitOf(1001)]);
  for (const path of ['/orders/9', '/orders/1001/lines/9']) {
    await page.goto(app.url + path);
    await expect(page.getByRole('alert')).toHaveText('There is nothing at this address.');
  }
  expect(problems).toEqual([]);
});

test('a failed load can be tried again', async ({ page }) => {
  await page.goto(app.url);
  await expect(heading(page)).toHaveText('Orders');
  await page.getByLabel('Take the server down').check();
  await follow(page, 'Order 1003');
  await expect(heading(page)).toHaveText('That did not load');
  await page.getByLabel('Take the server down').uncheck();
  await press(page, 'Try again');
  await expect(journal(page)).toHaveText(['load order 1003', ...visitOf(1003)]);
});
