import { Container } from 'inversify';
import { createRootScope, defineModule, verify } from 'scopewell/core';
import { expect, test } from 'vitest';
import { join } from '../../src/inversify-react/join.js';
import { failureOf } from '../core/support.js';
import { copyOfInversify } from './copies.js';

test('a container, a module and decorators from a second copy of inversify work, and mix with ours', async () => {
  const other = await copyOfInversify();
  expect(other.Container).not.toBe(Container);
  class Page {
    constructor(public api) {}
  }
  other.decorate([other.inject(new other.LazyServiceIdentifier(() => 'api'))], Page, 0);
  const container = new (class extends other.Container {})();
  container
    .bind('api')
    .toDynamicValue(() => ({}))
    .inSingletonScope();
  const modules = [new other.ContainerModule(({ bind }) => void bind(Page).toSelf())];

  expect(verify({ container, modules })).toEqual([]);
  expect(createRootScope({ container, modules }).get(Page).api).toBe(container.get('api'));
  const inner = new Container();
  inner.bind(Page).toSelf();
  expect(join(inner, container).get(Page).api).toBe(container.get('api'));
});

test('a second copy is checked by itself, and leaves ours in use', async () => {
  const other = await copyOfInversify((code) => code.replaceAll('isSatisfiedBy', 'accepts'));
  expect(failureOf(() => createRootScope({ container: new other.Container() })).message).toContain('inversify ^8.3.0');
  expect(createRootScope({ container: new Container() }).disposed).toBe(false);
});

test.each(['constructorArguments', 'preDestroyMethodNames', 'scope', 'core/classMetadataReflectKey'])(
  'a class from a second copy that has renamed %s is refused',
  async (name) => {
    const other = await copyOfInversify((code) => code.replaceAll(new RegExp(`\\b${name}\\b`, 'g'), `${name}2`));
    class Page {}
    other.decorate([other.inject('api')], Page, 'api');
    const modules = [
      () => new other.ContainerModule(({ bind }) => void bind(Page).toSelf()),
      () => new other.ContainerModule(({ rebind }) => void rebind('page').to(Page)),
      () => defineModule('app', ({ bind }) => void bind(Page).toInjectable()),
    ];
    for (const make of modules) {
      const { message } = failureOf(() => createRootScope({ modules: [make()] }));
      expect(message).toMatch(/^scopewell cannot read this version of inversify.*\^8\.3\.0/);
    }
  },
);
