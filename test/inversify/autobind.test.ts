import { Container, ContainerModule, inject, injectable } from 'inversify';
import { createRootScope, deferred, factory, provide, verify } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { failure, failureOf, holding, moduleOf, rejection, summary } from '../core/support.js';
import { watch } from './differential/sides.js';

class User {
  name = '';
}

@injectable('Singleton')
class Gateway {
  constructor(@inject(User) readonly user) {}
}

const session = moduleOf(({ bind }) => bind(User).toValue({ name: 'Ada' }), 'session');

function app(load?, options?) {
  const container = new Container({ autobind: true, ...options });
  load?.(container);
  const root = createRootScope({ container });
  return { container, root, signedIn: root.createScope({ modules: [session] }) };
}

describe('autobind leaves alone a class that a scope binds', () => {
  const scopes = {
    'a module': [{ modules: [session] }, { modules: [session] }],
    'a ContainerModule': Array(2).fill({ modules: [new ContainerModule(({ bind }) => void bind(User).toSelf())] }),
    'a value': [{ values: [provide(User, new User())] }, { provides: [User] }],
  };

  describe.each([true, false])('as without it (autobind: %s)', (autobind) => {
    test.each(Object.keys(scopes))('by %s', (how) => {
      const [options, tree] = scopes[how];
      const { container, root } = app(undefined, { autobind });
      container.bind(Gateway).toSelf();
      for (const whole of [{ children: [{}, { children: [tree] }] }, tree]) {
        expect(verify({ container, ...whole }).map(summary)).toEqual(['CAPTIVE Gateway > User']);
      }
      for (const scope of [root.createScope(options).createScope(), createRootScope({ container, ...options })]) {
        expect(failure(() => scope.get(Gateway))).toBe('CAPTIVE Gateway > User');
      }
      expect(container.isCurrentBound(User)).toBe(false);
    });
  });

  test.each([true, false])("or that a factory's caller passes (autobind: %s)", (autobind) => {
    const modules = [moduleOf(({ bind }) => bind('row').toResultOf(holding, [Gateway, User]).given(User))];
    const container = new Container({ autobind });
    container.bind(Gateway).toSelf();
    expect(verify({ container, modules }).map(summary)).toEqual(['CAPTIVE row > Gateway > User']);
    const create = createRootScope({ container, modules }).get(factory('row', [User]));
    expect(failure(() => create(new User()))).toBe('CAPTIVE row > Gateway > User');
  });

  test('and names that scope', () => {
    expect(failureOf(() => app().signedIn.get(Gateway)).message).toMatch(/^User is bound in the scope "session"/);
  });

  test.each([
    ['a transient', 'helper', 'helper > User'],
    ['an alias', 'alias', 'alias > User'],
    ['an optional injection', { serviceIdentifier: User, optional: true }, 'User'],
    ['a multiple injection', { serviceIdentifier: User, isMultiple: true }, 'User'],
    ['a chained injection', { serviceIdentifier: User, isMultiple: true, chained: true }, 'User'],
  ])('when a singleton reaches it through %s', (_, need, path) => {
    const { container, signedIn } = app((given) => {
      given.bind('api').toResolvedValue(holding, [need]).inSingletonScope();
      given.bind('helper').toResolvedValue(holding, [User]);
      given.bind('alias').toService(User);
    });
    expect(failure(() => signedIn.get('api'))).toBe(`CAPTIVE api > ${path}`);
    expect(verify({ container, children: [{ modules: [session] }] }).map(summary)).toEqual([`CAPTIVE api > ${path}`]);
    expect(container.isCurrentBound(User)).toBe(false);
  });

  test.each([
    ['at once', (context) => context.get('helper')],
    ['later', async (context) => (await context).getAsync('helper')],
  ])("when a singleton's context asks for it %s", async (_, create) => {
    const { signedIn } = app((given) => {
      given.bind('api').toDynamicValue(create).inSingletonScope();
      given.bind('helper').toDynamicValue((context) => context.get(User));
    });
    expect(await rejection(signedIn.getAsync('api'))).toBe('CAPTIVE api > helper > User');
  });

  test("when the singleton is a scope's, or the container's parent autobinds", () => {
    const { container, root } = app(undefined, { autobind: false, parent: new Container({ autobind: true }) });
    const modules = [moduleOf(({ bind }) => bind(Gateway).toInjectable())];
    const signedIn = root.createScope({ modules }).createScope({ modules: [session] });
    const problems = verify({ container, children: [{ modules, children: [{ modules: [session] }] }] });
    expect([failure(() => signedIn.get(Gateway)), ...problems.map(summary)]).toEqual(
      Array(2).fill('CAPTIVE Gateway > User'),
    );
  });

  test('when a request from outside that scope has had it autobound', () => {
    const { container, root, signedIn } = app((given) => given.bind(Gateway).toSelf());
    expect(root.get(User)).toEqual(new User());
    expect(failure(() => signedIn.get(Gateway))).toBe('CAPTIVE Gateway > User');
    expect(verify({ container, children: [{ modules: [session] }] }).map(summary)).toEqual(['CAPTIVE Gateway > User']);
  });

  test.each(['the container', 'the root', 'the root, eagerly'])('when %s has built the singleton already', (where) => {
    const container = new Container({ autobind: true });
    const bindGateway = ({ bind }) => bind(Gateway).toInjectable()[where === 'the root' ? 'singleton' : 'eager']();
    const modules = where === 'the container' ? [] : [moduleOf(bindGateway)];
    if (!modules.length) container.bind(Gateway).toSelf();
    const root = createRootScope({ container, modules });
    const gateway = root.get(Gateway);
    expect(failure(() => root.createScope({ modules: [session] }).get(Gateway))).toBe('CAPTIVE Gateway > User');
    const problems = verify({ container, modules, children: [{ modules: [session] }] });
    expect(problems.map(summary)).toEqual(['CAPTIVE Gateway > User']);
    expect(root.createScope().get(Gateway)).toBe(gateway);
  });

  test.each([
    ['deferred', deferred(Gateway)],
    ['factory', factory(User)],
  ])("in verify, behind a singleton's %s", (_, dependency) => {
    const modules = [moduleOf(({ bind }) => bind('api').toResultOf(holding, [dependency]))];
    const problems = verify({ container: app().container, modules, children: [{ modules: [session] }] });
    expect(problems.map(({ code, path }) => [code, path.at(-1)])).toContainEqual(['CAPTIVE', 'User']);
  });

  test('when another singleton has had the way to it planned', () => {
    const { root, signedIn } = app((given) => {
      given.bind('helper').toResolvedValue(holding, [User]);
      for (const id of ['first', 'second']) given.bind(id).toResolvedValue(holding, ['helper']).inSingletonScope();
    });
    root.get(User);
    root.get('first');
    expect(failure(() => signedIn.get('second'))).toBe('CAPTIVE second > helper > User');
  });

  test("when inversify has autobound it, while planning another singleton for the container's plugins", () => {
    const { signedIn } = app((given) => {
      given.bind('part').toResolvedValue(holding, [User]);
      given.bind('part').toConstantValue('constant');
      given.bind('page').toResolvedValue(holding, [{ serviceIdentifier: 'part', isMultiple: true }]);
    });
    expect(signedIn.get('page')).toEqual(holding([holding({ name: 'Ada' }), 'constant']));
    expect(failure(() => signedIn.get(Gateway))).toBe('CAPTIVE Gateway > User');
  });
});

describe('autobind still binds such a class', () => {
  test('for a request that does not come through the scope, even after one that did', () => {
    const { root, signedIn } = app();
    failure(() => signedIn.get(Gateway));
    expect(root.get(Gateway).user).toEqual(new User());
  });

  test('for a service in a scope beside it', () => {
    const { container, root } = app();
    const modules = [moduleOf(({ bind }) => bind(Gateway).toInjectable())];
    expect(verify({ container, children: [{ modules: [session] }, { modules }] })).toEqual([]);
    expect(root.createScope({ modules }).get(Gateway).user).toEqual(new User());
  });

  test("if the scope's binding is for another consumer", () => {
    const modules = [moduleOf(({ bind }) => bind(User).toValue({ name: 'Ada' }).whenInjectedInto('other'))];
    expect(app().root.createScope({ modules }).get(Gateway).user).toEqual(new User());
  });
});

test('a binding that the user wrote in the container serves its singletons', () => {
  const { container, signedIn } = app((given) => given.bind(User).toSelf());
  expect([signedIn.get(Gateway).user, signedIn.get(User)]).toEqual([new User(), { name: 'Ada' }]);
  expect(verify({ container, children: [{ modules: [session] }] })).toEqual([]);
});

test.each([true, false])('the container sees no class but those that were asked for (autobind: %s)', (autobind) => {
  const container = new Container({ autobind });
  container.bind(User).toConstantValue('named').whenNamed('other');
  const planned = [];
  watch(container, ({ serviceIdentifier }) => planned.push(serviceIdentifier));
  const [bind, unbind] = [vi.spyOn(container, 'bind'), vi.spyOn(container, 'unbind')];
  const root = createRootScope({ container });
  if (autobind) expect(root.get(User)).toEqual(new User());
  else expect(failure(() => root.get(User))).toBe('MISSING User');
  expect([bind.mock.calls, unbind.mock.calls, planned]).toEqual([autobind ? [[User]] : [], [], []]);
});
