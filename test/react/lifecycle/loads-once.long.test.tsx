import { lazy, Suspense } from 'react';
import {
  abortSignal,
  ContainerProvider,
  defineModule,
  provide,
  retryServices,
  Scope,
  token,
  useInstance,
  useService,
} from 'scopewell';
import { expect, test, vi } from 'vitest';
import { probe } from '../../support/probe.js';
import { Boundary, inEveryMode } from '../../support/stage.js';
import { collectUntil, gate, sleep } from '../../support/time.js';

const Id = token('Id');

function fixture(lifetime = 'scoped') {
  const life = probe();
  const Loaded = token('Loaded');
  const module = defineModule(
    'page',
    ({ bind }) => void bind(Loaded).toAsync(life.load, [Id, abortSignal()])[lifetime](),
  );
  const Page = () => <p>{useService(Loaded).id}</p>;
  const page = (id, { key, ...props } = {}) => (
    <Scope key={key} modules={[module]} values={[provide(Id, id)]} {...props}>
      {props.children ?? <Page />}
    </Scope>
  );
  return { ...life, Loaded, module, Page, page };
}

const waiting = (children) => <Suspense fallback="wait">{children}</Suspense>;
const app = (children) => <ContainerProvider>{children}</ContainerProvider>;

const layouts = {
  'inside the scope': ({ page }, id) => app(<Boundary>{page(id, { fallback: 'wait' })}</Boundary>),
  'above the scope': ({ page }, id) => app(<Boundary>{waiting(page(id))}</Boundary>),
  'above the provider': ({ page }, id) => <Boundary>{waiting(app(page(id)))}</Boundary>,
  'above the error boundary': ({ page }, id) => app(waiting(<Boundary>{page(id)}</Boundary>)),
};

inEveryMode((createStage) => {
  for (const [place, layout] of Object.entries(layouts)) {
    for (const lifetime of ['scoped', 'transient']) {
      test(`an async ${lifetime} service loads once, with the Suspense boundary ${place}`, async () => {
        const life = fixture(lifetime);
        // Made anew by each retry, as the elements of a component below the boundary are.
        const App = () => layout(life, 'a');
        const stage = createStage();
        await stage.render(<App />);
        await stage.shows('wait');
        await stage.run(() => life.loads[0].finish());
        await stage.shows('a');
        expect(life.loads).toHaveLength(1);
        await vi.waitFor(() => expect(life.instances).toMatchObject([{ mounted: 1, disposals: 0 }]));
        await stage.unmount();
        expect(life.instances).toMatchObject([{ mounted: 0, disposals: 1 }]);
      });

      test(`a failed ${lifetime} load shows, is not repeated, and recovers on retry, with the boundary ${place}`, async () => {
        const life = fixture(lifetime);
        const stage = createStage();
        await stage.render(layout(life, 'a'));
        await stage.run(() => life.loads[0].fail(new Error('offline')));
        await stage.shows('failed:CONSTRUCTION');
        await sleep(50);
        expect(life.loads).toHaveLength(1);
        await stage.run(() => stage.element.querySelector('button').click());
        await stage.run(() => life.loads[1].finish());
        await stage.shows('a');
        expect(life.loads).toHaveLength(2);
      });
    }
  }

  test('a later visit tries a failed load again without retryServices', async () => {
    const { module, Page, loads } = fixture('singleton');
    const ui = (children) => (
      <ContainerProvider modules={[module]} values={[provide(Id, 'a')]}>
        {children}
      </ContainerProvider>
    );
    const visit = <Boundary>{waiting(<Page />)}</Boundary>;
    const stage = createStage();
    await stage.render(ui(visit));
    await stage.run(() => loads[0].fail(new Error('offline')));
    await stage.shows('failed:CONSTRUCTION');
    await stage.render(ui('elsewhere'));
    await sleep(1100);
    await stage.render(ui(visit));
    await stage.run(() => loads[1].finish());
    await stage.shows('a');
  });

  test('a transition that suspends and is given up leaves the page its live instance', async () => {
    const { page, loads, instances } = fixture();
    const ui = (id) => app(waiting(page(id)));
    const stage = createStage();
    await stage.render(ui('a'));
    await stage.run(() => loads[0].finish());
    await stage.shows('a');
    await stage.transition(ui('b'));
    expect(stage.text()).toBe('a');
    await stage.render(ui('a'));
    await stage.run(() => loads[1].finish());
    expect(stage.text()).toBe('a');
    expect(instances).toMatchObject([
      { mounted: 1, disposals: 0 },
      { id: 'b', mounts: 0 },
    ]);
    await stage.unmount();
    expect(instances).toMatchObject([{ disposals: 1 }, { disposals: 1 }]);
  });

  test('a slow transition keeps its scope through garbage collections', async () => {
    const { page, loads } = fixture();
    const stage = createStage();
    await stage.render(app(waiting('before')));
    await stage.transition(
      app(
        waiting(
          <>
            {page('a')}
            {page('b')}
          </>,
        ),
      ),
    );
    await vi.waitFor(() => expect(loads).toHaveLength(2));
    await stage.run(() => loads[0].finish());
    await collectUntil(() => false, 1300);
    await stage.run(() => loads[1].finish());
    await stage.shows('ab');
    expect(loads.map(({ signal }) => signal.aborted)).toEqual([false, false]);
  });

  for (const [how, props] of [
    ['render', { fallback: 'wait' }],
    ['render', {}],
    ['transition', {}],
  ]) {
    test(`of ten ids (${how}, ${props.fallback ? 'own' : 'outer'} boundary) the last wins and the rest are aborted`, async () => {
      const { page, loads, instances } = fixture();
      const ui = (id) => app(waiting(page(id, props)));
      const stage = createStage();
      await stage.render(ui(0));
      await stage.run(() => loads[0].finish());
      await stage.shows('0');
      for (let id = 1; id <= 10; id++) await stage[how](ui(id));
      expect(loads.map(({ id }) => id)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
      expect(instances[0].disposals).toBe(0);
      await stage.run(() => loads[10].finish());
      await stage.shows('10');
      await vi.waitFor(() => expect(loads.filter(({ signal }) => !signal.aborted)).toEqual([loads[10]]));
      await stage.run(() => loads.slice(1, 10).forEach((load) => load.finish()));
      expect(instances.filter(({ disposals }) => disposals !== 1)).toMatchObject([{ id: 10, disposals: 0 }]);
      expect(instances.filter(({ mounts }) => mounts).map(({ id }) => id)).toEqual([0, 10]);
    });
  }

  test('ids that were overtaken before the first commit are aborted by it', async () => {
    const { page, loads } = fixture();
    const stage = createStage();
    for (let id = 0; id < 10; id++) await stage.render(app(waiting(page(id))));
    await stage.run(() => loads[9].finish());
    await stage.shows('9');
    expect(loads.filter(({ signal }) => !signal.aborted)).toEqual([loads[9]]);
  });

  for (const [name, arrange] of [
    ['one boundary', (rows) => waiting(rows)],
    [
      'a boundary above each',
      (rows) =>
        rows.map((row) => (
          <Suspense key={row.key} fallback="wait">
            {row}
          </Suspense>
        )),
    ],
  ]) {
    test(`identical async siblings with ${name} each get their own instance`, async () => {
      const { page, loads, Loaded, mounted } = fixture();
      const Row = () => <p>{useService(Loaded).serial}</p>;
      const stage = createStage();
      await stage.render(app(arrange([1, 2, 3].map((key) => page('same', { key, children: <Row /> })))));
      for (let index = 0; index < 3; index++) {
        await vi.waitFor(() => expect(loads[index]).toBeDefined(), 3000);
        await stage.run(() => loads[index].finish());
      }
      await vi.waitFor(() => expect(stage.text().split('').sort().join('')).toBe('123'), 3000);
      expect([loads.length, mounted().length]).toEqual([3, 3]);
    });
  }

  test('a lazy component below an async service does not make it load again', async () => {
    const { page, loads, Loaded } = fixture();
    const chunk = gate();
    const Lazy = lazy(() => chunk.promise);
    const Page = () => <Lazy id={useService(Loaded).id} />;
    const stage = createStage();
    await stage.render(app(waiting(page('a', { children: <Page /> }))));
    await stage.run(() => loads[0].finish());
    await stage.run(() => chunk.resolve({ default: ({ id }) => id }));
    await stage.shows('a');
    expect(loads).toHaveLength(1);
  });

  test("a scope that is given a component's private instance finds its load again", async () => {
    class Owner {}
    const module = defineModule('owner', ({ bind }) => void bind(Owner).toSelf());
    const Done = ({ id }) => (useService(id), 'done');
    const life = fixture();
    const Parent = () => life.page(useInstance(Owner), { children: <Done id={life.Loaded} /> });
    const stage = createStage();
    await stage.render(<ContainerProvider modules={[module]}>{waiting(<Parent />)}</ContainerProvider>);
    await stage.run(() => life.loads[0].finish());
    await stage.shows('done');
    expect(life.loads).toHaveLength(1);
  });
});

test('retryServices ignores errors that are not ours', () => {
  for (const error of [new Error('other'), undefined, 'text', null]) expect(() => retryServices(error)).not.toThrow();
});
