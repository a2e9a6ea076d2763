import { createContext, Fragment, Suspense, useContext, useLayoutEffect, useRef } from 'react';
import { createRoot } from 'react-dom/client';
import {
  callback,
  ContainerProvider,
  defineModule,
  provide,
  provideLive,
  Scope,
  token,
  useInstance,
  useScope,
  useService,
} from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, Own, times, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { Boundary, inEveryMode } from '../../support/stage.js';

// oxlint-disable react/rules-of-hooks, react/globals, react/immutability -- a case keeps its owner, and `session` stands for a cookie

// What tells these scopes apart is not in their values: it is a cookie, a callback or only their place.

const [Fetch, LiveFetch] = [callback('Fetch'), token('LiveFetch')];
let session;

function fixture() {
  const life = probe();
  const module = defineModule('page', ({ bind }) => {
    bind(Loaded)
      .toAsync(() => life.load(session))
      .scoped();
    bind(Own)
      .toAsync((fetch) => life.load(fetch()), [Fetch])
      .scoped();
    bind(Value)
      .toAsync((live) => life.load(live.getSnapshot()()), [LiveFetch])
      .scoped();
  });
  const finishAll = (stage) => stage.run(() => life.loads.forEach(({ finish }) => finish()));
  return { ...life, module, finishAll };
}

const Show = ({ id = Loaded }) => useService(id).id;
const ShowOwn = () => useInstance(Loaded).id;
const inScope = (key) => (
  <Scope key={key}>
    <Show />
  </Scope>
);
const pages = { ann: () => inScope(), bob: () => inScope() };

const accounts = {
  'a keyed scope': inScope,
  'a keyed hook': (user) => <ShowOwn key={user} />,
  'a keyed element above': (user) => <div key={user}>{inScope()}</div>,
  'a keyed fragment above': (user) => <Fragment key={user}>{inScope()}</Fragment>,
  'a keyed boundary above': (user) => <Suspense key={user}>{inScope()}</Suspense>,
  'a keyed provider': (user, module) => (
    <ContainerProvider key={user} modules={[module]}>
      <Show />
    </ContainerProvider>
  ),
  'another component': (user) => {
    const Page = pages[user];
    return <Page />;
  },
  'another element': (user) => (user === 'ann' ? <main>{inScope()}</main> : <aside>{inScope()}</aside>),
  'a key that spells an index': (user) => inScope(user === 'ann' ? undefined : '0'),
};

const rows = {
  'a callback': (id) => (
    <Scope values={[provide(Fetch, () => id)]}>
      <Show id={Own} />
    </Scope>
  ),
  'a live value': (id) => (
    <Scope values={[provideLive(LiveFetch, () => id)]}>
      <Show id={Value} />
    </Scope>
  ),
  "a hook's callback": (id) => useInstance(Own, [provide(Fetch, () => id)]).id,
};

inEveryMode((createStage) => {
  describe.each(['render', 'transition'])('in a %s', (how) => {
    test.each(Object.keys(accounts))('a switch of account during the first load gets its own: %s', async (kind) => {
      const { module, loads, finishAll } = fixture();
      const stage = createStage();
      await stage.render(app('before', [module]));
      for (session of ['ann', 'bob']) await stage[how](app(accounts[kind](session, module), [module]));
      await finishAll(stage);
      await stage.shows('bob');
      expect(loads.map(({ id }) => id)).toEqual(['ann', 'bob']);
    });

    test.each(Object.keys(rows))(
      'fifty rows that are replaced and moved while loading get their own: %s',
      async (kind) => {
        const { module, loads, finishAll } = fixture();
        const Row = ({ id }) => rows[kind](id);
        const list = (ids) =>
          app(
            ids.map((id) => <Row key={id} id={id} />),
            [module],
          );
        const [first, second] = ['a', 'x'].map((letter) => times(50, (index) => `${letter}${index};`));
        const stage = createStage();
        await stage.render(list([]));
        for (const ids of [first, second, second.toReversed()]) await stage[how](list(ids));
        await finishAll(stage);
        await stage.shows(second.toReversed().join(''));
        expect(loads).toHaveLength(100);
      },
    );
  });

  test.each([
    ['scope', inScope()],
    ['hook', <ShowOwn key="hook" />],
  ])('signing out and in during the first load of a %s gets its own', async (_, content) => {
    const { module, finishAll } = fixture();
    const page = (
      <main>
        <Suspense>{content}</Suspense>
      </main>
    );
    const stage = createStage();
    for (session of ['ann', undefined, 'bob']) await stage.render(app(session ? page : 'sign in', [module]));
    await finishAll(stage);
    await stage.shows('bob');
  });

  test("a boundary's fallback does not get the scope of its content", async () => {
    const { module, loads, finishAll } = fixture();
    const stage = createStage();
    await stage.render(app(<Suspense fallback={inScope()}>{inScope()}</Suspense>, [module]));
    expect(loads).toHaveLength(2);
    await finishAll(stage);
  });

  test('a live value that a load has read is not kept for a retry that has another', async () => {
    const { load, loads } = probe();
    const module = defineModule('page', ({ bind }) => {
      bind(Loaded).toAsync((live) => load(live.getSnapshot()), [Value]);
    });
    const stage = createStage();
    for (const user of ['ann', 'bob']) {
      await stage.render(
        app(
          <Scope modules={[module]} values={[provideLive(Value, user)]}>
            <Show />
          </Scope>,
        ),
      );
    }
    await stage.run(() => loads.forEach(({ finish }) => finish()));
    await stage.shows('bob');
  });

  describe('in another React root', () => {
    /** Hands on every context, as a bridge to another renderer does. */
    function Bridge({ children }) {
      const contexts = useContext(Contexts);
      const [element, root] = [useRef(null), useRef(null)];
      const scope = useScope();
      const value = useContext(contexts.scope);
      useLayoutEffect(() => {
        root.current ??= createRoot(element.current, { onCaughtError() {} });
        const { Provider } = contexts.scope;
        root.current.render(<Provider value={value}>{children(scope)}</Provider>);
      });
      return <div ref={element} />;
    }
    const Contexts = createContext();

    async function renderBridged(stage, module, children) {
      // A bridge finds the contexts in the tree. This reads scopewell's from the element that a scope renders.
      const Top = () => {
        const { type } = Scope({});
        return (
          <Contexts.Provider value={{ scope: type._context ?? type }}>
            <Bridge>{children}</Bridge>
          </Contexts.Provider>
        );
      };
      await stage.render(app(<Top />, [module]));
    }

    test('scopes commit first, and each has its own load', async () => {
      const { module, loads, finishAll } = fixture();
      const Row = ({ id }) => rows['a callback'](id);
      const stage = createStage();
      await renderBridged(stage, module, () => (
        <Suspense>
          <Row id="a" />
          <Row id="b" />
        </Suspense>
      ));
      await finishAll(stage);
      await stage.shows('ab');
      expect(loads).toHaveLength(2);
    });

    test('a hook that has to wait is told to put a provider inside, which works', async () => {
      const { module, loads } = fixture();
      const boundary = { current: null };
      const hook = (
        <Suspense>
          <ShowOwn />
        </Suspense>
      );
      const stage = createStage();
      session = 'ann';
      await renderBridged(stage, module, () => <Boundary ref={boundary}>{hook}</Boundary>);
      await stage.shows('failed:INVALID');
      expect(boundary.current.state.error.message).toMatch(/Loaded.*<ContainerProvider scope.*inside this root/);
      await stage.render(null);
      await renderBridged(stage, module, (scope) => <ContainerProvider scope={scope}>{hook}</ContainerProvider>);
      await stage.run(() => loads.at(-1).finish());
      await stage.shows('ann');
    });
  });
});
