import { useLayoutEffect, useState, useSyncExternalStore } from 'react';
import { data, Outlet, redirect, useActionData, useFetcher, useFetchers, useLoaderData } from 'react-router';
import { createRootScope, defineModule, provide, token, useService } from 'scopewell';
import { createStaticRoutes, fromStore } from 'scopewell/react-router';
import { describe, expect, test } from 'vitest';
import { createAuth } from '../routing/auth.js';
import { gate, sleep } from '../support/time.js';
import { ErrorPage, forgiveCaughtErrors, Order, OrderId, post, until, withAndWithoutStrictMode } from './support.js';

const Auth = token('Auth');

withAndWithoutStrictMode((createApp) => {
  /** A header above a route whose `Order` is the signed-in user's. `mixed` has each render that shows two users. */
  async function signIn({ select = (state) => state.user, wait, above, ...route } = {}) {
    const [app, auth, loads, mixed] = [createApp(), createAuth('ann'), [], []];
    function Page() {
      const { id } = useService(Order);
      const users = [auth.getSnapshot().user, useState(id)[0], useLoaderData(), useActionData() ?? id];
      if (users.some((user) => user !== id)) mixed.push([id, ...users]);
      return `page of ${id}`;
    }
    function Header() {
      return (
        <>
          {useSyncExternalStore(auth.subscribe, auth.getSnapshot).user}: <Outlet />
        </>
      );
    }
    async function loader({ scope }) {
      const { id } = scope.get(Order);
      loads.push(id);
      await wait?.(id);
      return id;
    }
    const session = {
      path: 'me',
      scope: { modules: [app.order], values: [fromStore(OrderId, Auth, select)] },
      loader,
      shouldRevalidate: () => false,
      Component: Page,
      ...route,
    };
    const boundary = {
      ErrorBoundary: ErrorPage,
      children: [session, { path: 'login', element: 'login', action: () => 'sent' }],
    };
    const header = { scope: { values: [provide(Auth, auth)] }, Component: Header, children: [boundary], ...above };
    await app.start([header], '/me');
    await app.idle();
    const change = (changes) => app.stage.run(() => auth.set(changes));
    const shows = async (text) => (await app.stage.shows(text), expect(mixed).toEqual([]));
    return { app, auth, loads, change, shows };
  }

  test('a change takes the page down, replaces its scope and its React state, and runs its loader', async () => {
    const slow = gate();
    const { app, loads, change, shows } = await signIn({ wait: (id) => id === 'bob' && slow.promise });
    await shows('ann: page of ann');
    await change({ theme: 'dark' });
    await change({ user: 'bob' });
    await shows('bob: ');
    slow.resolve();
    await shows('bob: page of bob');
    await app.hasLive('bob');
    expect(loads).toEqual(['ann', 'bob']);
  });

  test('a change and its undoing give a new scope', async () => {
    const { app, auth, loads, shows } = await signIn();
    await shows('ann: page of ann');
    await app.stage.run(() => ['bob', 'ann'].forEach((user) => auth.set({ user })));
    await until(() => expect(app.instances.map(({ disposals }) => disposals)).toEqual([1, 0]));
    await shows('ann: page of ann');
    expect(loads).toEqual(['ann', 'ann']);
  });

  test('a navigation that is under way starts again', async () => {
    const slow = gate();
    const { app, change, shows } = await signIn({ wait: (id) => id === 'bob' && slow.promise });
    await app.go('/login', 'ann: login');
    await change({ user: 'bob' });
    await app.go('/me');
    await app.hasLive('bob');
    await change({ user: 'cy' });
    await shows('cy: page of cy');
    await app.hasLive('cy');
  });

  test.each([
    ['a navigation', (app) => app.go('/me', undefined, post)],
    ['a fetcher', (app) => app.fetch('save', '/me', post)],
  ])('an action of %s keeps its scope, and the next user does not see its result', async (_, submit) => {
    const [started, saved, ends] = [gate(), gate(), []];
    async function action({ scope }) {
      started.resolve();
      await saved.promise;
      ends.push(scope.get(Order).id);
      return ends[0];
    }
    const { app, change, shows } = await signIn({ action });
    await submit(app);
    await started.promise;
    await change({ user: 'bob' });
    saved.resolve();
    await shows('bob: page of bob');
    await app.hasLive('bob');
    expect(ends).toEqual(['ann']);
  });

  describe.each(['the page', 'the header'])('a fetcher of %s', (where) => {
    async function withFetcher(route) {
      const [seen, controls] = [new Set(), {}];
      function Status() {
        const { data, load, submit } = useFetcher({ key: 'shared' });
        useLayoutEffect(() => void Object.assign(controls, { load, submit }));
        const text = `[${data ?? ''}|${useFetchers().filter(({ formMethod }) => formMethod).length}]`;
        seen.add(text);
        return text;
      }
      const Header = () => (
        <>
          <Status />
          <Outlet />
        </>
      );
      const Page = () => (
        <>
          {where === 'the page' && <Status />}
          {useLoaderData()}
        </>
      );
      const above = { Component: where === 'the header' ? Header : Outlet };
      const site = await signIn({ Component: Page, above, ...route });
      await site.shows('[|0]ann');
      return { ...site, seen, controls };
    }

    test('forgets what it has loaded, even if it is not revalidated', async () => {
      const { app, change, shows, controls } = await withFetcher();
      await app.stage.run(() => void controls.load('/me'));
      await shows('[ann|0]ann');
      await change({ user: 'bob' });
      await shows('[|0]bob');
    });

    test('finishes a submission, whose form and result the next user never sees', async () => {
      const [saved, ends] = [gate(), []];
      async function action({ scope, request }) {
        await saved.promise;
        ends.push(request.signal.aborted);
        return scope.get(Order).id;
      }
      const { app, change, shows, seen, controls } = await withFetcher({ action });
      const submit = () => app.stage.run(() => void controls.submit({}, { method: 'post', action: '/me' }));
      await submit();
      await shows('[|1]ann');
      await change({ user: 'bob' });
      await shows('[|0]bob');
      saved.resolve();
      await app.hasLive('bob');
      await submit();
      await shows('[bob|0]bob');
      expect([ends, [...seen].filter((text) => text.includes('ann'))]).toEqual([[false, false], []]);
    });

    test("does not put the last user's failure in the next one's boundary", async () => {
      const saved = gate();
      const { app, change, shows, controls } = await withFetcher({
        action: () => saved.promise.then(() => Promise.reject(new Error('ann may not'))),
      });
      await app.stage.run(() => void controls.submit({}, { method: 'post', action: '/me' }));
      await shows('[|1]ann');
      await change({ user: 'bob' });
      await shows('[|0]bob');
      saved.resolve();
      await until(() => expect(app.router.state.fetchers.size).toBe(0));
      await app.hasLive('bob');
      await shows('[|0]bob');
    });

    test('has its redirect followed if its action changes the user', async () => {
      const action = async ({ scope }) => (await sleep(), scope.get(Auth).set({ user: 'bob' }), redirect('/login'));
      const { app, controls } = await withFetcher({ action });
      await app.stage.run(() => void controls.submit({}, { method: 'post', action: '/me' }));
      await until(() => expect(app.router.state.location.pathname).toBe('/login'));
      await app.hasLive();
    });

    test.runIf(where === 'the header')('that is searching gets the answer for the next user', async () => {
      let isSlow = false;
      const { app, change, shows, controls } = await withFetcher({
        wait: (id) => isSlow && id === 'ann' && gate().promise,
      });
      isSlow = true;
      await app.stage.run(() => void controls.submit({ q: 'a' }, { action: '/me' }));
      await shows('[|1]ann');
      await change({ user: 'bob' });
      await shows('[bob|0]bob');
    });

    test.runIf(where === 'the header')('keeps what it got from outside the scope', async () => {
      const { app, change, shows, controls } = await withFetcher();
      await app.stage.run(() => void controls.submit({}, { method: 'post', action: '/login' }));
      await shows('[sent|0]ann');
      await change({ user: 'bob' });
      await shows('[sent|0]bob');
    });
  });

  test('a form that waits in a middleware is not sent as the next user', async () => {
    const [started, checked, senders] = [gate(), gate(), []];
    const middleware = [({ request }) => (request.method === 'GET' ? undefined : (started.resolve(), checked.promise))];
    const action = ({ scope }) => void senders.push(scope.get(Order).id);
    const { app, change, shows } = await signIn({ action, above: { middleware } });
    await app.fetch('save', '/me', post);
    await started.promise;
    await change({ user: 'bob' });
    await shows('bob: page of bob');
    checked.resolve();
    await app.hasLive('bob');
    expect(senders).toEqual(['ann']);
  });

  test("an action that fails after a change leaves no boundary with the last user's data", async () => {
    function action({ scope }) {
      scope.get(Auth).set({ user: 'bob' });
      throw new Error('refused');
    }
    const { app, shows } = await signIn({ action, ErrorBoundary: () => `failed for ${useLoaderData()}` });
    await app.go('/me', undefined, post);
    await shows('bob: page of bob');
  });

  test('nor does its error stay in a boundary above, where it would keep the next user out', async () => {
    function action({ scope }) {
      scope.get(Auth).set({ user: 'bob' });
      throw data(null, { status: 401 });
    }
    const { app, shows } = await signIn({ action });
    await app.go('/me', undefined, post);
    await shows('bob: page of bob');
    await app.hasLive('bob');
  });

  test.each([
    ['a navigation', (app) => app.go('/me/save', undefined, post)],
    ['a fetcher', (app) => app.fetch('save', '/me/save', post)],
  ])('a form of %s that waits for its code is not sent as the next user', async (_, submit) => {
    const [chunk, senders] = [gate(), []];
    const action = ({ scope }) => void senders.push(scope.get(Order).id);
    const lazy = () => chunk.promise.then(() => ({ action, element: 'saved' }));
    const { app, change, shows } = await signIn({ children: [{ path: 'save', lazy }] });
    await submit(app);
    await change({ user: 'bob' });
    chunk.resolve();
    await shows('bob: page of bob');
    await app.hasLive('bob');
    await submit(app);
    await until(() => expect(senders).toEqual(['ann', 'bob']));
  });

  test('nor is one that was submitted twice meanwhile', async () => {
    const [chunk, senders] = [gate(), []];
    const action = ({ scope }) => void senders.push(scope.get(Order).id);
    const lazy = () => chunk.promise.then(() => ({ action }));
    const { app, change, shows } = await signIn({ children: [{ path: 'save', lazy }] });
    for (let click = 0; click < 2; click++) await app.fetch('save', '/me/save', post);
    await change({ user: 'bob' });
    chunk.resolve();
    await shows('bob: page of bob');
    await app.hasLive('bob');
    expect(senders).toEqual(['ann']);
  });

  const refuse = (user) => {
    if (user === 'ann') throw data(null, { status: 403 });
    return user;
  };
  test.each([
    ['a loader', { wait: refuse }],
    ['a loader, in its own boundary', { wait: refuse, ErrorBoundary: ErrorPage }],
    ['a middleware', { middleware: [({ scope }) => void refuse(scope.get(OrderId))], ErrorBoundary: ErrorPage }],
    ['the selector', { select: ({ user }) => refuse(user) }],
  ])('an error from %s comes and goes with the user', async (_, options) => {
    const { app, change, shows } = await signIn(options);
    await shows('ann: [403]');
    await change({ user: 'bob' });
    await shows('bob: page of bob');
    await change({ user: 'ann' });
    await shows('ann: [403]');
    forgiveCaughtErrors(app);
  });

  test('a selector redirects once nobody is signed in, and the store is let go', async () => {
    function select({ user }) {
      if (!user) throw redirect('/login');
      return user;
    }
    const { app, auth, change, shows } = await signIn({ select });
    await change({ user: '' });
    await shows(': login');
    await app.hasLive();
    await until(() => expect(auth.listeners.size).toBe(1));
  });

  test('a route with no loader follows too', async () => {
    const { app, change, shows } = await signIn({ loader: undefined, Component: () => useService(Order).id });
    await change({ user: 'bob' });
    await shows('bob: bob');
    await app.hasLive('bob');
  });

  test('the store may be built from the loader data of the route above', async () => {
    const app = createApp();
    const User = token('User');
    const accounts = defineModule('accounts', ({ bind }) => {
      bind(User).toAsync(async () => 'nobody');
      bind(Auth).toResultOf(createAuth, [User]);
    });
    const scope = { values: [fromStore(OrderId, Auth, (state) => state.user)] };
    const me = { path: 'me', scope, loader: ({ scope }) => scope.get(OrderId), Component: () => useLoaderData() };
    const initial = (user) => [provide(User, user)];
    await app.start([{ scope: { modules: [accounts], initial }, loader: async () => 'ann', children: [me] }], '/me');
    await app.stage.shows('ann');
  });
});

test.each([
  ['gets a new OrderId each time', (bind) => bind(Auth).toResultOf(() => createAuth('ann'), [])],
  ['cannot wait for Auth', (bind) => bind(Auth).toAsync(async () => createAuth('ann'))],
  ['a store, with subscribe', (bind) => bind(Auth).toResultOf(() => ({}), [])],
])('a store or a selector that cannot work is named: %s', async (message, declare) => {
  const root = createRootScope({ modules: [defineModule('auth', ({ bind }) => void declare(bind))] });
  const scope = { values: [fromStore(OrderId, Auth, () => new Map())] };
  const [route] = createStaticRoutes(root, [{ path: '/', scope, loader: () => null }]);
  await expect(route.loader({ request: new Request('http://localhost/'), params: {} })).rejects.toThrow(message);
});
