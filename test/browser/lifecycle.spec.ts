import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { fixtureConfig, projectRoot, serveBuild, watchConsole } from './support/servers.ts';

const react18 = {
  find: /^(react|react-dom)(\/.*)?$/,
  replacement: `${join(projectRoot, 'test/react-18/node_modules')}/$1$2`,
};

for (const major of [19, 18]) {
  test.describe(`React ${major}, production build`, () => {
    let server;
    let lab;
    let messages;
    test.beforeAll(async () => {
      const extra = { resolve: { alias: major === 18 ? [react18] : [] } };
      server = await serveBuild(fixtureConfig(join(projectRoot, 'test/browser/fixtures/lifecycle'), extra));
    });
    test.afterAll(() => server.close());
    test.beforeEach(async ({ page }) => {
      messages = watchConsole(page);
      await page.goto(server.url);
      const call =
        (method) =>
        (...args) =>
          page.evaluate(([name, given]) => window.lab[name](...given), [method, args]);
      lab = {
        show: call('show'),
        transition: call('transition'),
        timedLoads: call('timedLoads'),
        takeRowModels: call('takeRowModels'),
        instances: () =>
          page.evaluate(() => window.lab.instances.map(({ id, mounted, disposals }) => [id, mounted, disposals])),
        aborted: () => page.evaluate(() => window.lab.loads.map(({ signal }) => signal.aborted)),
        finish: (index) => page.evaluate((at) => window.lab.loads[at].finish(), index),
        fail: (index) => page.evaluate((at) => window.lab.loads[at].fail(new Error('offline')), index),
      };
      expect(await page.evaluate(() => window.lab.version)).toMatch(new RegExp(`^${major}\\.`));
    });
    // React 18 logs each error that a boundary catches.
    test.afterEach(() => expect(messages.filter((message) => !message.includes('offline'))).toEqual([]));

    test('a service is mounted once, outlives the cleanups below it, and is disposed once', async ({ page }) => {
      await lab.show('plain');
      expect(await lab.instances()).toEqual([['a', 1, 0]]);
      await lab.transition('empty');
      await expect.poll(lab.instances).toEqual([['a', 0, 1]]);
      expect(await page.evaluate(() => window.lab.disposalsAtCleanup)).toEqual([0]);
    });

    if (major === 19) {
      test('hide, show, hide, remove', async () => {
        for (const mode of ['visible', 'hidden', 'visible', 'hidden']) {
          await lab.show('activity', mode);
          await expect.poll(lab.instances).toEqual([['a', mode === 'visible' ? 1 : 0, 0]]);
        }
        await lab.show('empty');
        await expect.poll(lab.instances).toEqual([['a', 0, 1]]);
      });
    }

    test('a first mount that suspends above the provider loads once', async ({ page }) => {
      await lab.show('async', 'a');
      await expect(page.getByRole('main')).toHaveText('Loading');
      await page.requestGC();
      await lab.finish(0);
      await expect(page.getByRole('main')).toHaveText('a');
      expect(await lab.aborted()).toEqual([false]);
    });

    for (const screen of ['async', 'slowFailure']) {
      test(`a failed load shows, is not repeated, and recovers (${screen})`, async ({ page }) => {
        await lab.show(screen, 'a');
        await lab.fail(0);
        await expect(page.getByRole('button')).toBeVisible();
        await page.waitForTimeout(600);
        expect(await lab.aborted()).toHaveLength(1);
        await page.getByRole('button').click();
        await lab.finish(1);
        await expect(page.getByRole('main')).toHaveText('a');
      });
    }

    test('the page keeps its instance through ten transitions, and the last one wins', async ({ page }) => {
      await lab.show('async', 0);
      await lab.finish(0);
      await expect(page.getByRole('main')).toHaveText('0');
      for (let id = 1; id <= 10; id++) {
        await lab.transition('async', id);
        await expect.poll(lab.aborted).toHaveLength(id + 1);
      }
      expect(await lab.instances()).toEqual([[0, 1, 0]]);
      await lab.finish(10);
      await expect(page.getByRole('main')).toHaveText('10');
      await expect.poll(lab.aborted).toEqual([...Array(10).fill(true), false]);
    });

    test('identical siblings in a time-sliced render share nothing', async ({ page }) => {
      await lab.transition('siblings');
      await expect(page.locator('p')).toHaveCount(5);
      expect(await lab.instances()).toEqual(Array.from({ length: 5 }, () => ['same', 1, 0]));
    });

    for (const how of ['show', 'transition']) {
      for (const kind of ['callback', 'promise']) {
        test(`a scope that suspends with a ${kind} loads once (${how})`, async ({ page }) => {
          await lab.show('panes', [kind, 0]);
          await lab[how]('panes', [kind, 1]);
          await expect(page.getByRole('main')).toHaveText('shown');
          expect((await lab.timedLoads()).loads).toBe(1);
        });
      }

      test(`six slow, identical scopes load once each, and share nothing (${how})`, async ({ page }) => {
        await lab.show('panes', ['same', 0]);
        await lab[how]('panes', ['same', 6]);
        await expect
          .poll(async () => (await lab.timedLoads()).seen.toSorted((a, b) => a - b))
          .toEqual([1, 2, 3, 4, 5, 6]);
        await expect(page.locator('p')).toHaveCount(6);
        expect((await lab.timedLoads()).loads).toBe(6);
      });
    }

    test('a new scope whose ref is new in each retry shows, with the ref that is on the page', async ({ page }) => {
      await lab.show('panes', ['ref', 0]);
      await lab.transition('panes', ['ref', 1]);
      await expect(page.getByRole('main')).toHaveText('shown');
      expect((await lab.timedLoads()).tag).toBe('SECTION');
    });

    test('10,000 scopes come and go under a live root and leave nothing behind', async ({ page }) => {
      const session = await page.context().newCDPSession(page);
      async function heapAfter(from, to) {
        for (let first = from; first < to; first += 500) await lab.show('rows', first);
        // React keeps the tree before the current one.
        await lab.show('empty');
        await lab.show('empty');
        await page.requestGC();
        expect(await lab.takeRowModels()).toEqual([to - from, 0]);
        await page.requestGC();
        return (await session.send('Runtime.getHeapUsage')).usedSize;
      }
      const early = await heapAfter(0, 1000);
      const growth = (await heapAfter(1000, 10_000)) - early;
      console.info(`React ${major}: the heap grew by ${growth} bytes between 1,000 and 10,000 scopes.`);
      expect(growth).toBeLessThan(1_000_000);
    });
  });
}
