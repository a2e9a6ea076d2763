import * as inversify from 'inversify';
import { Container, ContainerModule, inject, injectable, injectFromBase, multiInject, named } from 'inversify';
import { postConstruct, preDestroy, tagged } from 'inversify';
import { factory, optional, provide, qualified, verify } from 'scopewell/core';
import { expect, test } from 'vitest';
import { failure, failureOf, holding, moduleOf, rootOf, summary, tokens } from '../core/support.js';

const { Db, Gone, Name, Page, Sink } = tokens();

function databases() {
  const container = new Container();
  container.bind(Db).toConstantValue('main').whenNamed('main');
  container.bind(Db).toConstantValue('eu').whenTagged('region', 'eu');
  return container;
}

@injectable()
class Base {
  @inject(Name) name;
}

test('toInjectable injects parameters and properties: inherited, named, tagged, optional and multiple', () => {
  @injectable()
  @injectFromBase()
  class Report extends Base {
    @inject(Gone) @inversify.optional() title = 'untitled';
    @multiInject(Sink) sinks;
    constructor(
      @inject(Db) @named('main') public main,
      @inject(Db) @tagged('region', 'eu') public regional,
    ) {
      super();
    }
  }
  const root = rootOf(
    ({ bind }) => {
      bind(Report).toInjectable();
      for (const sink of [1, 2]) bind(Sink).toValue(sink);
    },
    { container: databases(), values: [provide(Name, 'ours')] },
  );
  expect(root.get(Report)).toEqual({ name: 'ours', title: 'untitled', sinks: [1, 2], main: 'main', regional: 'eu' });
  expect(root.get(Report)).toBe(root.get(Report));
});

test('qualified picks by name or tag, and may be optional', () => {
  const root = rootOf(() => {}, { container: databases() });
  const eu = qualified(Db, { tag: { key: 'region', value: 'eu' } });
  const other = qualified(Db, { name: 'other' });
  expect(root.get({ main: qualified(Db, { name: 'main' }), eu, other: optional(other) })).toEqual({
    main: 'main',
    eu: 'eu',
  });
  expect(failureOf(() => root.get(other)).message).toContain('No binding for Db { name: "other" }');
});

test('an inherited property follows whenInjectedInto of the concrete class, and a factory argument', () => {
  @injectable()
  @injectFromBase()
  class Special extends Base {}
  const root = rootOf(({ bind }) => {
    bind(Name).toValue('plain');
    bind(Name).toValue('special').whenInjectedInto(Special);
    bind(Base).toInjectable();
    bind(Page).toInjectable(Special);
  });
  const made = root.get(factory(Base, [Name]))('argument');
  expect([root.get(Base).name, root.get(Page).name, made.name]).toEqual(['plain', 'special', 'argument']);
});

test('an async @postConstruct is awaited before activation and before dependants', async () => {
  @injectable()
  class Connection {
    steps = [];
    @postConstruct() async open() {
      this.steps.push(await Promise.resolve('opened'));
    }
  }
  const activation = new ContainerModule(({ onActivation }) => onActivation(Db, (_, db) => [...db.steps, 'activated']));
  const root = rootOf(({ bind, include }) => {
    include(activation);
    bind(Db).toInjectable(Connection);
    bind(Page).toResultOf(holding, [Db]);
  });
  expect(failure(() => root.get(Page))).toBe('ASYNC Page > Db');
  expect((await root.getAsync(Page)).deps).toEqual([['opened', 'activated']]);
});

test.each(['toInjectable', 'toSelf'])('with %s, @preDestroy runs before dispose, and each once', async (form) => {
  const log = [];
  @injectable()
  class Socket {
    @preDestroy() async flush() {
      log.push(await Promise.resolve('flush'));
    }
    @preDestroy() dispose() {
      log.push('dispose');
    }
  }
  const root = rootOf(({ bind }) => bind(Socket)[form]().transient());
  root.get(Socket);
  await root.dispose();
  expect(log).toEqual(['flush', 'dispose']);
});

test('a class with an undecorated parameter is INVALID where it is bound', () => {
  @injectable()
  class Partly {
    constructor(
      public first,
      @inject(Name) public second,
    ) {}
  }
  const error = failureOf(() => moduleOf(({ bind }) => bind(Partly).toInjectable()));
  expect(error).toMatchObject({ code: 'INVALID', message: expect.stringContaining('bind(Partly) in "app"') });
});

test('verify sees through decorated classes', () => {
  const modules = [moduleOf(({ bind }) => bind(Base).toInjectable())];
  expect([verify({ modules }).map(summary), verify({ modules, provides: [Name] })]).toEqual([
    ['MISSING Base > Name'],
    [],
  ]);
});
