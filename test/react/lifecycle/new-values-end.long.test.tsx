import { startTransition, Suspense, useEffect, useId, useLayoutEffect, useReducer, useRef, useState } from 'react';
import {
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  provideLive,
  Scope,
  token,
  useInstance,
  useService,
} from 'scopewell';
import { expect, test, vi } from 'vitest';
import { app, Loaded, Own, selfLoading, Slow, times, usePromise, Value } from '../../support/pages.js';
import { Boundary, inEveryMode, isProduction } from '../../support/stage.js';
import { gate, sleep } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks, react/refs -- each case brings its own hook

// Values and keys that are new in each retry, so that no retry can take back what the one before had started.

let serial = 0;
const kinds = {
  callback: () => () => {},
  'class instance': () => new Map(),
  'nested object': () => ({ filter: { tags: [] } }),
  number: () => serial++,
  symbol: () => Symbol('new'),
  'id from useId': () => useId(),
  'state object': () => useState(() => new Set())[0],
  ref: () => useRef(null),
};

const Show = () => (useService(Loaded), 'shown');

function expectWarning(stage, pattern) {
  expect(stage.logged.splice(0)).toEqual(isProduction ? [] : [expect.stringMatching(pattern)]);
}

inEveryMode((createStage, { acting }) => {
  /** Under act() React does no work until the call ends, so time has to pass in steps. */
  async function shows(stage, text) {
    for (let step = 0; acting && step < 2000 && stage.text() !== text; step++) await stage.during(() => sleep(10));
    await stage.shows(text);
  }

  for (const [kind, useValue] of Object.entries(kinds)) {
    test(`a scope with a new ${kind} in each retry shows, with the value of the render that committed`, async () => {
      const { module, started, mounted } = selfLoading();
      let committed;
      function Page() {
        const value = useValue();
        useLayoutEffect(() => void (committed = value));
        return (
          <Scope modules={[module]} values={[provide(Value, value)]}>
            <Show />
          </Scope>
        );
      }
      const stage = createStage();
      await stage.render(app(<Page />));
      await shows(stage, 'shown');
      expect(started.length).toBeLessThanOrEqual(8);
      expect(mounted()).toHaveLength(1);
      expect(mounted()[0].id).toBe(committed);
      expectWarning(stage, /"page".*the value Value is a new one/);
    });
  }

  const layouts = {
    'an inline module': ({ bindAll }) => (
      <Scope modules={[defineModule('inline', bindAll)]} values={[provide(Value, 1)]}>
        <Show />
      </Scope>
    ),
    'a key': ({ module }) => (
      <Scope key={kinds.number()} modules={[module]} values={[provide(Value, 1)]}>
        <Show />
      </Scope>
    ),
    'a provider': ({ module }) => (
      <ContainerProvider modules={[module]} values={[provide(Value, () => {})]}>
        <Show />
      </ContainerProvider>
    ),
    'a lent scope': ({ module }) => (
      <ContainerProvider scope={createRootScope({ modules: [module], values: [provide(Value, 1)] })}>
        <Show />
      </ContainerProvider>
    ),
    'a scope above the one that loads': ({ module }) => (
      <Scope values={[provide(Value, () => {})]}>
        <Scope modules={[module]}>
          <Show />
        </Scope>
      </Scope>
    ),
    'two scopes, one inside the other': ({ module }) => (
      <Scope values={[provide(Own, () => {})]}>
        <Scope modules={[module]} values={[provide(Value, () => {})]}>
          <Show />
        </Scope>
      </Scope>
    ),
    "a scope that waits for a service's own promise": ({ module, Reader }) => (
      <Scope modules={[module]} values={[provide(Value, () => {})]}>
        <Reader />
      </Scope>
    ),
  };
  for (const [name, layout] of Object.entries(layouts)) {
    test(`${name} does not loop`, async () => {
      const life = selfLoading(100);
      const Reader = () => (usePromise(useService(life.Model).promise), 'shown');
      const Page = () => layout({ ...life, Reader });
      const stage = createStage();
      await stage.render(app(<Page />));
      await shows(stage, 'shown');
      expect(life.started.length).toBeLessThanOrEqual(8);
      expect(stage.logged.splice(0).some((message) => message.includes('is a new one each time'))).toBe(!isProduction);
    });
  }

  test("a scope that waits for a service's own promise, around a load with its own boundary, does not loop", async () => {
    const responses = [];
    const request = () => (responses[responses.length] = gate()).promise;
    const module = defineModule('page', ({ bind }) => {
      bind(Loaded).toAsync(request);
      bind(Own).toResultOf(() => ({ promise: request() }));
    });
    const Reader = () => (usePromise(useService(Own).promise), '!');
    const Page = () => (
      <Scope modules={[module]} values={[provide(Value, () => {})]}>
        <Suspense>
          <Show />
        </Suspense>
        <Reader />
      </Scope>
    );
    const stage = createStage();
    await stage.render(app(<Page />));
    let rounds = 0;
    while (stage.text() !== 'shown!') {
      if (responses.length) expect(++rounds).toBeLessThanOrEqual(12);
      // The foreign promise ends first, so React never answers the end of the load.
      for (const { resolve } of responses.splice(0).reverse()) await stage.during(() => (resolve(), sleep(5)));
      await stage.during(() => sleep(5));
    }
    expectWarning(stage, /the value Value/);
  });

  // React 19.3 can retry sibling boundaries in turn until a load settles, which inside act() is never.
  test.skipIf(acting)(
    'rows that loop at different speeds get one warning, which names the scope and the value',
    async () => {
      const [Delay, Waiting] = [token('Delay'), token('Waiting')];
      const module = defineModule('widget', ({ bind }) => {
        bind(Waiting).toResultOf((delay) => ({ promise: sleep(delay) }), [Delay]);
      });
      const Widget = () => (usePromise(useService(Waiting).promise), '.');
      const Card = ({ delay }) => (
        <Scope modules={[module]} values={[provide(Delay, delay), provide(Value, () => {})]}>
          <Widget />
        </Scope>
      );
      const stage = createStage();
      await stage.render(
        app(
          [20, 100, 300].map((delay) => (
            <Suspense key={delay}>
              <Card delay={delay} />
            </Suspense>
          )),
        ),
      );
      await shows(stage, '...');
      expectWarning(stage, /The scope "widget".*the value Value/);
    },
  );

  for (const hasOwnBoundary of acting ? [false] : [false, true]) {
    test(`rows with a callback each show their own (a boundary each: ${hasOwnBoundary})`, async () => {
      const { module, started } = selfLoading();
      const Name = () => useService(Loaded).id();
      const Row = ({ id }) => (
        <Scope modules={[module]} values={[provide(Value, () => id)]}>
          <Name />
        </Scope>
      );
      const row = (id) => <Row key={id} id={id} />;
      const stage = createStage();
      await stage.render(app(times(4, (id) => (hasOwnBoundary ? <Suspense key={id}>{row(id)}</Suspense> : row(id)))));
      await shows(stage, '0123');
      expect(started.length).toBeLessThanOrEqual(32);
      expectWarning(stage, /the value Value/);
    });
  }

  async function expectError(stage, how, ui, pattern) {
    const boundary = { current: null };
    await stage[how](ui(boundary));
    await shows(stage, 'failed:INVALID');
    expect(boundary.current.state.error.message).toMatch(pattern);
  }

  test.each([
    ['callback', /Own cannot finish loading.*the value Value.*callback\(\)/],
    ['ref', /Own cannot finish loading.*the value Value.*equals/],
    ['number', /the value Value is a new one/],
  ])('a hook with a new %s in each retry ends in an error, and commits nothing', async (kind, pattern) => {
    const { module, started, instances } = selfLoading(1);
    const Page = () => (useInstance(Own, [provide(Value, kinds[kind]())]), 'shown');
    const ui = (ref) =>
      app(
        <Boundary ref={ref}>
          <Page />
        </Boundary>,
        [module],
      );
    await expectError(createStage(), 'render', ui, pattern);
    expect(started.length).toBeLessThanOrEqual(60);
    expect(instances.filter(({ mounts }) => mounts)).toEqual([]);
  });

  test('so does one with a new key, and after retryServices a stable one loads', async () => {
    const { module } = selfLoading(1);
    let isStable = false;
    const Row = () => (useInstance(Own, [provide(Value, 1)]), 'shown');
    const Page = () => <Row key={isStable ? 0 : kinds.number()} />;
    const ui = (ref) =>
      app(
        <Boundary ref={ref}>
          <Page />
        </Boundary>,
        [module],
      );
    const stage = createStage();
    await expectError(stage, 'render', ui, /Own cannot finish loading.*a key/);
    isStable = true;
    await stage.run(() => stage.element.querySelector('button').click());
    await shows(stage, 'shown');
  });

  test('a hook with a live value that is new in each retry shows, though its load reads that', async () => {
    const load = vi.fn((live) => sleep(1).then(() => live.getSnapshot()));
    const module = defineModule('page', ({ bind }) => void bind(Own).toAsync(load, [Value]).given(Value));
    const Page = () => (useInstance(Own, [provideLive(Value, new Map())]), 'shown');
    const stage = createStage();
    await stage.render(app(<Page />, [module]));
    await shows(stage, 'shown');
    expect(load.mock.calls.length).toBeLessThanOrEqual(8);
  });

  test('a mounted scope ends in an error', async () => {
    const { module } = selfLoading(1);
    const Page = ({ isLoading }) => (
      <Scope modules={[module]} values={[provide(Value, () => {})]}>
        {isLoading && <Show />}
      </Scope>
    );
    const ui = (ref, isLoading = true) =>
      app(
        <Boundary ref={ref}>
          <Page isLoading={isLoading} />
        </Boundary>,
      );
    const stage = createStage();
    await stage.render(ui(undefined, false));
    await expectError(stage, 'transition', ui, /"page" cannot finish loading.*the value Value/);
  });

  test('so does one whose value comes from a reducer that React runs again in each retry', async () => {
    const { module } = selfLoading(1);
    const controls = {};
    function Page() {
      const [selection, select] = useReducer(() => ({ ids: new Set(), serial: serial++ }), undefined);
      useLayoutEffect(() => void (controls.select = select), []);
      return (
        <Scope modules={[module]} values={[provide(Value, selection)]}>
          {selection && <Show />}
        </Scope>
      );
    }
    const stage = createStage();
    await stage.render(
      app(
        <Boundary>
          <Page />
        </Boundary>,
      ),
    );
    await stage.run(() => startTransition(controls.select));
    await shows(stage, 'failed:INVALID');
  });

  // It never ends, and so might act().
  test.skipIf(isProduction || acting)('a hook that waits for a foreign promise is named in development', async () => {
    const { module, Model } = selfLoading(5);
    function Page() {
      throw useInstance(Model, [provide(Value, () => {})]).promise;
    }
    const stage = createStage();
    await stage.render(app(<Page />, [module]));
    while (!stage.logged.length) await sleep(10);
    await stage.render(null);
    await stage.during(() => sleep(20));
    expectWarning(stage, /Model was opened again by each retry.*the value Value/);
  });

  test('a stable row does not keep alive the loop of one that has taken its position', async () => {
    const { module, Model } = selfLoading(10);
    const Body = () => (usePromise(useService(Model).promise), '.');
    const Row = ({ value }) => (
      <Scope modules={[module]} values={[provide(Value, value ?? kinds.number())]}>
        <Body />
      </Scope>
    );
    const never = new Promise(() => {});
    const Blocker = () => usePromise(never);
    const stage = createStage();
    await stage.render(app([<Row key="stable" value={1} />, <Blocker key="blocker" />]));
    await stage.render(app([<Row key="new" />, <Row key="stable" value={1} />]));
    await shows(stage, '..');
    expectWarning(stage, /the value Value/);
  });

  test('a loop is not held against a later visit with a stable value', async () => {
    const { module } = selfLoading();
    const shown = vi.fn();
    const Fallback = () => (useLayoutEffect(() => void shown(), []), 'wait');
    const Page = ({ value = () => {} }) => (
      <Scope modules={[module]} values={[provide(Value, value)]}>
        <Show />
      </Scope>
    );
    const stage = createStage();
    await stage.render(app(<Page />));
    await shows(stage, 'shown');
    await stage.render(app('between', [], <Fallback />));
    await stage.transition(app(<Page value={vi.fn()} />, [], <Fallback />));
    await shows(stage, 'shown');
    expect(shown).not.toHaveBeenCalled();
    stage.logged.length = 0;
  });

  test('a live ref is the one that React attaches, and costs one load', async () => {
    const { module, started, mounted } = selfLoading();
    function Page() {
      const ref = useRef(null);
      return (
        <Scope modules={[module]} values={[provideLive(Value, ref)]}>
          <p ref={ref}>
            <Show />
          </p>
        </Scope>
      );
    }
    const stage = createStage();
    await stage.render(app(<Page />));
    await shows(stage, 'shown');
    expect(mounted()[0].id.getSnapshot().current).toBe(stage.element.querySelector('p'));
    expect(started).toHaveLength(1);
  });

  test("a live value's throwing subscriber goes to onError", async () => {
    const [onError, error] = [vi.fn(), new Error('subscriber')];
    function Subscriber() {
      const live = useService(Value);
      useEffect(
        () =>
          live.subscribe(() => {
            throw error;
          }),
        [live],
      );
      return 'shown';
    }
    const stage = createStage();
    for (const id of [1, 2]) {
      await stage.render(
        <ContainerProvider onError={onError} values={[provideLive(Value, id)]}>
          <Subscriber />
        </ContainerProvider>,
      );
    }
    expect([stage.text(), onError.mock.calls]).toEqual(['shown', [[error]]]);
  });

  test('equals lets a retry recognise a value, and without it look-alikes differ', async () => {
    const { module, started, mounted } = selfLoading();
    const sameTime = (a, b) => a.getTime() === b.getTime();
    const Page = ({ entry }) => (
      <Scope modules={[module]} values={[entry()]}>
        <Show />
      </Scope>
    );
    const stage = createStage();
    await stage.render(app(<Page entry={() => provide(Value, new Date(5), { equals: sameTime })} />));
    await shows(stage, 'shown');
    expect(started).toHaveLength(1);
    for (const list of [[], []]) {
      await stage.render(app(<Page entry={() => provide(Value, list)} />));
      await vi.waitFor(() => stage.during(() => sleep(10)).then(() => expect(mounted()[0]?.id).toBe(list)), 5000);
    }
    stage.logged.length = 0;
  });

  test("a parent's first effects find slow rows that have a callback and load nothing", async () => {
    const found = [];
    const Row = ({ id }) => (
      <Scope values={[provide(Value, () => id)]}>
        <Slow />
        <i />
      </Scope>
    );
    function List() {
      useEffect(() => void found.push(stage.element.querySelectorAll('i').length), []);
      useLayoutEffect(() => void found.push(stage.element.querySelectorAll('i').length), []);
      return times(15, (id) => <Row key={id} id={id} />);
    }
    const stage = createStage();
    await stage.render(app('before'));
    await stage.transition(app(<List />));
    await stage.shows('');
    expect(new Set(found)).toEqual(new Set([15]));
  });
});
