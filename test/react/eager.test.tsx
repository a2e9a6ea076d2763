import { Suspense, useState } from 'react';
import { renderToString } from 'react-dom/server';
import {
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  Scope,
  token,
  useScope,
  useService,
} from 'scopewell';
import { expect, test } from 'vitest';
import { probe } from '../support/probe.js';
import { Activity, Boundary, inEveryMode } from '../support/stage.js';
import { gate } from '../support/time.js';

const [Analytics, Socket, Slow, UserId] = ['Analytics', 'Socket', 'Slow', 'UserId'].map((name) => token(name));

/** A module with an eager `Analytics`, which is made by `how`. */
function setUp(how = 'toResultOf', make?) {
  const { Service, instances, loads, load } = probe();
  const errors = [];
  const create = make ?? (how === 'toAsync' ? load : (id) => new Service(id));
  const modules = [
    defineModule('analytics', ({ bind }) => {
      bind(Analytics)[how](create, [UserId]).eager();
      bind(Slow).toAsync(() => gate().promise);
    }),
  ];
  return {
    modules,
    loads,
    errors,
    lives: () =>
      instances.map(({ id, mounted, disposals }) => `${id} ${disposals ? 'disposed' : mounted ? 'mounted' : 'built'}`),
    scope: (id, children = 'page', fallback?) => (
      <Scope modules={modules} values={[provide(UserId, id)]} fallback={fallback}>
        {children}
      </Scope>
    ),
    app: (children) => (
      <ContainerProvider onError={(error) => errors.push(error.code)}>
        <Suspense fallback="wait">{children}</Suspense>
      </ContainerProvider>
    ),
  };
}

const Asks = () => useService(Analytics).id;
const Waits = () => useService(Slow);

inEveryMode((createStage) => {
  test('an eager service is built once, mounted and disposed with its scope, though nobody asks', async () => {
    const { lives, app, scope } = setUp();
    const stage = createStage();
    await stage.render(app(scope('a')));
    expect(lives()).toEqual(['a mounted']);
    await stage.render(app(scope('b')));
    expect(lives()).toEqual(['a disposed', 'b mounted']);
    await stage.unmount();
    expect(lives()).toEqual(['a disposed', 'b disposed']);
  });

  test("a provider's own starts after its dependencies, and before the scopes below", async () => {
    const log = [];
    const starting = (name) => () => ({ onStart: () => void log.push(name) });
    const root = defineModule('root', ({ bind }) => {
      bind(Analytics).toResultOf(starting('analytics'), [Socket]).eager();
      bind(Socket).toResultOf(starting('socket'));
    });
    const page = defineModule('page', ({ bind }) => bind(Slow).toResultOf(starting('page')).eager());
    const Status = () => (useService(Socket), null);
    await createStage().render(
      <ContainerProvider modules={[root]}>
        <Status />
        <Scope modules={[page]} />
      </ContainerProvider>,
    );
    expect(log).toEqual(['socket', 'analytics', 'page']);
  });

  test('one of a root that was made outside React mounts when that is shown', async () => {
    const { modules, lives } = setUp();
    const root = createRootScope({ modules, values: [provide(UserId, 'a')] });
    expect(lives()).toEqual(['a built']);
    await createStage().render(<ContainerProvider scope={root} />);
    expect(lives()).toEqual(['a mounted']);
  });

  test('nothing is built for a render that never commits', async () => {
    const { lives, app, scope } = setUp();
    const stage = createStage();
    await stage.render(app('before'));
    await stage.transition(app(scope('a', <Waits />)));
    await stage.render(app('after'));
    expect(lives()).toEqual([]);
  });

  test("it runs behind its scope's own fallback", async () => {
    const { lives, app, scope } = setUp();
    const stage = createStage();
    await stage.render(app(scope('a', <Waits />, 'loading')));
    await stage.shows('loading');
    expect(lives()).toEqual(['a mounted']);
  });

  test.runIf(Activity)('in a hidden tab it is built, and mounted only while the tab shows', async () => {
    const { lives, app, scope } = setUp();
    const stage = createStage();
    const seen = [];
    for (const mode of ['hidden', 'visible', 'hidden', undefined]) {
      await stage.render(app(mode && <Activity mode={mode}>{scope('a')}</Activity>));
      seen.push(...lives());
    }
    expect(seen).toEqual(['a built', 'a mounted', 'a built', 'a disposed']);
  });

  test('a load delays nothing, and its result mounts on arrival', async () => {
    const { loads, lives, app, scope } = setUp('toAsync');
    const stage = createStage();
    await stage.render(app(scope('a')));
    expect([stage.text(), loads.length]).toEqual(['page', 1]);
    await stage.run(loads[0].finish);
    expect(lives()).toEqual(['a mounted']);
  });

  test.each([
    ['onError if nobody is asking', 'page', 'page', ['CONSTRUCTION']],
    ['the boundary alone if a component is', <Asks key="asks" />, 'failed:CONSTRUCTION', []],
  ])('a failure goes to %s', async (_, child, text, reported) => {
    for (const { loads, errors, app, scope } of [setUp('toAsync'), setUp('toResultOf', () => JSON.parse(''))]) {
      const stage = createStage();
      await stage.render(app(scope('a', <Boundary>{child}</Boundary>)));
      await stage.run(() => loads[0]?.fail(new Error('offline')));
      await stage.shows(text);
      expect(errors).toEqual(reported);
      expect(loads.length).toBeLessThan(2);
    }
  });

  test('a failure goes to onError if the component that asked has left, and not if it has stayed', async () => {
    const [stayed, left] = [setUp('toAsync'), setUp('toAsync')];
    for (const each of [stayed, left]) {
      const { loads, app, scope } = each;
      const stage = createStage();
      await stage.render(app(scope('a', <Boundary>{<Asks />}</Boundary>, 'loading')));
      if (each === left) await stage.render(app(scope('a', 'page', 'loading')));
      await stage.run(() => loads[0].fail(new Error('offline')));
      await stage.shows(each === left ? 'page' : 'failed:CONSTRUCTION');
    }
    await expect.poll(() => left.errors).toEqual(['CONSTRUCTION']);
    expect(stayed.errors).toEqual([]);
  });

  test('one of a root that is made in a render is built at the commit', async () => {
    const { modules, lives } = setUp();
    const inRender = [];
    function App() {
      const [root] = useState(() => createRootScope({ modules, values: [provide(UserId, 'a')] }));
      inRender.push(...lives());
      return <ContainerProvider scope={root} />;
    }
    await createStage().render(<App />);
    expect([inRender, lives().filter((life) => life === 'a mounted')]).toEqual([[], ['a mounted']]);
  });
});

test('nothing is eager in a render on a server', () => {
  const { modules, lives, scope } = setUp();
  function OpensByHand() {
    const scope = useScope();
    useState(() => scope.createScope({ modules }));
    useState(() => createRootScope({ modules, values: [provide(UserId, 'c')] }));
    return null;
  }
  const html = renderToString(
    <ContainerProvider modules={modules} values={[provide(UserId, 'a')]}>
      {scope('b')}
      <OpensByHand />
    </ContainerProvider>,
  );
  expect([html, lives()]).toEqual(['page', []]);
});
