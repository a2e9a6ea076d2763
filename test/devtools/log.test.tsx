import { choose, defineModule, provide, strategy, token } from 'scopewell';
import { expect, onTestFinished, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { collectUntil, gate } from '../support/time.js';
import { inspect, panel, until } from './panel.js';

const [A, B] = ['A', 'B'].map(token);

async function openLog(define) {
  const root = await inspect({ modules: [defineModule('app', define)] });
  await panel.tab('Log');
  return root;
}

test('builds and disposals are logged in order, async ones with their whole duration', async () => {
  let skipped = 0;
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + skipped);
  onTestFinished(() => clock.mockRestore());
  const take = (minutes) => Promise.resolve().then(() => (skipped += minutes * 60_000));
  const closing = gate();
  const root = await openLog(({ bind }) => {
    bind(A)
      .toAsync(() => take(1))
      .scoped()
      .onDispose(() => closing.promise.then(() => take(2)));
    bind(B)
      .toResultOf(() => ({ dispose() {} }), [A])
      .scoped();
  });
  const scope = root.createScope({ name: 'page' });
  await scope.getAsync(B);
  const disposal = scope.dispose();
  await until(panel.log, ['built A', 'built B', 'disposed B']);
  closing.resolve();
  await disposal;
  await until(panel.log, ['built A', 'built B', 'disposed B', 'disposed A']);
  expect(panel.table('Log').map((cells) => cells.slice(3, 5).join())).toEqual(
    [/^page #\d+,1[23]\d\.\d+ s$/, / ms$/, /,6\d\.\d+ s$/, /,6\d\.\d+ s$/].map((text) => expect.stringMatching(text)),
  );
});

test('each kind of failure is logged once, and still reaches its caller', async () => {
  const Mode = strategy('Mode');
  const fail = () => {
    throw new Error('boom');
  };
  const root = await openLog(({ bind }) => {
    bind(A).toResultOf(fail);
    bind(B)
      .toResultOf(Object)
      .scoped()
      .onDispose(async () => fail());
  });
  expect(() => root.get(A)).toThrow('boom');
  expect(() => root.get(token('Absent'))).toThrow('No binding');
  expect(() => root.get(choose(Mode, 'fast'))).toThrow('No rule');
  const scope = root.createScope();
  scope.get(B);
  await expect(scope.dispose()).rejects.toThrow('boom');

  await until(panel.log, ['failed A', 'failed Absent', 'failed Mode', 'built B', 'failed B']);
  panel.fill('Kind of event', 'failed');
  await until(
    () => panel.table('Log').map((cells) => cells.at(-1)),
    [
      'Disposal failed: Error: boom',
      'NO_MATCH: No rule matches "fast"',
      expect.stringMatching(/^MISSING: No binding for Absent/),
      expect.stringMatching(/^CONSTRUCTION: .*boom/),
    ],
  );
});

test('the log is bounded, a flood of builds keeps the failures, and Clear empties it', async () => {
  const root = await openLog(({ bind }) => {
    bind(A).toResultOf(() => JSON.parse('{'));
    bind(B).toResultOf(Object).transient();
  });
  for (let count = 0; count < 3; count++) expect(() => root.get(A)).toThrow('Building A failed');
  for (let count = 0; count < 5000; count++) root.get(B);
  await until(panel.text, expect.stringContaining('Show more (401 left)'));
  panel.fill('Filter the log', 'construction');
  await until(panel.log, ['failed ×3 A']);
  await panel.press('Clear');
  await until(panel.text, expect.stringContaining('will appear here'));
});

test('it keeps no disposed scope, instance, value, criteria or error alive', async () => {
  const Mode = strategy('Mode');
  const references = [];
  const watch = (value) => (references.push(new WeakRef(value)), value);
  const root = await inspect();

  async function lookAtScope() {
    const { Service } = probe();
    const page = defineModule('page', ({ bind }) => {
      bind(Service).toSelf([A]);
      bind(Mode).toValue(watch({})).otherwise();
      bind(B).toAsync(() => Promise.reject(watch(new Error('boom'))));
    });
    const scope = watch(root.createScope({ modules: [page], values: [provide(A, watch({}))] }));
    watch(scope.get(Service));
    scope.get(choose(Mode, watch({})));
    await scope.getAsync(B).catch(() => {});
    await panel.scope('page');
    await panel.service('Service');
    await until(() => panel.nodes().length, 2);
    await scope.dispose();
  }
  await lookAtScope();
  // The root remembers the shapes, and so the modules, of its latest children.
  for (let count = 0; count < 100; count++) await root.createScope({ name: `${count}` }).dispose();

  await collectUntil(() => references.every((reference) => !reference.deref()));
  expect(references.map((reference) => reference.deref())).toEqual(Array(6).fill(undefined));
  await panel.tab('Log');
  await until(panel.log, ['built Service', 'failed B', 'disposed Service']);
});
