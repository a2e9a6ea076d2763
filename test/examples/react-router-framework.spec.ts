import { expect, test } from '@playwright/test';
import { watchConsole } from '../browser/support/servers.ts';
import { serveExample } from './support/example.ts';

const PACKAGES = ['react-router', '@react-router/dev', '@react-router/node', '@react-router/serve'];
const versions = { 7: {}, 8: Object.fromEntries(PACKAGES.map((name) => [name, '8.5.5'])) };

// The example's services log "[desk] what", on the server and in the browser.
const eventsOf = (log) => log.match(/(?<=^\[desk\] ).*/gm) ?? [];
const only = (events, pattern) => events.filter((event) => pattern.test(event));

async function visit(page, url) {
  const problems = watchConsole(page);
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.goto(url);
  // React Router sets this once React has hydrated the page.
  await page.waitForFunction(() => history.scrollRestoration === 'manual');
  let read = 0;
  return {
    problems,
    /** Waits until exactly these view models have been built and disposed since the last call. */
    saw: async (...expected) => {
      const news = () => only(eventsOf(lines.join('\n')), /^(build|dispose)/).slice(read);
      await expect.poll(news).toEqual(expected);
      read += expected.length;
    },
    loads: () => only(eventsOf(lines.join('\n')), /^load/),
  };
}

const heading = (page) => page.getByRole('heading', { level: 1 });
const notes = (page) => page.getByRole('list', { name: 'Notes' }).getByRole('listitem');
const press = (page, name) => page.getByRole('button', { name }).click();
const follow = (page, name) => page.getByRole('link', { name }).click();

async function addNote(page, note) {
  await page.getByRole('textbox', { name: 'Note' }).fill(note);
  await press(page, 'Add note');
  await expect(notes(page).last()).toHaveText(note);
}

/** What holds whether the loaders run on a server or in the browser. */
function inEitherMode(app) {
  test('a scope is shared, kept, replaced and disposed as the routes are', async ({ page }) => {
    const { saw, problems } = await visit(page, app.url);
    await follow(page, 'Harbour Café');
    await expect(page.getByText('Arrives in 2 days')).toBeVisible();
    await saw('build order 1');

    await follow(page, 'Espresso beans');
    await press(page, 'Pack one');
    await addNote(page, 'Ring first');
    await expect(page.getByText('1 of 4 packed')).toBeVisible();
    await saw('build line 1.1');

    await follow(page, 'Paper cups');
    await expect(page.getByText('0 of 10 packed')).toBeVisible();
    await saw('build line 1.2', 'dispose line 1.1');
    await expect(notes(page)).toHaveText(['Ring first']);

    await follow(page, 'Next order');
    await expect(heading(page)).toHaveText('Order 2: Northside Library');
    await saw('build order 2', 'dispose line 1.2', 'dispose order 1');

    await page.goBack();
    await expect(page.getByText('0 of 10 packed')).toBeVisible();
    await expect(notes(page)).toHaveCount(0);
    await saw('build order 1', 'build line 1.2', 'dispose order 2');

    await follow(page, 'Packing desk');
    await expect(heading(page)).toHaveText('Orders');
    await saw('dispose line 1.2', 'dispose order 1');
    expect(problems).toEqual([]);
  });

  test('an action and its revalidation keep the view model', async ({ page }) => {
    const { saw, problems } = await visit(page, `${app.url}/orders/3`);
    await addNote(page, 'Fragile');
    await press(page, 'Ship');
    await expect(page.getByRole('button', { name: 'Shipped' })).toBeDisabled();
    await expect(notes(page)).toHaveText(['Fragile']);
    await saw('build order 3');
    expect(problems).toEqual([]);
  });

  test('a redirect and a 404 from a load pass through', async ({ page }) => {
    const { saw } = await visit(page, app.url);
    await follow(page, 'a merged order');
    await expect(heading(page)).toHaveText('Order 2: Northside Library');
    await expect(page).toHaveURL(`${app.url}/orders/2`);
    await follow(page, 'Packing desk');
    await follow(page, 'a missing order');
    await expect(page.getByRole('alert')).toHaveText('404: There is no order 99.');
    await saw('build order 2', 'dispose order 2');
  });

  test('a deep link loads the child, and its failure leaves the parent', async ({ page }) => {
    const { saw } = await visit(page, `${app.url}/orders/1/lines/7`);
    await expect(page.getByRole('alert')).toHaveText('404: There is no line 7.');
    await follow(page, 'Paper cups');
    await expect(page.getByText('0 of 10 packed')).toBeVisible();
    await saw('build order 1', 'build line 1.7', 'build line 1.2', 'dispose line 1.7');
  });

  test('a parameter that does not parse, and an unknown path, are 404s', async ({ page }) => {
    await page.goto(`${app.url}/orders/abc`);
    await expect(page.getByRole('alert')).toHaveText('404: "abc" is not a number.');
    await visit(page, `${app.url}/nowhere`);
    await expect(page.getByRole('alert')).toContainText('404');
  });
}

function onServer(app) {
  /** Runs `work`, waits until the server has disposed all that it built, and gives the events. */
  async function during(work) {
    const isBalanced = (events) => only(events, /^(open|build)/).length === only(events, /^(close|dispose)/).length;
    const settled = () => expect.poll(() => isBalanced(eventsOf(app.output())) || app.output()).toBe(true);
    await settled();
    const before = eventsOf(app.output()).length;
    await work();
    await expect.poll(() => eventsOf(app.output()).length).toBeGreaterThan(before);
    await settled();
    return eventsOf(app.output()).slice(before);
  }

  test('a page loads once, on the server, and hydrates from that data', async ({ page }) => {
    const events = await during(async () => {
      const { saw, loads, problems } = await visit(page, `${app.url}/orders/1/lines/2`);
      await expect(page.getByText('0 of 10 packed')).toBeVisible();
      await expect(page.getByText('Arrives in 2 days')).toBeVisible();
      await saw('build order 1', 'build line 1.2');
      await follow(page, 'Next order');
      await expect(page.getByText('Arrives in 3 days')).toBeVisible();
      await page.goBack();
      await expect(page.getByText('0 of 10 packed')).toBeVisible();
      expect([loads(), problems]).toEqual([[], []]);
    });
    expect(only(events, /^load/)).toEqual(['load order 1', 'load order 2', 'load order 1']);
  });

  test('a form that is posted before hydration is answered with what its action did', async () => {
    await during(async () => {
      const response = await fetch(`${app.url}/orders/2`, { method: 'POST', body: new URLSearchParams() });
      expect(await response.text()).toContain('>Shipped</button>');
    });
  });

  test('50 concurrent requests each have a scope that lasts until its stream ends', async () => {
    const ids = Array.from({ length: 50 }, (_, index) => 1 + (index % 3));
    const events = await during(() =>
      Promise.all(
        ids.map(async (id) => {
          const html = await (await fetch(`${app.url}/orders/${id}`)).text();
          expect(html).toContain(`<h1>Order ${id}: `);
          // The store refuses to give this once it has been disposed.
          expect(html).toContain(`Arrives in ${id + 1} days`);
        }),
      ),
    );
    const counts = ['open', 'load', 'build', 'dispose', 'close'].map((verb) => only(events, RegExp(`^${verb}`)).length);
    expect(counts).toEqual([50, 50, 50, 50, 50]);
    expect(only(events, /store/).slice(0, 2), 'the requests overlapped').toEqual(['open store', 'open store']);
  });

  test('a redirect, a 404, a HEAD and a visitor who leaves all end their scopes', async () => {
    const events = await during(async () => {
      const moved = await fetch(`${app.url}/orders/4`, { redirect: 'manual' });
      expect([moved.status, moved.headers.get('location')]).toEqual([302, '/orders/2']);
      expect((await fetch(`${app.url}/orders/99`)).status).toBe(404);
      expect((await fetch(`${app.url}/orders/1`, { method: 'HEAD' })).status).toBe(200);
      await (await fetch(`${app.url}/orders/1.data`)).body.cancel();
    });
    expect(only(events, /^close/)).toHaveLength(4);
  });
}

for (const [version, dependencies] of Object.entries(versions)) {
  const options = { install: `react-router-${version}`, dependencies };

  test.describe(`React Router ${version}, rendered on a server`, () => {
    const app = serveExample('react-router-framework', options);
    inEitherMode(app);
    onServer(app);
  });

  test.describe(`React Router ${version}, as an SPA`, () => {
    const app = serveExample('react-router-framework', { ...options, variant: 'spa' });
    inEitherMode(app);

    test('the loaders of a parent and a child share one load', async ({ page }) => {
      const { loads, problems } = await visit(page, `${app.url}/orders/1/lines/2`);
      await expect(page.getByText('0 of 10 packed')).toBeVisible();
      expect([loads(), problems]).toEqual([['load order 1'], []]);
    });
  });
}
