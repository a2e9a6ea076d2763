import { expect, test } from '@playwright/test';
import { watchConsole } from '../browser/support/servers.ts';
import { serveExample } from './support/example.ts';

const app = serveExample('next');

// The example's services log "[user] what", on the server and in the browser. Each test is a user of its own.
const eventsOf = (log, user) =>
  log.split('\n').flatMap((line) => (line.startsWith(`[${user}] `) ? line.slice(user.length + 3) : []));
const onServer = (user) => eventsOf(app.output(), user);
const count = (events, start) => events.filter((event) => event.startsWith(start)).length;

/** Waits until the server has disposed all that it opened for this user, and gives the events. */
async function settled(user) {
  const isBalanced = (events) =>
    count(events, 'connect') > 0 &&
    count(events, 'connect') === count(events, 'disconnect') &&
    count(events, 'open') === count(events, 'dispose');
  await expect.poll(() => isBalanced(onServer(user)) || onServer(user)).toBe(true);
  return onServer(user);
}

async function visit(page, user, path) {
  const problems = watchConsole(page);
  const [lines, apiCalls] = [[], []];
  page.on('console', (message) => lines.push(message.text()));
  page.on('request', (request) => request.url().includes('/api/') && apiCalls.push(new URL(request.url()).pathname));
  await page.context().addCookies([{ name: 'user', value: user, url: app.url }]);
  await page.goto(app.url + path);
  return { problems, apiCalls, inBrowser: () => eventsOf(lines.join('\n'), user) };
}

const heading = (page) => page.getByRole('heading', { level: 1 });
const press = (page, name) => page.getByRole('button', { name }).click();
const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
const recent = (page) => page.getByRole('complementary').getByRole('link');
/** An order joins the sidebar when its view model mounts, so this also waits for hydration. */
const showsOrder = (page, id) => expect(recent(page).first()).toHaveText(id);

async function quickLook(page, id) {
  await page.getByLabel('Another order').fill(id);
  await press(page, 'Quick look');
}

test('a page loads once, on the server, and hydrates with no error', async ({ page }) => {
  const { problems, apiCalls, inBrowser } = await visit(page, 'once', '/orders/1001');
  await showsOrder(page, '1001');
  await expect(page.getByText('4 × Oak shelves, for once')).toBeVisible();
  await expect(page).toHaveTitle('Oak shelves');

  expect((await settled('once')).filter((event) => event.startsWith('load'))).toEqual(['load order 1001']);
  expect(apiCalls).toEqual([]);
  expect(inBrowser()).toEqual(['open recent orders', 'open draft 1001']);
  expect(problems).toEqual([]);
});

test('router.refresh() keeps the view models and their state', async ({ page }) => {
  const { problems, apiCalls, inBrowser } = await visit(page, 'refresher', '/orders/1001');
  await showsOrder(page, '1001');
  await page.getByLabel('Draft note').fill('Ring first');
  const before = await page.locator('time').innerText();

  await press(page, 'Refresh');
  await expect(page.locator('time')).not.toHaveText(before);

  await expect(page.getByLabel('Draft note')).toHaveValue('Ring first');
  expect(count(await settled('refresher'), 'load')).toBe(2);
  expect(inBrowser()).toEqual(['open recent orders', 'open draft 1001']);
  expect([apiCalls, problems]).toEqual([[], []]);
});

test("each view model is disposed once on leaving: a page's with the page, the layout's with the layout", async ({
  page,
}) => {
  const { problems, apiCalls, inBrowser } = await visit(page, 'leaver', '/orders/1001');
  await showsOrder(page, '1001');
  await page.getByLabel('Draft note').fill('Ring first');
  await follow(page, 'Orders');
  await follow(page, 'Order 1002');
  await expect(recent(page)).toHaveText(['1002', '1001']);
  await follow(page, '1001');
  await showsOrder(page, '1001');
  await expect(page.getByLabel('Draft note')).toHaveValue('');
  expect(inBrowser()).not.toContain('dispose recent orders');

  await follow(page, 'Help');
  await expect(heading(page)).toHaveText('Things to try');
  await expect
    .poll(() => inBrowser().filter((event) => event.startsWith('dispose')))
    .toEqual(['dispose draft 1001', 'dispose draft 1002', 'dispose draft 1001', 'dispose recent orders']);
  expect(count(inBrowser(), 'open')).toBe(4);
  expect([apiCalls, problems]).toEqual([[], []]);
});

test('50 concurrent requests share no data, and all their scopes are disposed', async () => {
  const users = Array.from({ length: 50 }, (_, index) => `crowd-${index}`);
  const pages = await Promise.all(
    users.map((user) => fetch(`${app.url}/orders/1002`, { headers: { cookie: `user=${user}` } }).then((r) => r.text())),
  );

  for (const [index, user] of users.entries()) {
    expect(new Set(pages[index].match(/crowd-\d+/g))).toEqual(new Set([user]));
    expect(pages[index]).toContain(`<p>24 × Brass hinges, for ${user}</p>`);
    expect(pages[index]).toContain(`<h2>Seen by ${user}</h2>`);
    // The connection is the request scope's. The two view models are from the server pass of client components.
    expect((await settled(user)).toSorted()).toEqual([
      'connect',
      'disconnect',
      'dispose draft 1002',
      'dispose recent orders',
      'load order 1002',
      'open draft 1002',
      'open recent orders',
    ]);
  }
  const connections = app.output().match(/(?<=\[crowd-\d+\] )(dis)?connect/g);
  expect(connections.slice(0, 2), 'the requests overlapped').toEqual(['connect', 'connect']);
});

test('loading.tsx is sent before the data, and a visitor who leaves then still has the scopes disposed', async () => {
  const response = await fetch(`${app.url}/orders/1003`, { headers: { cookie: 'user=hasty' } });
  let html = '';
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    html += text;
    if (html.includes('<output>Loading…</output>')) break;
  }
  expect(html).toContain('<output>Loading…</output>');
  expect(await settled('hasty')).toContain('dispose recent orders');
});

test("work after the response has the request's services, in a page and in each call of a Server Action", async ({
  page,
}) => {
  // Prefetches are left unanswered, so that the server's log is the page's and the action's alone.
  await page.route(/_rsc=/, () => {});
  const { problems } = await visit(page, 'audited', '/orders');
  const ofPage = ['connect', 'list orders', 'audit visit', 'audit list', 'disconnect'];
  const ofAction = ['connect', 'audit statement', 'disconnect'];
  const ofDatabase = () => onServer('audited').filter((event) => !event.endsWith('recent orders'));
  await expect.poll(ofDatabase).toEqual(ofPage);
  await press(page, 'Request a statement');
  await expect.poll(ofDatabase).toEqual([...ofPage, ...ofAction]);
  await press(page, 'Request a statement');
  await expect.poll(ofDatabase).toEqual([...ofPage, ...ofAction, ...ofAction]);
  expect(problems).toEqual([]);
});

test('error.tsx retries a load that failed on the server', async ({ page }) => {
  await visit(page, 'unlucky', '/orders/1001');
  await showsOrder(page, '1001');
  await page.getByLabel('Take the database down').check();
  await follow(page, 'Orders');
  await expect(heading(page)).toHaveText('That did not load');

  await page.getByLabel('Take the database down').uncheck();
  await press(page, 'Try again');
  await expect(heading(page)).toHaveText('Orders');
  await settled('unlucky');
});

test('a scope with no initial value loads in the browser, and error.tsx recovers from its failure', async ({
  page,
}) => {
  const { apiCalls } = await visit(page, 'looker', '/orders/1001');
  await showsOrder(page, '1001');
  await page.getByLabel('Take the database down').check();
  await quickLook(page, '1002');
  await expect(heading(page)).toHaveText('That did not load');

  await page.getByLabel('Take the database down').uncheck();
  await press(page, 'Try again');
  await quickLook(page, '1002');
  await expect(page.getByRole('status')).toHaveText('24 × Brass hinges');
  expect(apiCalls).toEqual(['/api/orders/1002', '/api/orders/1002']);
  await settled('looker');
});

test.describe('redirect() and notFound() from a load', () => {
  test('in a server component', async ({ page }) => {
    await visit(page, 'lost', '/orders/1004');
    await expect(heading(page)).toHaveText('Order 1001');
    await expect(page).toHaveURL(`${app.url}/orders/1001`);
    await page.goto(`${app.url}/orders/9`);
    await expect(heading(page)).toHaveText('No such order');
    await settled('lost');
  });

  test('in the server pass of a client component', async () => {
    const get = (topic) => fetch(`${app.url}/help/${topic}`, { redirect: 'manual' });
    const moved = await get('start');
    expect([moved.status, moved.headers.get('location')]).toEqual([307, '/help/tour']);
    expect((await get('nothing')).status).toBe(404);
    expect(await (await get('tour')).text()).toContain('<h1>Things to try</h1>');
  });

  test('in the browser', async ({ page }) => {
    await visit(page, 'curious', '/orders/1002');
    await showsOrder(page, '1002');
    await quickLook(page, '1004');
    await showsOrder(page, '1001');
    await expect(page).toHaveURL(`${app.url}/orders/1001`);
    await quickLook(page, '9');
    await expect(heading(page)).toHaveText('No such order');
  });
});
