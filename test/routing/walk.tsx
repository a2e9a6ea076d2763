import fc from 'fast-check';
import { expect, onTestFailed, test, vi } from 'vitest';
import { Activity, createStage } from '../support/stage.js';
import { sleep } from '../support/time.js';
import { createSite } from './site.js';

/*
 * One seeded random walk, for every adapter. A driver is `(site) => app`, and builds its router's app from:
 *
 * - `site.root`, the root scope, and `site.values`, which any other root needs.
 * - `site.Layout`, which the outermost route renders with the props `path` and `outlet`. That route has an error
 *   boundary, and an index route that shows "home".
 * - `site.routes`, its other children: `{ path, scope?: { modules, params, stores? }, handle?, Page, children? }`.
 *   `params` are the arguments of each `fromParam`, and `stores` those of each `fromStore`.
 *   `handle({ scope, params, signal, isAction })` is both loader and action. `Page` takes the props `params`, from the
 *   router's own hook, and `children`, the outlet.
 *
 * The app starts at "/", and has:
 *
 * - `ui`, and `stop()` if there is anything to stop.
 * - `throws: { redirect(path), notFound() }`, which make what this router's loaders throw.
 * - `go(path)`, `back()`, `reload()` and `preload(path)`. An unused preload must expire within a second.
 * - `submit(path)`, `post(path)` (a fetcher's) and `flush(path)`, where the router has them. `go` stands in otherwise.
 * - `isIdle()`: no navigation or fetch is under way.
 * - `expectedLogs`, a pattern for what the router prints by itself.
 *
 * WALKS and SEED in the environment give a longer run or another one.
 */

const KINDS = [
  'go',
  'go',
  'go',
  'go',
  'flush',
  'submit',
  'back',
  'reload',
  'preload',
  'preload',
  'post',
  'close',
  'switch',
];
const ORDER_PAGES = ['', '?q=1', '/notes', '/slow', '/lines/a', '/lines/b'];
const PATHS = [
  ...['1', '2'].flatMap((id) => ORDER_PAGES.map((rest) => `/orders/${id}${rest}`)),
  ...['broken/lines/a', '1/lines/broken', 'missing', 'moved', '1/lines/moved'].map((rest) => `/orders/${rest}`),
  '/',
  '/customers/1',
  '/nowhere',
];

const steps = fc.array(
  fc.record({
    kind: fc.constantFrom(...KINDS),
    path: fc.constantFrom(...PATHS),
    pause: fc.constantFrom(undefined, 0, 3, 12),
  }),
  { minLength: 30, maxLength: 30 },
);
const keepings = Activity ? ['nothing', 'leaving pages', 'tabs'] : ['nothing', 'leaving pages'];
const walks = fc
  .sample(steps, { seed: Number(process.env.SEED ?? 13), numRuns: Number(process.env.WALKS ?? 12) })
  .map((each, index) => ({
    index,
    steps: each,
    keeping: keepings[(index >> 1) % keepings.length],
    strict: index % 2 === 1,
    sliced: index % 12 >= 6,
  }));

const until = (check) => vi.waitFor(check, { timeout: 5000, interval: 5 });

// In a sliced walk React's clock jumps, so that it yields all through a transition and the router can move in between.
const clock = { real: performance.now.bind(performance), jump: 0, ahead: 0 };
performance.now = () => clock.real() + (clock.ahead += clock.jump);

/** Declares the walk's tests for one driver. */
export function walkWith(driver) {
  test.each(walks)('walk $index, keeping $keeping, StrictMode $strict, sliced $sliced', async (walk) => {
    clock.jump = walk.sliced ? 2 : 0;
    const site = createSite(walk.keeping, walk.strict);
    const stage = createStage({ strict: walk.strict });
    const app = await driver(site);
    site.throws = app.throws;
    const live = () => site.instances.filter(({ disposals }) => !disposals).map(({ id }) => id);

    async function settleAt(path, text, ids) {
      await until(() => expect(app.isIdle()).toBe(true));
      void app.go(path);
      await until(() => {
        site.closeKept();
        expect([stage.text(), live().toSorted((a, b) => a.length - b.length), site.faults]).toEqual([text, ids, []]);
      });
    }

    onTestFailed(() => void process.stderr.write(`${site.history.join('\n')}\n`));
    await stage.render(app.ui);
    await stage.shows('home');
    for (const { kind, path, pause } of walk.steps) {
      site.history.push(`${kind} ${path}`);
      if (kind === 'close') site.closeKept();
      else if (kind === 'switch') site.switchUser();
      else void (app[kind] ?? app.go)(path);
      if (pause !== undefined) await sleep(pause);
    }
    await settleAt('/orders/1/lines/a', 'order 1;line 1.a;', ['1', '1.a']);
    await settleAt('/', 'home', []);
    expect(site.instances.filter(({ disposals, mounted }) => disposals !== 1 || mounted)).toEqual([]);

    await stage.unmount();
    await app.stop?.();
    stage.logged.splice(0, Infinity, ...stage.logged.filter((line) => !app.expectedLogs.test(line)));
  });
}
