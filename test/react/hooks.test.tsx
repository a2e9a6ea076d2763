import { memo, useEffect, useLayoutEffect } from 'react';
import {
  all,
  ContainerProvider,
  createRootScope,
  defineModule,
  optional,
  provide,
  provideLive,
  Scope,
  shallowEqual,
  strategy,
  token,
  useFactory,
  useInstance,
  useScope,
  useService,
  useStoreState,
  useStrategy,
} from 'scopewell';
import { describe, expect, test } from 'vitest';
import { probe } from '../support/probe.js';
import { Boundary, createStage } from '../support/stage.js';

const Id = token('Id');

describe.each([false, true])('StrictMode %s', (strict) => {
  /** Renders a hook under a root with `modules`, and keeps what each commit was given. */
  function hookStage(useHook, modules = []) {
    const stage = createStage({ strict });
    const given = [];
    function Probe(props) {
      const result = useHook(props);
      useEffect(() => void given.push(result));
      return null;
    }
    const render = (props) =>
      stage.render(<ContainerProvider modules={modules}>{props && <Probe {...props} />}</ContainerProvider>);
    return { render, given, distinct: () => [...new Set(given)] };
  }

  test('useService is stable for an inline dependency, and follows one that changes', async () => {
    const { Service } = probe();
    const module = defineModule('app', ({ bind }) => void bind(Service).toSelf().transient());
    const { render, distinct } = hookStage(
      ({ more }) => useService(more ? { every: all(Service) } : { one: Service, id: optional(Id) }),
      [module],
    );
    await render({});
    await render({});
    expect(distinct()).toMatchObject([{ one: { mounted: 1 }, id: undefined }]);
    await render({ more: true });
    expect(distinct()).toMatchObject([{ one: { disposals: 1 } }, { every: [{ mounted: 1, disposals: 0 }] }]);
  });

  test('a transient belongs to its component, and a shared service does not', async () => {
    const [shared, own] = [probe(), probe()];
    const module = defineModule('app', ({ bind }) => {
      bind(shared.Service).toSelf().scoped();
      bind(own.Service).toSelf([shared.Service]).transient();
    });
    const { render, distinct } = hookStage(({ id }) => useService(id), [module]);
    await render({ id: shared.Service });
    await render({ id: own.Service });
    await render(undefined);
    const [scoped, transient] = distinct();
    expect(transient).toMatchObject({ id: scoped, disposals: 1, mounted: 0 });
    expect(scoped).toMatchObject({ disposals: 0, mounted: 1 });
  });

  test('useFactory is stable, and its products go on release or with the component', async () => {
    const { Service } = probe();
    const module = defineModule('app', ({ bind }) => void bind(Service).toSelf([Id]).given(Id));
    const { render, distinct } = hookStage(() => useFactory(Service, { id: Id }), [module]);
    await render({});
    await render({});
    expect(distinct()).toHaveLength(1);
    const [create] = distinct();
    const products = [create({ id: 1 }), create({ id: 2 })];
    create.release(products[0]);
    expect(products).toMatchObject([
      { id: 1, mounted: 0, disposals: 1 },
      { id: 2, mounted: 1, disposals: 0 },
    ]);
    await render(undefined);
    expect(products).toMatchObject([{ disposals: 1 }, { mounted: 0, disposals: 1 }]);
    expect(() => create({ id: 3 })).toThrow(expect.objectContaining({ code: 'DISPOSED' }));
  });

  test('useStrategy keeps its instance while the same rule wins', async () => {
    const Viewer = strategy('Viewer');
    const [small, large] = [probe(), probe()];
    const module = defineModule('app', ({ bind }) => {
      bind(Viewer)
        .to(large.Service)
        .when(({ size }) => size > 10)
        .transient();
      bind(Viewer).to(small.Service).otherwise().transient();
    });
    const { render, distinct } = hookStage(({ size }) => useStrategy(Viewer, { size }), [module]);
    await render({ size: 1 });
    await render({ size: 2 });
    expect(large.instances).toEqual([]);
    await render({ size: 11 });
    expect(distinct().map(({ constructor, disposals }) => [constructor, disposals])).toEqual([
      [small.Service, 1],
      [large.Service, 0],
    ]);
  });

  test('useInstance is rebuilt by a value, and not by an equal or a live one', async () => {
    const OnPick = token('OnPick');
    const { Service } = probe();
    const module = defineModule('app', ({ bind }) => void bind(Service).toSelf([{ key: Id, onPick: OnPick }]));
    const { render, distinct } = hookStage(
      ({ id, pick }) =>
        useInstance(Service, [provide(Id, { id }, { equals: shallowEqual }), provideLive(OnPick, () => pick)]),
      [module],
    );
    await render({ id: 1, pick: 'first' });
    await render({ id: 1, pick: 'second' });
    expect(distinct().map(({ id }) => id.onPick.getSnapshot()())).toEqual(['second']);
    await render({ id: 2 });
    expect(distinct().map(({ id, disposals }) => [id.key.id, disposals])).toEqual([
      [1, 1],
      [2, 0],
    ]);
  });

  test("a live value of useInstance is there for a child's layout effect, and its listeners hear once", async () => {
    const { Service } = probe();
    const module = defineModule('app', ({ bind }) => void bind(Service).toSelf([Id]));
    const [seen, heard] = [[], []];
    function Child({ store, id }) {
      useLayoutEffect(() => void seen.push([id, store.getSnapshot()]));
      useEffect(() => store.subscribe(() => heard.push(store.getSnapshot())), [store]);
      return null;
    }
    const Owner = ({ id }) => <Child id={id} store={useInstance(Service, [provideLive(Id, id)]).id} />;
    const stage = createStage({ strict });
    for (const id of [1, 2, 2, 3])
      await stage.render(
        <ContainerProvider modules={[module]}>
          <Owner id={id} />
        </ContainerProvider>,
      );
    expect([...new Set(seen.map(String))]).toEqual(['1,1', '2,2', '3,3']);
    expect(heard).toEqual([2, 3]);
  });

  test('provideLive updates its store at commit, before the effects below, and rebuilds nothing', async () => {
    const Locale = token('Locale');
    const stage = createStage({ strict });
    const stores = new Set();
    const inEffects = [];
    const Text = memo(() => useStoreState(useService(Locale)));
    function Effect() {
      const store = useService(Locale);
      stores.add(store);
      useLayoutEffect(() => void inEffects.push(store.getSnapshot()));
      return null;
    }
    const never = new Promise(() => {});
    function Stuck() {
      throw never;
    }
    const ui = (locale, more?) => (
      <ContainerProvider>
        <Scope values={[provideLive(Locale, locale)]}>
          <Text />
          <Effect />
          {more}
        </Scope>
      </ContainerProvider>
    );
    await stage.render(ui('en'));
    await stage.render(ui('de'));
    await stage.shows('de');
    await stage.transition(ui('fr', <Stuck />));
    expect([inEffects.at(-1), ...[...stores].map((store) => store.getSnapshot())]).toEqual(['de', 'de']);
  });

  test('a nested provider is a root of its own, and useScope gives the nearest scope', async () => {
    const stage = createStage({ strict });
    const Reader = () => `${useScope().get(optional(Id))} `;
    await stage.render(
      <ContainerProvider values={[provide(Id, 'root')]}>
        <Reader />
        <Scope values={[provide(Id, 'child')]}>
          <Reader />
        </Scope>
        <ContainerProvider>
          <Reader />
        </ContainerProvider>
      </ContainerProvider>,
    );
    await stage.shows('root child undefined ');
  });
});

describe('bad input', () => {
  const [Missing, Twice, Loop, Scoped, Captor, Throws, Fine] = 'Missing Twice Loop Scoped Captor Throws Fine'
    .split(' ')
    .map(token);
  const Viewer = strategy('Viewer');
  const module = defineModule('app', ({ bind }) => {
    bind(Twice).toValue(1);
    bind(Twice).toValue(2);
    bind(Loop).toResultOf(() => 1, [Loop]);
    bind(Scoped)
      .toResultOf(() => 1)
      .scoped();
    bind(Captor).toResultOf(() => 1, [Scoped]);
    bind(Throws).toResultOf(() => JSON.parse('{'));
    bind(Viewer).toValue(1).when('pdf');
    bind(Fine).toValue('fine ');
  });
  const Working = () => useService(Fine);

  test.each([
    ['MISSING', () => useService(Missing)],
    ['AMBIGUOUS', () => useService(Twice)],
    ['CYCLE', () => useService(Loop)],
    ['CAPTIVE', () => useService(Captor)],
    ['CONSTRUCTION', () => useService(Throws)],
    ['NO_MATCH', () => useStrategy(Viewer, 'doc')],
    ['INVALID', () => useService(undefined)],
    ['INVALID', () => useFactory(undefined)],
    ['INVALID', () => useInstance(Fine)],
    ['INVALID', () => useStrategy(Fine, 'pdf')],
    ['INVALID', () => useStoreState({})],
    ['INVALID', () => <Scope modules={[undefined]} />],
    ['INVALID', () => <Scope values={[1]} />],
    ['INVALID', () => <ContainerProvider scope={{}} />],
    ['INVALID', () => <ContainerProvider container={{}} />],
    ['INVALID', () => <ContainerProvider scope={createRootScope()} modules={[]} />],
  ])('%s reaches the error boundary and leaves the scope usable (%#)', async (code, Broken) => {
    const stage = createStage();
    await stage.render(
      <ContainerProvider modules={[module]}>
        <Working />
        <Boundary>
          <Broken />
        </Boundary>
      </ContainerProvider>,
    );
    await stage.shows(`fine failed:${code}`);
  });

  test.each([() => useService(Fine), () => useScope(), () => <Scope />])('NO_PROVIDER (%#)', async (Orphan) => {
    const stage = createStage();
    await stage.render(
      <Boundary>
        <Orphan />
      </Boundary>,
    );
    await stage.shows('failed:NO_PROVIDER');
  });

  test('a borrowed scope that was disposed gives DISPOSED', async () => {
    const root = createRootScope({ modules: [module] });
    await root.dispose();
    const stage = createStage();
    await stage.render(
      <ContainerProvider scope={root}>
        <Boundary>
          <Working />
        </Boundary>
      </ContainerProvider>,
    );
    await stage.shows('failed:DISPOSED');
  });
});
