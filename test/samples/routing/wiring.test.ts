import { verifyRoutes } from 'scopewell/react-router';
import { expect, test } from 'vitest';
import { routes } from './routes.js';
import { respond } from './server.js';
import { app } from './services.js';

// #region verify
test('the routes are wired', async () => {
  expect(await verifyRoutes({ modules: [app] }, routes)).toEqual([]);
});
// #endregion

test('a server answers concurrent requests, each from its own scopes', async () => {
  const paths = ['/orders/1', '/orders/2', '/reports/2024', '/reports/latest'];
  const responses = await Promise.all(paths.map((path) => respond(new Request(`http://localhost${path}`))));
  const pages = await Promise.all(responses.map((response) => response.text()));
  expect(pages.map((html) => /<h1>(.*)<\/h1>/.exec(html)?.[1]?.replaceAll('<!-- -->', ''))).toEqual([
    'Order 1: Fragile',
    'Order 2: Leave at the door',
    'Sales in 2024',
    'Error 404',
  ]);
  expect(responses.map(({ status }) => status)).toEqual([200, 200, 200, 404]);
});
