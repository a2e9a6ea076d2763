import { createStaticHandler, data, redirect } from 'react-router';
import { createRootScope, defineModule, token } from 'scopewell';
import { createStaticRoutes } from 'scopewell/react-router';
import { expect, test } from 'vitest';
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
