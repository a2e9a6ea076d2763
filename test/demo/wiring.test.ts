import { readdirSync, readFileSync } from 'node:fs';
import { verifyRoutes } from 'scopewell/react-router';
import { expect, test } from 'vitest';
import { appModule } from '../../demo/app/modules.ts';
import { routes } from '../../demo/app/routes.tsx';
import { orderRoute } from '../../demo/features/order/order.route.ts';
import verifyWiring from '../../demo/wiring.ts';

test('the wiring is sound, and is checked without a DOM or a database', async () => {
  expect([typeof document, typeof indexedDB]).toEqual(['undefined', 'undefined']);
  expect(await verifyWiring()).toEqual([]);
});

test('the check notices a missing root module', async () => {
  const problems = await verifyRoutes({}, routes);
  expect(problems.map(({ path }) => path.at(-1))).toEqual(expect.arrayContaining(['Preferences', 'Pricing']));
});

test('the check reaches into the lazy route', async () => {
  const problems = await verifyRoutes({ modules: [appModule] }, [orderRoute]);
  expect(problems).toContainEqual(
    expect.objectContaining({ code: 'MISSING', path: ['AttachmentsViewModel', 'OrderRepository'] }),
  );
});

test('services and view models import neither React nor the container', () => {
  const demo = new URL('../../demo/', import.meta.url);
  const wiringOrView = /\.(module|route)\.ts$|\/use-|order-id|session-role|preload|viewer\.ts$/;
  const files = readdirSync(demo, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /^(features|common)\/.*\.ts$/.test(path) && !wiringOrView.test(path));
  const imports = files.flatMap((path) =>
    Array.from(
      readFileSync(new URL(path, demo), 'utf8').match(/^import [^;]*'(react|scopewell|inversify)[^;]*;/gm) ?? [],
    ),
  );
  expect(new Set(imports)).toEqual(new Set(["import { ViewModel } from 'scopewell/core';"]));
});
