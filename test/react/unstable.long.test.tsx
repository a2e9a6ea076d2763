import { Fragment, Suspense, useEffect, useId, useLayoutEffect, useMemo, useRef, useState } from 'react';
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
import { app, Loaded, Own, selfLoading, Slow, times, usePromise, Value } from '../support/pages.js';
import { probe } from '../support/probe.js';
import { Boundary, inEveryMode, isProduction } from '../support/stage.js';
import { sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks, react/refs -- each case brings its own hook

// Keys that are new in each retry, so that no retry can find what the one before had started.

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
    for (let step = 0; acting && step < 200 && stage.text() !== text; step++) await stage.during(() => sleep(10));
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
      expect(started.length).toBeLessThanOrEqual(5);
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
      expect(life.started.length).toBeLessThanOrEqual(5);
      expect(stage.logged.splice(0).some((message) => message.includes('is a new one each time'))).toBe(!isProduction);
    });
  }

  test('rows that loop at different speeds get one warning, which names the scope and the value', async () => {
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
  });

  for (const hasOwnBoundary of [false, true]) {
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
      expect(started.length).toBeLessThanOrEqual(20);
      expectWarning(stage, /the value Value/);
    });
  }

  for (const how of ['render', 'transition']) {
    test(`a mounted scope with a callback gets through an update (${how}), and its children keep their state`, async () => {
      const { module, started } = selfLoading();
      const Name = () => `${useState(useService(Loaded).id())[0]}${useService(Loaded).id()}`;
      const Page = ({ id }) => (
        <Scope modules={[module]} values={[provide(Value, () => id)]}>
          <Name />
        </Scope>
      );
      const stage = createStage();
      await stage.render(app(<Page id="a" />));
      await shows(stage, 'aa');
      started.length = 0;
      await stage[how](app(<Page id="b" />));
      await shows(stage, 'ab');
      expect(started.length).toBeLessThanOrEqual(5);
      stage.logged.length = 0;
    });
  }

  test('a mounted scope with a callback gets past old children that are waiting for ever', async () => {
    const { module } = selfLoading();
    const never = new Promise(() => {});
    let stall;
    function Old() {
      const [isStalled, setStalled] = useState(false);
      useEffect(() => void (stall = () => setStalled(true)), []);
      if (isStalled) usePromise(never);
      return 'old';
    }
    const Page = ({ children }) => (
      <Scope modules={[module]} values={[provide(Value, () => {})]}>
        {children}
      </Scope>
    );
    const stage = createStage();
    await stage.render(
      app(
        <Page>
          <Old />
        </Page>,
      ),
    );
    await stage.run(() => stall());
    await shows(stage, 'wait');
    await stage.render(
      app(
        <Page>
          <Show />
        </Page>,
      ),
    );
    await shows(stage, 'shown');
    stage.logged.length = 0;
  });

  /** Without React's internals, nothing tells one row's retry from another's. */
  async function failsNamingTheValue(stage, ui, module) {
    let message;
    class Catch extends Boundary {
      componentDidCatch(error) {
        ({ message } = error);
      }
    }
    await stage.render(app(<Catch>{ui}</Catch>, [module]));
    await shows(stage, 'failed:INVALID');
    expect(message).toMatch(/useInstance\(Own\).*the value Value is a new one each time.*provideLive/);
  }

  const rowValues = {
    callback: [(id) => () => id, (value) => value()],
    'class instance': [(id) => new URLSearchParams({ id }), (value) => value.get('id')],
  };
  for (const [kind, [make, idOf]] of Object.entries(rowValues)) {
    for (const layout of ['one boundary', 'a boundary each', 'one after another']) {
      test(`no effect sees another row's useInstance with a memoized ${kind} (${layout})`, async () => {
        const { module, started } = selfLoading();
        const seen = new Set();
        function Row({ id }) {
          const value = useMemo(() => make(id), [id]);
          const own = useInstance(Own, [provide(Value, value)]);
          useLayoutEffect(() => void seen.add(id + idOf(own.id)), [id, own]);
          return idOf(own.id);
        }
        const Around = layout === 'one boundary' ? Fragment : Suspense;
        const rows = ['a', 'b', 'c'].map((id) => (
          <Around key={id}>
            <Row id={id} />
          </Around>
        ));
        const stage = createStage();
        if (hidesInternals) {
          await failsNamingTheValue(stage, rows, module);
          expect([...seen]).toEqual([]);
          return;
        }
        for (let count = layout === 'one after another' ? 1 : 3; count <= 3; count++) {
          await stage.render(app(rows.slice(0, count), [module]));
          await stage.during(() => sleep(20));
        }
        await shows(stage, 'abc');
        expect(seen).toEqual(new Set(['aa', 'bb', 'cc']));
        expect(started.length).toBeLessThanOrEqual(60);
        stage.logged.length = 0;
      });
    }
  }

  for (const kind of ['callback', 'ref', 'class instance', 'number']) {
    test(`useInstance with a new ${kind} in each retry ${hidesInternals ? 'fails' : 'shows'}`, async () => {
      const { module, started, mounted } = selfLoading();
      let committed;
      function Page() {
        const value = kinds[kind]();
        useInstance(Own, [provide(Value, value)]);
        useLayoutEffect(() => void (committed = value));
        return 'shown';
      }
      const stage = createStage();
      if (hidesInternals) return failsNamingTheValue(stage, <Page />, module);
      await stage.render(app(<Page />, [module]));
      await shows(stage, 'shown');
      if (kind === 'ref')
        await vi.waitFor(() => stage.run(() => {}).then(() => expect(mounted()[0]?.id).toBe(committed)), 5000);
      expect(started.length).toBeLessThanOrEqual(5);
      expect(stage.logged.splice(0).some((message) => message.includes('the value Value'))).toBe(!isProduction);
    });
  }

  for (const [clock, read] of Object.entries({ fine: Date.now, coarse: () => Math.floor(Date.now() / 20) })) {
    for (const [wait, how] of [
      ['load', 'render'],
      ['foreign promise', 'render'],
      ['foreign promise', 'transition'],
    ]) {
      test.skipIf(hidesInternals)(`useInstance with the time of a ${clock} clock shows (${wait}, ${how})`, async () => {
        const { module, Model, started } = selfLoading(25);
        function Page() {
          const { promise } = useInstance(wait === 'load' ? Own : Model, [provide(Value, read())]);
          if (promise) usePromise(promise);
          return 'shown';
        }
        const stage = createStage();
        await stage.render(app('before', [module]));
        await stage[how](app(<Page />, [module]));
        await shows(stage, 'shown');
        expect(started.length).toBeLessThanOrEqual(40);
        stage.logged.length = 0;
      });
    }
  }

  test.skipIf(hidesInternals)('the useInstance of a row that has left a long list stands in for no other', async () => {
    let answer;
    const answered = new Promise((resolve) => (answer = resolve));
    const module = defineModule('row', ({ bind }) => {
      bind(Own)
        .toAsync((id) => answered.then(() => sleep(0)).then(() => ({ id })), [Value])
        .given(Value);
    });
    const seen = new Set();
    function Row({ id }) {
      const value = useMemo(() => () => id, [id]);
      const own = useInstance(Own, [provide(Value, value)]);
      useLayoutEffect(() => void seen.add(id + own.id()));
      return id;
    }
    const [a, b] = ['a', 'b'].map((id) => (
      <Suspense key={id}>
        <Row id={id} />
      </Suspense>
    ));
    const before = times(40, (key) => <Scope key={key} />);
    const stage = createStage();
    await stage.render(app([before, a, b], [module]));
    await stage.render(app([before, b], [module]));
    await stage.run(answer);
    await shows(stage, 'b');
    expect([...seen]).toEqual(['bb']);
    stage.logged.length = 0;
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
    await stage.during(() => sleep(1100));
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

  test('a page does not take over a load that has read another live value', async () => {
    const module = defineModule('page', ({ bind }) => {
      bind(Loaded).toAsync((live) => Promise.all([live.getSnapshot(), sleep(100)]), [Value]);
    });
    const Name = () => useService(Loaded)[0];
    const stage = createStage();
    for (const id of ['a', 'b']) {
      await stage.render(
        app(
          <Scope key={id} modules={[module]} values={[provideLive(Value, id)]}>
            <Name />
          </Scope>,
        ),
      );
    }
    await shows(stage, 'b');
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

  test('equals lets a retry recognise a value, and tells look-alikes apart', async () => {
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
      await stage.render(app(<Page entry={() => provide(Value, list, { equals: Object.is })} />));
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

  test.skipIf(acting)('an id that changes straight after each retry for an overtaken load is no loop', async () => {
    const { Service, load, loads } = probe();
    const module = defineModule('page', ({ bind }) => void bind(Service).toAsync(load, [Value]).scoped());
    const found = new Set();
    let onRender;
    const Name = () => (onRender?.(), useService(Service).id);
    function Page({ id }) {
      useLayoutEffect(() => void found.add(stage.element.querySelectorAll('p').length), []);
      return (
        <Scope modules={[module]} values={[provide(Value, id)]}>
          <p>
            <Name />
          </p>
        </Scope>
      );
    }
    const stage = createStage();
    for (let id = 1; id <= 8; id++) {
      await stage.render(app(<Page id={id} />));
      if (id % 2 === 0 && id < 8) await new Promise((resolve) => ((onRender = resolve), loads[id - 2].finish()));
    }
    await stage.run(() => loads.forEach(({ finish }) => finish()));
    await shows(stage, '8');
    expect([...found]).toEqual([1]);
  });

  test('ids that change faster than they load never cost a transition its old page', async () => {
    const { module } = selfLoading(70);
    const shown = vi.fn();
    const Fallback = () => (useLayoutEffect(() => void shown(), []), 'wait');
    const Name = () => useService(Loaded).id;
    const page = (id) => (
      <Scope modules={[module]} values={[provide(Value, id)]}>
        <Name />
      </Scope>
    );
    const stage = createStage();
    await stage.render(app('before', [], <Fallback />));
    for (let id = 1; id <= 12; id++) {
      await stage.transition(app(page(id), [], <Fallback />));
      await stage.during(() => sleep(30));
    }
    await shows(stage, '12');
    expect(shown).not.toHaveBeenCalled();
  });
});
