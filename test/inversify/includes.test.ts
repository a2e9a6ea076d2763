import { Container, ContainerModule } from 'inversify';
import { all, createRootScope, verify } from 'scopewell/core';
import { expect, test, vi } from 'vitest';
import { holding, moduleOf } from '../core/support.js';

function setUp() {
  const deactivate = vi.fn();
  const platform = new ContainerModule(({ bind }) => {
    bind('session').toResolvedValue(holding).inSingletonScope().onDeactivation(deactivate);
  });
  const billing = moduleOf(({ bind, include }) => {
    include(platform);
    bind('billing').toResultOf(holding, ['session']);
  });
  return { deactivate, platform, billing };
}

function containerWith(module) {
  const container = new Container();
  container.load(module);
  return container;
}

const places = {
  'the root lists': (platform) => ({ modules: [platform] }),
  'the root includes': (platform) => ({ modules: [moduleOf(({ include }) => include(platform))] }),
  'the container has loaded': (platform) => ({ container: containerWith(platform) }),
  "the container's parent has loaded": (platform) => ({
    container: new Container({ parent: containerWith(platform) }),
  }),
};

test.each(Object.keys(places))('include() reuses a ContainerModule that %s', async (place) => {
  const { deactivate, platform, billing } = setUp();
  const options = places[place](platform);
  expect(verify({ ...options, children: [{ modules: [billing] }] })).toEqual([]);
  const root = createRootScope(options);
  const page = root.createScope({ modules: [billing] });
  expect(page.get('billing').deps[0]).toBe(root.get('session'));
  expect(page.get(all('session'))).toHaveLength(1);
  await page.dispose();
  expect(deactivate).not.toHaveBeenCalled();
});

test.each(Object.keys(places))('listing a ContainerModule that %s loads it again', async (place) => {
  const { deactivate, platform, billing } = setUp();
  const root = createRootScope(places[place](platform));
  const page = root.createScope({ modules: [billing, platform] });
  expect(page.get('billing').deps[0]).not.toBe(root.get('session'));
  await page.dispose();
  expect(deactivate).toHaveBeenCalledOnce();
});

test("a root's own include() reuses the container's module, until that is unloaded", () => {
  const { platform, billing } = setUp();
  const container = containerWith(platform);
  const sessionOfNewRoot = () => createRootScope({ container, modules: [billing] }).get('session');
  const shared = container.get('session');
  expect(sessionOfNewRoot()).toBe(shared);
  container.unload(platform);
  expect(sessionOfNewRoot()).toEqual(holding());
  expect(sessionOfNewRoot()).not.toBe(shared);
});

test('a scope that is opened after an unload loads the module, though an equal scope reused it', () => {
  const { platform, billing } = setUp();
  const container = containerWith(platform);
  const root = createRootScope({ container });
  const shared = root.createScope({ modules: [billing] }).get('session');
  container.unload(platform);
  expect(root.createScope({ modules: [billing] }).get('session')).not.toBe(shared);
});
