import { createStaticHandler, data, isRouteErrorResponse, redirect, useRouteError } from 'react-router';
import { createRootScope, defineModule, token, useService } from 'scopewell';
import { createStaticRoutes } from 'scopewell/react-router';
import { describe, expect, test } from 'vitest';
import { createApp } from './support.js';

const [Session, Account] = [token('Session'), token('Account')];

function routeThatThrows(thrown) {
  const account = defineModule('account', ({ bind }) => {
    bind(Session).toAsync(() => Promise.reject(thrown));
    bind(Account).toResultOf((session) => ({ session }), [Session]);
  });
  return {
    path: 'account',
    scope: { modules: [account] },
    loader: ({ scope }) => scope.getAsync(Account),
    element: '',
  };
}

test.each([
  ['a redirect', redirect('/login'), 'login'],
  ['a Response', new Response(null, { status: 404 }), '[404]'],
  ['data()', data('Gone', { status: 410 }), '[410]'],
  ['any other error as a failure', Object.assign(new Error('down'), { status: 500 }), '[CONSTRUCTION]'],
])('the router gets %s from a load', async (_, thrown, text) => {
  const app = createApp({});
  await app.start([routeThatThrows(thrown), { path: 'login', element: 'login' }]);
  await app.go('/account', text);
});

test("a static handler gets a redirect from a load, and the root's own passThrough still holds", async () => {
  const own = new Error('own');
  const query = (thrown) => {
    const root = createRootScope({ passThrough: (each) => each === own });
    const handler = createStaticHandler(createStaticRoutes(root, [{ id: 'account', ...routeThatThrows(thrown) }]));
    return handler.query(new Request('http://localhost/account'));
  };
  expect((await query(redirect('/login'))).headers.get('Location')).toBe('/login');
  expect((await query(own)).errors.account).toBe(own);
});

describe('from a service that a hook builds', () => {
  function AccountPage() {
    return useService(Account) && 'account';
  }
  function StatusPage() {
    const error = useRouteError();
    return isRouteErrorResponse(error) ? `${error.status} ${JSON.stringify(error.data)}` : 'no status';
  }
  const page = { loader: undefined, Component: AccountPage, ErrorBoundary: StatusPage };

  test.each([
    ['a redirect', () => redirect('/login'), 'login'],
    ['a relative redirect', () => redirect('../login'), 'login'],
    ['a redirect to a script', () => redirect('javascript:void 0'), 'no status'],
    ['a Response', () => new Response('Nope', { status: 404 }), '404 "Nope"'],
    ['a JSON Response', () => Response.json({ a: 1 }, { status: 403 }), '403 {"a":1}'],
    ['data()', () => data('Gone', { status: 410 }), '410 "Gone"'],
  ])('%s does what it does from a loader', async (_, make, text) => {
    const app = createApp({ strict: true });
    await app.start([
      { ...routeThatThrows(make()), ...page },
      { path: 'login', element: 'login' },
    ]);
    await app.go('/account', text);
    app.stage.logged.length = 0;
  });

  test('a redirect replaces its page in the history, and the page shows once there is a session', async () => {
    let user;
    const session = defineModule('session', ({ bind }) => {
      bind(Account).toAsync(async () => user ?? Promise.reject(redirect('/login')));
    });
    const app = createApp({});
    const children = [
      { path: 'account', ...page },
      { path: 'login', element: 'login' },
    ];
    await app.start([{ scope: { modules: [session] }, children }]);
    await app.go('/account', 'login');
    expect(app.router.state.historyAction).toBe('REPLACE');
    user = 'Ann';
    await app.go('/account', 'account');
    app.stage.logged.length = 0;
  });

  test('a Response that a component throws itself stays as it is', async () => {
    const app = createApp({});
    const Component = () => {
      throw redirect('/');
    };
    await app.start([{ path: 'own', scope: {}, Component, ErrorBoundary: StatusPage }]);
    await app.go('/own', 'no status');
    app.stage.logged.length = 0;
  });
});
