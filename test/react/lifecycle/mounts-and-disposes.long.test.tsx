import { Suspense, useEffect, useMemo } from 'react';
import {
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  Scope,
  token,
  useFactory,
  useInstance,
  useScope,
  useService,
} from 'scopewell';
import { Container } from 'inversify';
import { expect, test, vi } from 'vitest';
import { probe } from '../../support/probe.js';
import { Activity, inEveryMode } from '../../support/stage.js';
import { collectUntil, gate, sleep } from '../../support/time.js';

const Id = token('Id');

function fixture(lifetime = 'singleton') {
  const life = probe();
  const module = defineModule('page', ({ bind }) => void bind(life.Service).toSelf([Id])[lifetime]());
  const seen = [];
  function Page() {
    const service = useService(life.Service);
    useEffect(() => void seen.push(service), [service]);
    return <p>{service.id}</p>;
  }
  const page = (id, children = <Page />) => (
    <Scope key="page" modules={[module]} values={[provide(Id, id)]}>
      {children}
    </Scope>
  );
  return { ...life, module, seen, Page, page };
}

const app = (children) => <ContainerProvider>{children}</ContainerProvider>;

inEveryMode((createStage) => {
  test('a service with a timer has one timer while mounted, and none afterwards', async () => {
    const timers = new Set();
    class Clock {
      onMount() {
        const timer = setInterval(() => {}, 1000);
        timers.add(timer);
        return () => (clearInterval(timer), timers.delete(timer));
      }
    }
    const module = defineModule('clock', ({ bind }) => void bind(Clock).toSelf());
    const Face = () => (useService(Clock), 'face');
    const stage = createStage();
    await stage.render(
      <ContainerProvider modules={[module]}>
        <Face />
      </ContainerProvider>,
    );
    await stage.shows('face');
    expect(timers.size).toBe(1);
    await stage.unmount();
    expect(timers.size).toBe(0);
  });

  for (const lifetime of ['singleton', 'scoped', 'transient']) {
    test.runIf(Activity)(`hide, show, hide, remove keeps one ${lifetime} instance and disposes it once`, async () => {
      const { page, seen } = fixture(lifetime);
      const stage = createStage();
      for (const mode of ['visible', 'hidden', 'visible', 'hidden']) {
        await stage.render(app(<Activity mode={mode}>{page('a')}</Activity>));
        expect(new Set(seen).size).toBe(1);
        expect(seen[0]).toMatchObject({ disposals: 0, mounted: mode === 'visible' ? 1 : 0 });
      }
      await stage.render(app(null));
      expect(seen[0]).toMatchObject({ disposals: 1, mounted: 0 });
    });

    test(`a ${lifetime} hidden by a Suspense fallback lives on, and is disposed if it is removed there`, async () => {
      const { page, seen } = fixture(lifetime);
      const never = gate().promise;
      function Blocker({ blocked }) {
        if (blocked) throw never;
        return null;
      }
      const ui = (blocked) =>
        app(
          <Suspense fallback="wait">
            {page('a')}
            <Blocker blocked={blocked} />
          </Suspense>,
        );
      const stage = createStage();
      for (const blocked of [false, true, false, true]) {
        await stage.render(ui(blocked));
        await stage.shows(blocked ? 'wait' : 'a');
        expect(new Set(seen).size).toBe(1);
        expect(seen[0].disposals).toBe(0);
      }
      await stage.render(app(null));
      expect(seen[0]).toMatchObject({ disposals: 1, mounted: 0 });
    });

    test(`an effect's cleanup can use a ${lifetime} while its scope unmounts in a transition`, async () => {
      const { page, Service, mounted } = fixture(lifetime);
      const disposalsAtCleanup = [];
      let service;
      function Leaf({ used }) {
        useEffect(() => () => void disposalsAtCleanup.push(used.disposals), [used]);
        return 'leaf';
      }
      const Page = () => <Leaf used={useService(Service)} />;
      const stage = createStage();
      await stage.render(app(page('a', <Page />)));
      [service] = mounted();
      await stage.transition(app(null));
      await vi.waitFor(() => expect(service.disposals).toBe(1));
      expect(new Set(disposalsAtCleanup)).toEqual(new Set([0]));
    });
  }

  test('a changed value gives a new scope in the same render, and the old one goes after the commit', async () => {
    const { page, seen } = fixture();
    const stage = createStage();
    await stage.render(app(page('a')));
    const paragraph = stage.element.firstChild;
    await stage.render(app(page('a')));
    await stage.render(app(page('b')));
    expect(stage.element.firstChild).toBe(paragraph);
    expect([...new Set(seen)]).toMatchObject([
      { id: 'a', disposals: 1, mounted: 0 },
      { id: 'b', disposals: 0, mounted: 1 },
    ]);
  });

  test.runIf(Activity)('a hidden component keeps the old scope until it has been given the new one', async () => {
    const { page, Service } = fixture();
    const blocker = gate();
    let blocked = false;
    let given;
    function Hidden() {
      if (blocked) throw blocker.promise;
      given = useService(Service);
      return null;
    }
    const ui = (id) =>
      app(
        page(
          id,
          <Activity mode="hidden">
            <Suspense>
              <Hidden />
            </Suspense>
          </Activity>,
        ),
      );
    const stage = createStage();
    await stage.render(ui('a'));
    const first = given;
    blocked = true;
    await stage.render(ui('b'));
    expect(first).toMatchObject({ id: 'a', disposals: 0 });
    await stage.run(() => ((blocked = false), blocker.resolve()));
    await vi.waitFor(() => expect(first.disposals).toBe(1));
    expect(given).toMatchObject({ id: 'b', disposals: 0 });
  });

  test("the scopes below rebuild when a provider's modules or container change", async () => {
    const { Service, Page, module, seen } = fixture();
    const withId = defineModule('id', ({ bind }, id) => void bind(Id).toValue(id));
    const container = new Container();
    container.bind(Id).toConstantValue('from container');
    const stage = createStage();
    const below = (
      <Scope modules={[module]}>
        <Page />
      </Scope>
    );
    await stage.render(<ContainerProvider modules={[withId.with('one')]}>{below}</ContainerProvider>);
    await stage.render(<ContainerProvider modules={[withId.with('two')]}>{below}</ContainerProvider>);
    await stage.render(<ContainerProvider container={container}>{below}</ContainerProvider>);
    expect(seen[0]).toBeInstanceOf(Service);
    expect([...new Set(seen)].map(({ id, disposals }) => [id, disposals])).toEqual([
      ['one', 1],
      ['two', 1],
      ['from container', 0],
    ]);
  });

  test('identical siblings keep their own instances when they are reordered or joined', async () => {
    const { Service, module } = fixture();
    const Row = ({ name }) => `${name}${useService(Service).serial} `;
    const ui = (...names) =>
      app(
        names.map((name) => (
          <Scope key={name} modules={[module]} values={[provide(Id, 1)]}>
            <Row name={name} />
          </Scope>
        )),
      );
    const stage = createStage();
    await stage.render(ui('a', 'b'));
    expect(stage.text()).toBe('a1 b2 ');
    await stage.render(ui('c', 'b', 'a'));
    expect(stage.text()).toBe('c3 b2 a1 ');
  });

  test('onMount runs after commit, dependencies first, before the passive effects below', async () => {
    const events = [];
    const logging = (name) =>
      class {
        onMount() {
          events.push(`${name} on ${stage.text()}`);
          return () => events.push(`${name} off`);
        }
      };
    const [Store, Repository, Model] = ['store', 'repository', 'model'].map(logging);
    const root = defineModule('root', ({ bind }) => void bind(Store).toSelf());
    const page = defineModule('page', ({ bind }) => {
      bind(Model).toSelf([Repository]).transient();
      bind(Repository).toSelf([Store]);
    });
    const Leaf = () => (useEffect(() => void events.push('effect'), []), 'screen');
    const Page = () => (useService(Model), (<Leaf />));
    const stage = createStage();
    await stage.render(
      <ContainerProvider modules={[root]}>
        <Scope modules={[page]}>
          <Page />
        </Scope>
      </ContainerProvider>,
    );
    expect(events.slice(0, 4)).toEqual(['store on screen', 'repository on screen', 'model on screen', 'effect']);
    events.length = 0;
    await stage.unmount();
    expect(events).toEqual(['model off', 'repository off', 'store off']);
  });

  test('a service built later mounts at the next commit, or at once outside render', async () => {
    const { Service, page, instances } = fixture('transient');
    const mountedInRender = [];
    let scope;
    function Page({ more }) {
      scope = useScope();
      const create = useFactory(Service);
      const product = useMemo(() => more && create(), [more, create]);
      if (product) mountedInRender.push(product.mounts);
      return null;
    }
    const stage = createStage();
    await stage.render(app(page('a', <Page />)));
    await stage.render(app(page('a', <Page more />)));
    // Only React's internals tell that it is rendering.
    expect(new Set(mountedInRender)).toEqual(new Set([0]));
    expect(instances.at(-1).mounted).toBe(1);
    expect(scope.get(Service).mounted).toBe(1);
    await stage.render(app(null));
    for (const instance of instances) expect(instance).toMatchObject({ mounted: 0, disposals: 1 });
  });

  test('a borrowed scope is mounted while it is shown, and never disposed', async () => {
    const { module, Service, Page } = fixture();
    const root = createRootScope({ modules: [module], values: [provide(Id, 'a')] });
    const service = root.get(Service);
    expect(service.mounts).toBe(0);
    const stage = createStage();
    await stage.render(
      <ContainerProvider scope={root}>
        <Page />
      </ContainerProvider>,
    );
    expect(service.mounted).toBe(1);
    await stage.unmount();
    expect([root.disposed, service.mounted, service.disposals]).toEqual([false, 0, 0]);
  });

  test('what an abandoned render built is never mounted, and is disposed by the next change of that scope', async () => {
    const { Service, Page, page, instances } = fixture();
    const shared = probe();
    const root = defineModule('root', ({ bind }) => void bind(shared.Service).toSelf());
    const never = gate().promise;
    function Stuck() {
      useService(Service);
      useService(shared.Service);
      throw never;
    }
    const ui = (children) => (
      <ContainerProvider modules={[root]}>
        <Suspense>{children}</Suspense>
      </ContainerProvider>
    );
    const stage = createStage();
    await stage.render(ui(page('a')));
    await stage.transition(ui(page('b', <Stuck />)));
    await stage.render(ui(page('a', <Page />)));
    await stage.render(ui(page('a', <Page />)));
    const abandoned = instances.filter(({ id }) => id === 'b');
    expect(abandoned).not.toEqual([]);
    expect(instances[0]).toMatchObject({ id: 'a', disposals: 0, mounted: 1 });
    await stage.render(ui(page('c', <Page />)));
    expect(abandoned.filter(({ disposals }) => disposals !== 1)).toEqual([]);
    expect([...abandoned, ...shared.instances].filter(({ mounts }) => mounts)).toEqual([]);
  });

  test('after unmounting, services can be garbage collected while the root lives on', async () => {
    const references = [];
    class Model {
      constructor() {
        references.push(new WeakRef(this));
      }
      dispose() {}
    }
    const module = defineModule('row', ({ bind }) => void bind(Model).toSelf());
    const Row = () => (useService(Model), useInstance(Model), 'row');
    const stage = createStage();
    await stage.render(
      app(
        <Scope modules={[module]}>
          <Row />
        </Scope>,
      ),
    );
    await stage.render(app('empty'));
    await stage.render(app('still empty'));
    expect(references.length).toBeGreaterThan(1);
    expect(await collectUntil(() => references.every((reference) => !reference.deref()))).toBe(true);
  });

  test("a failing disposer or onMount goes to the provider's latest onError, and stops nothing else", async () => {
    const { Service, module, instances } = fixture();
    class Faulty {
      onMount() {
        throw new Error('mount');
      }
      dispose() {
        throw new Error('dispose');
      }
    }
    const faulty = defineModule('faulty', ({ bind }) => void bind(Faulty).toSelf([Service]));
    const Page = () => (useService(Faulty), 'page');
    const [first, latest] = [vi.fn(), vi.fn()];
    const scope = (
      <Scope modules={[module, faulty]} values={[provide(Id, 'a')]}>
        <Page />
      </Scope>
    );
    const stage = createStage();
    await stage.render(<ContainerProvider onError={first}>{scope}</ContainerProvider>);
    expect(first.mock.calls[0][0].message).toBe('mount');
    await stage.render(<ContainerProvider onError={latest} />);
    await sleep();
    expect(latest.mock.calls).toMatchObject([[{ errors: [{ message: 'dispose' }] }]]);
    expect(instances).toMatchObject([{ disposals: 1 }]);
  });
});
