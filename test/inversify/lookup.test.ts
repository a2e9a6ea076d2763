import { Container, ContainerModule, inject, injectable, multiInject, optional as optionally } from 'inversify';
import { all, createRootScope, optional, provide, qualified, verify } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { childOf, failure, holding, rootOf, summary, tokens } from '../core/support.js';

const { Name } = tokens();

const moduleOf = (load) => new ContainerModule((options) => void load(options));

function containerOf(load, options?) {
  const container = new Container(options);
  container.load(moduleOf(load));
  return container;
}

/** What the same bindings give in plain inversify, through a root on their container, and as a scope's module. */
function everyWay(load, id) {
  return [
    containerOf(load),
    createRootScope({ container: containerOf(load) }),
    createRootScope({ modules: [moduleOf(load)] }),
  ].map((source) => source.get(id));
}

const thrice = (value) => [value, value, value];

describe('toService', () => {
  test("is its target's parent, for one binding and for all", () => {
    const load = ({ bind }) => {
      bind('log').toConstantValue('for the alias').whenParentIs('logger');
      bind('log').toConstantValue('for the page').whenParentIs('page');
      bind('logger').toService('log');
      bind('page').toResolvedValue(holding, ['logger', { serviceIdentifier: 'logger', isMultiple: true }, 'log']);
    };
    expect(everyWay(load, 'page')).toEqual(thrice(holding('for the alias', ['for the alias'], 'for the page')));
  });

  test('of an unbound id is absent for optional(), but a target that lacks something is not', () => {
    const container = containerOf(({ bind }) => {
      bind('toNothing').toService('nothing');
      bind('toBroken').toService('broken');
      bind('broken').toResolvedValue(holding, ['nothing']);
    });
    const root = createRootScope({ container });
    expect(root.get(optional('toNothing'))).toBeUndefined();
    expect(failure(() => root.get(optional('toBroken')))).toBe('MISSING toBroken > broken > nothing');
  });
});

describe('a child', () => {
  const real = ({ bind }) => bind('db').toConstantValue('real').whenNamed('main');
  const fake = ({ bind }) => bind('db').toConstantValue('fake');
  const main = qualified('db', { name: 'main' });

  test("with a plain binding answers for its parent's names, as a container and as a module", () => {
    const parent = containerOf(real);
    const roots = [{ container: containerOf(fake, { parent }) }, { container: parent, modules: [moduleOf(fake)] }];
    expect(roots.map((options) => createRootScope(options).get(main))).toEqual(['fake', 'fake']);
  });

  test('with a plain binding of ours does not', () => {
    const root = rootOf(({ bind }) => bind('db').toValue('ours'), { container: containerOf(real) });
    expect([root.get(main), root.get('db')]).toEqual(['real', 'ours']);
  });

  test("container hides all of its parent's bindings of an id, except from all()", () => {
    const grandparent = containerOf(({ bind }) => bind('db').toConstantValue('first'));
    const root = createRootScope({
      container: containerOf(real, { parent: containerOf(fake, { parent: grandparent }) }),
    });
    expect([root.get(optional('db')), root.get(all('db'))]).toEqual([undefined, ['first', 'fake']]);
  });
});

describe('a loop', () => {
  const layers =
    (scope) =>
    ({ bind }) => {
      bind('cache')
        .toResolvedValue((inner) => `cache(${inner})`, ['store'])
        [`in${scope}Scope`]();
      bind('store')
        .toResolvedValue((inner) => `store(${inner})`, [{ serviceIdentifier: 'cache', name: 'inner' }])
        .whenNoParentNamed('inner');
      bind('store').toConstantValue('memory').whenParentNamed('inner');
    };

  test.each(['Transient', 'Request', 'Singleton'])('that a constraint ends resolves, in %s scope', (scope) => {
    expect(everyWay(layers(scope), 'cache')).toEqual(thrice('cache(store(cache(memory)))'));
    expect(verify({ container: containerOf(layers(scope)) })).toEqual([]);
  });

  test('that no constraint ends is a CYCLE', () => {
    const container = containerOf(({ bind }) => {
      bind('a').toResolvedValue(holding, ['b']);
      bind('b').toResolvedValue(holding, ['a']).whenNoAncestorNamed('never');
    });
    expect(failure(() => createRootScope({ container }).get('a'))).toBe('CYCLE a > b > a');
    expect(verify({ container }).map(summary)).toEqual(['CYCLE a > b > a']);
  });

  test('through all of its own id leaves the service out', () => {
    const container = containerOf(({ bind }) => {
      bind('sink')
        .toResolvedValue(holding, [{ serviceIdentifier: 'sink', isMultiple: true }])
        .whenDefault();
      bind('sink').toConstantValue('part').whenAnyAncestorIs('sink');
    });
    expect(createRootScope({ container }).get('sink')).toEqual(holding(['part']));
  });
});

test('a singleton is built for the request that builds it, whichever planned it first', () => {
  const container = containerOf(({ bind }) => {
    for (const page of ['first', 'second']) {
      bind('title').toConstantValue(page).whenAnyAncestorIs(page);
      bind(page).toResolvedValue(String, ['shared']);
    }
    bind('shared').toResolvedValue(String, ['title']).inSingletonScope();
  });
  expect(verify({ container })).toEqual([]);
  const root = createRootScope({ container });
  expect([root.get('second'), root.get('first')]).toEqual(['second', 'second']);
});

test('an optional property keeps its initial value only if its id is unbound', () => {
  @injectable()
  class Settings {
    @inject('unbound') @optionally() kept = 'initial';
    @inject('nothing') @optionally() replaced = 'initial';
  }
  const load = ({ bind }) => {
    bind('nothing').toConstantValue(undefined);
    bind(Settings).toSelf();
  };
  expect(everyWay(load, Settings)).toEqual(thrice({ kept: 'initial', replaced: undefined }));
});

describe('autobind', () => {
  class Part {}

  test('gives @multiInject one instance of an unbound class', () => {
    @injectable()
    class Whole {
      @multiInject(Part) parts;
    }
    expect(createRootScope({ container: new Container({ autobind: true }) }).get(Whole).parts).toEqual([new Part()]);
  });

  test('leaves a parent alone when its child has the class, for a name and for all()', () => {
    const parent = new Container({ autobind: true });
    const root = createRootScope({
      container: containerOf(({ bind }) => bind(Part).toConstantValue('bound'), { parent }),
    });
    expect([root.get(qualified(Part, { name: 'a' })), root.get(all(Part))]).toEqual(['bound', ['bound']]);
    expect(parent.isCurrentBound(Part)).toBe(false);
  });

  test('is undone after verify, which tries a binding in scopes that would never ask for it', () => {
    const container = containerOf(({ bind }) => bind('page').toResolvedValue(holding, [Part]), { autobind: true });
    expect(verify({ container, children: [{ provides: [Part] }] })).toEqual([]);
    expect(container.isCurrentBound(Part)).toBe(false);
    expect(createRootScope({ container }).get('page')).toEqual(holding(new Part()));
  });

  test("as an option of context.get holds for the whole request, and binds in the scope's own modules", () => {
    @injectable()
    class Job {
      @inject(Part) part;
      @inject(Name) name;
    }
    const container = new Container();
    const load = ({ bind }) => {
      bind(Job).toSelf();
      bind('job').toDynamicValue((context) => context.get(Job, { autobind: true }));
    };
    const root = createRootScope({ container, modules: [moduleOf(load)], values: [provide(Name, 'ours')] });
    expect(failure(() => root.get(Job))).toBe('MISSING Job > Part');
    expect(childOf(root, () => {}).get('job')).toEqual({ part: new Part(), name: 'ours' });
    expect([root.get('job').name, container.isBound(Part)]).toEqual(['ours', false]);
  });

  test('of a class that inversify refuses fails with the path', () => {
    class Undecorated {
      constructor(public needed) {}
    }
    const container = containerOf(({ bind }) => bind('page').toResolvedValue(holding, [Undecorated]), {
      autobind: true,
    });
    expect(failure(() => createRootScope({ container }).get('page'))).toBe('CONSTRUCTION page > Undecorated');
  });
});
