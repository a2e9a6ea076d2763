import { cp, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import ground from '../../demo/features/shipping/carriers/ground.ts';
import { Shipping } from '../../demo/features/shipping/shipping.ts';
import { fixtureConfig, projectRoot } from '../browser/support/servers.ts';

async function copyOfDemo() {
  const root = await mkdtemp(join(tmpdir(), 'scopewell-demo-'));
  onTestFinished(() => rm(root, { recursive: true }));
  await cp(join(projectRoot, 'demo'), join(root, 'demo'), { recursive: true });
  await cp(join(import.meta.dirname, 'fixtures/render-page.tsx'), join(root, 'render-page.tsx'));
  await symlink(join(projectRoot, 'node_modules'), join(root, 'node_modules'), 'junction');
  return root;
}

async function shippingTab(root) {
  const server = await createServer(
    fixtureConfig(root, {
      logLevel: 'warn',
      cacheDir: join(root, 'cache'),
      optimizeDeps: { noDiscovery: true },
      server: { middlewareMode: true, ws: false, watch: null },
    }),
  );
  onTestFinished(() => server.close());
  const { renderPage } = await server.ssrLoadModule('/render-page.tsx');
  return renderPage('/orders/1024/shipping');
}

test('one new file puts a carrier on the shipping tab', { timeout: 120_000 }, async () => {
  const root = await copyOfDemo();
  const before = await shippingTab(root);
  expect(before).toContain('Ground parcel');
  expect(before).not.toContain('Cargo bike');

  await writeFile(
    join(root, 'demo/features/shipping/carriers/bike.ts'),
    `export default { id: 'bike', name: 'Cargo bike', workingDays: 2, maxKilograms: 80, price: () => 777 };`,
  );
  expect(await shippingTab(root)).toMatch(/Cargo bike.*€7\.77.*Ground parcel/s);
});

test('a copied file that keeps its id is refused', () => {
  expect(() => new Shipping([ground, { ...ground, name: 'Copy' }])).toThrow('Two carriers have the id "ground"');
});
