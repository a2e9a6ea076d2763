import { Container } from 'inversify';
import { all, choose, chooser, deferred, defineModule, factory, optional, provide, strategy, token } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { inspect, panel, until } from './panel.js';

const [A, B, C, D] = ['A', 'B', 'C', 'D'].map(token);

async function draw(service, define) {
  const root = await inspect({ modules: [defineModule('app', define)] });
  await panel.service(service);
  await vi.waitFor(() => expect(panel.nodes()).not.toEqual([]));
  return root;
}

test('it draws eager and lazy dependencies, each service once, and builds nothing', async () => {
  const create = vi.fn(Object);
  const Argument = token('Argument');
  const root = await draw('A', ({ bind }) => {
    bind(A).toResultOf(create, [{ b: B, absent: optional(token('Absent')) }, deferred(C), factory(D, [Argument])]);
    bind(B).toResultOf(create);
    bind(C).toAsync(create, [all(B), A]);
    bind(D).toResultOf(create, [Argument]).given(Argument);
  });
  expect(panel.nodes()).toEqual([
    'A, singleton · root, not built. Needs B, C (later), D (later)',
    'B, singleton · root, not built',
    'C, singleton · root, not built. Needs B, A',
    'D, transient · root, none here. Needs Argument',
    'Argument, argument, given',
  ]);
  expect(create).not.toHaveBeenCalled();
  root.get(B);
  await until(() => panel.nodes()[1], 'B, singleton · root, built');
});

test('it shows what is missing, and a cycle as a loop', async () => {
  await draw('A', ({ bind }) => {
    bind(A).toResultOf(Object, [B, C, deferred(A)]);
    bind(B).toResultOf(Object, [A]);
  });
  expect(panel.nodes()).toEqual([
    'A, singleton · root, not built. Needs B, C, A (later)',
    'B, singleton · root, not built. Needs A',
    'C, MISSING from here',
  ]);
  expect(panel.text()).toContain('It cannot be built from this scope. A cycle through A. Path: A → B → A.');
});

test('a wrapper and an alias are steps of their own', async () => {
  const root = await draw('A', ({ bind, wrap }) => {
    bind(A).toAlias(B);
    bind(B).toResultOf(Object);
    bind(C).toValue(1);
    wrap(B, (inner) => inner, [C]);
  });
  root.get(A);
  await until(panel.nodes, [
    'A, alias · root, forwards. Needs B',
    'B, wrapper · root, built. Needs B, C',
    'B, singleton · root, built',
    'C, value · root, given',
  ]);
  expect(panel.text()).toContain('Wraps B.');
});

test("a transient is shown as built in its consumer's scope", async () => {
  const app = defineModule('app', ({ bind }) => {
    bind(B).toResultOf(Object, [C]);
    bind(C).toResultOf(Object).transient();
  });
  const root = await inspect({ modules: [app] });
  root.createScope({ modules: [defineModule('page', ({ bind }) => bind(A).toResultOf(Object, [B]))] }).get(A);
  await panel.scope('page');
  await panel.service('A');
  await until(() => panel.nodes().at(-1), 'C, transient · root, built');
});

test('a node leads to the scope that has it, also if it is a value', async () => {
  const root = await inspect({ values: [provide(B, 'given')] });
  root.createScope({ modules: [defineModule('page', ({ bind }) => bind(A).toResultOf(Object, [B]))] });
  await panel.scope('page');
  await panel.service('A');
  await panel.press('B value');
  await until(panel.instances, ['"given"']);
});

test('a large graph stops at the nearest services, and goes on from any of them', async () => {
  const ids = Array.from({ length: 200 }, (_, index) => token(`S${index}`));
  await draw('S0', ({ bind }) => {
    ids.forEach((id, index) => bind(id).toResultOf(Object, ids.slice(index + 1, index + 3)));
  });
  expect(panel.nodes()).toHaveLength(40);
  await panel.press('S39 …');
  await until(() => panel.nodes().at(-1), expect.stringMatching(/^S78.*Needs more that is not drawn$/));
});

test('a constraint that throws is shown as the problem', async () => {
  const container = new Container();
  container
    .bind(B)
    .toConstantValue(1)
    .when(() => {
      throw new Error('no tenant');
    });
  await inspect({ container, modules: [defineModule('app', ({ bind }) => bind(A).toResultOf(Object, [B]))] });
  await panel.service('A');
  await until(panel.text, expect.stringContaining('no tenant'));
  expect(panel.count()).toBe('1');
});

const Viewer = strategy('Viewer');
const isLarge = ({ size }) => size > 9;
function viewers({ bind }) {
  bind(Viewer)
    .to(class Stream {})
    .when(isLarge);
  bind(Viewer)
    .to(class Pdf {})
    .when({ type: 'pdf' });
  bind(Viewer)
    .to(class Download {})
    .otherwise();
  bind(A).toResultOf(Object, [choose(Viewer, { type: 'pdf' })]);
}

test('it shows which rule won for which criteria', async () => {
  const root = await draw('Pdf', viewers);
  const pick = root.createScope({ name: 'files' }).get(chooser(Viewer));
  for (const file of [{ type: 'zip' }, { type: 'pdf', size: 10 }, { type: 'zip' }]) pick(file);
  await until(
    () => panel.table('Rules in matching order'),
    [
      ['Stream in root when ({ size }) => size > 9', '{ type: "pdf", size: 10 }'],
      ['Pdf in root when { type: "pdf" }', ''],
      ['Download in root otherwise', '{ type: "zip" }'],
    ],
  );
  await panel.tab('Strategies');
  await until(
    () => panel.table('Strategy choices'),
    [
      ['Viewer', 'files', '{ type: "zip" }', 'otherwise', 'Download'],
      ['Viewer', 'files', '{ type: "pdf", size: 10 }', 'when ({ size }) => size > 9', 'Stream'],
    ],
  );

  for (let size = 0; size < 300; size++) pick({ size });
  await panel.press('Show more (100 left)');
});

test('a choice names what won, whatever kind of binding that is', async () => {
  const Format = strategy('Format');
  class Plain {}
  class Loaded {}
  const formats = defineModule('formats', ({ bind }) => {
    bind(Plain).toSelf();
    bind(Format).toValue({ label: 'Table' }).when('object');
    bind(Format)
      .toValue(function Chart() {})
      .when('function');
    bind(Format).toAlias(Plain).when('alias');
    bind(Format)
      .toResultOf(() => new Plain())
      .when('result');
    bind(Format)
      .toAsync(async () => new Loaded())
      .otherwise();
  });
  const root = await inspect({ modules: [formats] });
  for (const kind of ['object', 'function', 'alias', 'result', 'async']) await root.getAsync(choose(Format, kind));
  await panel.tab('Strategies');
  await until(
    () => panel.table('Strategy choices').map((row) => row.at(-1)),
    ['Loaded {}', 'Plain {}', 'Plain', 'ƒ Chart()', '{ label: "Table" }'],
  );
});

test("drawing a choose() does not count as the app's choice", async () => {
  await draw('A', viewers);
  expect(panel.nodes()[1]).toBe('Viewer: Pdf, when { type: "pdf" }, not built');
  await panel.tab('Strategies');
  await until(panel.text, expect.stringContaining('the rule that won appears here'));
});
