import { lazy, startTransition, Suspense, useEffect, useLayoutEffect, useState } from 'react';
import {
  abortSignal,
  ContainerProvider,
  defineModule,
  provide,
  provideLive,
  Scope,
  token,
  useInstance,
  useService,
} from 'scopewell';
import { expect, test, vi } from 'vitest';
import { probe } from '../../support/probe.js';
import { Boundary, createStage, inEveryMode } from '../../support/stage.js';
import { collectUntil, gate, sleep } from '../../support/time.js';

// How a retry finds what an earlier attempt at the same render had started, and only that.

const [Id, Loaded] = [token('Id'), token('Loaded')];

function fixture(lifetime = 'scoped') {
  const life = probe();
  const modules = [
    defineModule('page', ({ bind }) => void bind(Loaded).toAsync(life.load, [Id, abortSignal()])[lifetime]()),
  ];
  const page = (id, children, props?) => (
    <Scope modules={modules} values={[provide(Id, id)]} {...props}>
      {children}
    </Scope>
  );
  /** Finishes loads as they come, until there have been `count`. */
  async function finishLoads(stage, count) {
    for (let index = 0; index < count; index++) {
      await vi.waitFor(() => expect(life.loads[index]).toBeDefined(), 10_000);
      await stage.run(() => life.loads[index].finish());
    }
  }
  return { ...life, modules, page, finishLoads };
}

const Show = () => <p>{useService(Loaded).id}</p>;
const app = (children, fallback = 'wait') => (
  <ContainerProvider>
    <Boundary>
      <Suspense fallback={fallback}>{children}</Suspense>
    </Boundary>
  </ContainerProvider>
);

inEveryMode((createStageInMode) => {
  test("a component's own error after a load does not repeat the load", async () => {
    const { page, loads, finishLoads } = fixture();
    function Broken() {
      useService(Loaded);
      throw Object.assign(new Error('own'), { code: 'own' });
    }
    const Page = () => page('a', <Broken />);
    const stage = createStageInMode();
    await stage.render(app(<Page />));
    await finishLoads(stage, 1);
    await stage.shows('failed:own');
    expect(loads).toHaveLength(1);
  });

  test('two identical async hooks in one component never commit one instance', async () => {
    const { page, loads, finishLoads } = fixture('transient');
    const committed = new Set();
    function Pair() {
      const text = useService(Loaded) === useService(Loaded) ? 'one' : 'two';
      useLayoutEffect(() => void committed.add(text));
      return text;
    }
    const stage = createStageInMode();
    await stage.render(app(page('a', <Pair />)));
    await finishLoads(stage, 2);
    await stage.shows('two');
    expect([[...committed], loads.length]).toEqual([['two'], 2]);
  });

  test('sixty identical siblings with a fallback each load once, side by side', async () => {
    const { modules, loads, mounted } = fixture();
    const rows = Array.from({ length: 60 }, (_, key) => (
      <Scope key={key} modules={modules} values={[provide(Id, '.')]} fallback="w">
        <Show />
      </Scope>
    ));
    const stage = createStageInMode();
    await stage.render(app(rows));
    expect(loads).toHaveLength(60);
    await stage.run(() => loads.forEach((load) => load.finish()));
    await stage.shows('.'.repeat(60));
    expect(mounted()).toHaveLength(60);
  });

  test('a transition that changes the scope over two async transients shows no fallback', async () => {
    const { page, loads, finishLoads } = fixture('transient');
    const shown = vi.fn();
    const Fallback = () => (useLayoutEffect(() => void shown(), []), 'wait');
    const ui = (id) =>
      app(
        page(
          id,
          <>
            <Show />
            <Show />
          </>,
        ),
        <Fallback />,
      );
    const stage = createStageInMode();
    await stage.render(ui('a'));
    await finishLoads(stage, 2);
    await stage.shows('aa');
    shown.mockClear();
    await stage.transition(ui('b'));
    await finishLoads(stage, 4);
    await stage.shows('bb');
    expect([shown.mock.calls.length, loads.length]).toEqual([0, 4]);
  });

  test('onMount of an async instance gets the live value of the render that committed', async () => {
    const Report = token('Report');
    const load = gate();
    const create = (report) => load.promise.then(() => ({ onMount: () => report.getSnapshot()('mounted') }));
    const module = defineModule('app', ({ bind }) => void bind(Loaded).toAsync(create, [Report]).given(Report));
    function Page() {
      const [text, setText] = useState('idle');
      useInstance(Loaded, [provideLive(Report, setText)]);
      return text;
    }
    const stage = createStageInMode();
    await stage.render(
      app(
        <Scope modules={[module]}>
          <Page />
        </Scope>,
      ),
    );
    await stage.run(load.resolve);
    await stage.shows('mounted');
  });
});

test('a transition that urgent renders interrupt keeps its load through garbage collections', async () => {
  const { page, loads, finishLoads } = fixture();
  const set = {};
  function App() {
    const [id, setId] = useState('a');
    const [tick, setTick] = useState(0);
    useEffect(() => void Object.assign(set, { setId, setTick }), []);
    return app(
      page(
        id,
        <>
          <Show />
          {tick}
        </>,
      ),
    );
  }
  const stage = createStage();
  await stage.render(<App />);
  await finishLoads(stage, 1);
  await stage.shows('a0');
  await stage.run(() => startTransition(() => set.setId('b')));
  for (const tick of [1, 2, 3]) await stage.run(() => set.setTick(tick));
  await collectUntil(() => false, 2200);
  await finishLoads(stage, 2);
  await stage.shows('b3');
  expect(loads).toHaveLength(2);
});

test('a finished load outlasts a slow lazy chunk below it', async () => {
  const { page, loads, finishLoads } = fixture();
  const chunk = gate();
  const Lazy = lazy(() => chunk.promise);
  const Page = () => <Lazy id={useService(Loaded).id} />;
  const stage = createStage();
  await stage.render(app(page('a', <Page />)));
  await finishLoads(stage, 1);
  await collectUntil(() => false, 2200);
  chunk.resolve({ default: ({ id }) => id });
  await stage.shows('a');
  expect(loads).toHaveLength(1);
});

test.each([0, 500])(
  'one click, %i ms after the error, also repeats a failed load that no render has thrown',
  async (delay) => {
    let isDown = true;
    const [First, Second] = [token('First'), token('Second')];
    const module = defineModule('flaky', ({ bind }) => {
      for (const id of [First, Second])
        bind(id).toAsync(() => (isDown ? sleep(20).then(() => Promise.reject(new Error('down'))) : sleep(0)), []);
    });
    const Early = () => (useService(Second), null);
    const Both = () => (useService(First), useService(Second), 'shown');
    const page = (children) => (
      <ContainerProvider modules={[module]}>
        <Boundary>
          <Suspense fallback="wait">{children}</Suspense>
        </Boundary>
      </ContainerProvider>
    );
    const stage = createStage();
    await stage.render(page(<Early />));
    await stage.render(page(<Both />));
    await stage.shows('failed:CONSTRUCTION');
    await sleep(delay);
    isDown = false;
    await stage.run(() => stage.element.querySelector('button').click());
    await stage.shows('shown');
  },
);

test('earlier failures do not keep a later visit from trying again', async () => {
  const { page, loads } = fixture();
  const widgets = (...ids) => (
    <ContainerProvider>
      {ids.map((id) => (
        <Boundary key={id}>
          <Suspense fallback="">{page(id, <Show />)}</Suspense>
        </Boundary>
      ))}
    </ContainerProvider>
  );
  const stage = createStage();
  for (const ids of [['a', 'b', 'c', 'd'], ['e']]) {
    await stage.render(widgets(...ids));
    await stage.run(() => loads.forEach((load) => load.fail(new Error('offline'))));
    await stage.shows('failed:CONSTRUCTION'.repeat(ids.length));
    await stage.render(widgets());
    await sleep(1100);
  }
  await stage.render(widgets('e'));
  await stage.run(() => loads[5].finish());
  await stage.shows('e');
});

test("one React root does not take over another's unfinished provider", async () => {
  const api = vi.fn().mockReturnValueOnce(gate().promise).mockResolvedValueOnce({ id: 'second' });
  const module = defineModule('app', ({ bind }) => void bind(Loaded).toAsync(api));
  const App = () => (
    <Suspense fallback="wait">
      <ContainerProvider modules={[module]}>
        <Show />
      </ContainerProvider>
    </Suspense>
  );
  const [first, second] = [createStage(), createStage()];
  await first.render(<App />);
  await first.unmount();
  await second.render(<App />);
  await second.shows('second');
});
