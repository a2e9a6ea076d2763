import {
  abortSignal,
  choose,
  chooseBy,
  constant,
  deferred,
  factory,
  intercept,
  provide,
  strategy,
} from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { collectUntil, sleep } from '../support/time.js';
import { disposals, failure, holding, rootOf, tokens } from './support.js';

const { Api, Cart, Id, Kind, Page, Repo, Row } = tokens();

describe('what a call builds', () => {
  test('a fresh target, from a list or an object of arguments', () => {
    const root = rootOf(({ bind }) => bind(Row).toResultOf(holding, [Id, Kind]));
    const create = root.get(factory(Row, [Id, Kind]));
    expect(create(1, 'a')).not.toBe(create(1, 'a'));
    expect(create(undefined, 'a').deps).toEqual([undefined, 'a']);
    expect(root.get(factory(Row, { kind: Kind, id: Id }))({ id: 2, kind: 'b' }).deps).toEqual([2, 'b']);
  });

  test("scoped services that need an argument are the call's, and the others the caller's", () => {
    const root = rootOf(({ bind }) => {
      bind(Api).toResultOf(holding, [Id]).transient();
      bind(Repo).toResultOf(holding, [Api]).scoped();
      bind(Cart).toResultOf(holding).scoped();
      bind(Row).toResultOf(holding, [Repo, Repo, Cart]);
    });
    const page = root.createScope();
    const [first, second] = [1, 2].map((id) => page.get(factory(Row, [Id]))(id).deps);
    expect([first[0].deps[0].deps, second[0].deps[0].deps]).toEqual([[1], [2]]);
    expect(first[0]).toBe(first[1]);
    expect(first[2]).toBe(page.get(Cart));
  });

  test('an argument that is needed only later still makes a scoped service fresh', () => {
    const create = rootOf(({ bind }) => {
      bind(Repo)
        .toResultOf(holding, [deferred(Id)])
        .scoped();
      bind(Row).toResultOf((repo) => repo.deps[0], [Repo]);
    }).get(factory(Row, [Id]));
    expect([create(1), create(2)].map((get) => get())).toEqual([1, 2]);
  });

  test('a part that refers back to a scoped product gets that product', () => {
    const create = rootOf(({ bind }) => {
      bind(Repo)
        .toResultOf(holding, [deferred(Row)])
        .scoped();
      bind(Row).toResultOf(holding, [Repo, Id]).scoped();
    }).get(factory(Row, [Id]));
    for (const row of [create(1), create(2)]) expect(row.deps[0].deps[0]()).toBe(row);
  });

  test('a singleton never sees an argument', () => {
    const wire = (values) =>
      rootOf(
        ({ bind }) => {
          bind(Repo).toResultOf(holding, [Id]);
          bind(Row).toResultOf(holding, [Repo, Id]);
        },
        { values },
      ).get(factory(Row, [Id]));
    expect(wire([provide(Id, 'scope')])('call').deps).toEqual([holding('scope'), 'call']);
    expect(failure(() => wire([])('call'))).toBe('CAPTIVE Row > Repo > Id');
  });

  test("a product's own factory sees both calls' arguments, and may make its own kind", () => {
    const row = rootOf(({ bind }) => bind(Row).toResultOf(holding, [Kind, Id, factory(Row, [Id])])).get(
      factory(Row, [Kind, Id]),
    )('tree', 1);
    expect(row.deps[2](2).deps[2](3).deps.slice(0, 2)).toEqual(['tree', 3]);
  });

  test('a value or an explicit singleton is INVALID', () => {
    const root = rootOf(({ bind }) => {
      bind(Api).toResultOf(holding).singleton();
      bind(Id).toValue(1);
    });
    expect([Api, Id].map((id) => failure(root.get(factory(id))))).toEqual(['INVALID Api', 'INVALID Id']);
  });

  test("a strategy's criteria come first", () => {
    const Shape = strategy('Shape');
    const create = rootOf(({ bind }) => {
      bind(Shape)
        .toResultOf(holding, [constant('circle'), Id])
        .when('circle');
    }).get(factory(Shape, [Id]));
    expect(create('circle', 5).deps).toEqual(['circle', 5]);
    expect(failure(() => create('square', 5))).toBe('NO_MATCH Shape');
  });

  test('the target behind an alias is fresh too', () => {
    const Shape = strategy('Shape');
    const root = rootOf(({ bind }) => {
      bind(Shape).toResultOf(holding).otherwise();
      bind(Row).toResultOf(holding);
      bind(Api).toAlias(Row);
      bind(Repo).toAlias(choose(Shape, 1));
      bind(Page).toAlias(chooseBy(Shape, constant(1)));
    });
    for (const id of [Api, Repo, Page]) expect(root.get(factory(id))()).not.toBe(root.get(id));
  });
});

describe('disposal of products', () => {
  function wire() {
    const { log, named } = disposals();
    const root = rootOf(({ bind }) => {
      bind(Api).toResultOf(named('api'));
      bind(Repo)
        .toResultOf((id) => named(`repo ${id}`)(), [Id])
        .scoped();
      bind(Row).toResultOf((id) => named(`row ${id}`)(), [Id, Repo, Api]);
      bind(Kind).toResultOf((id) => id * 10, [Id, Repo]);
      bind(Page).toResultOf(() => JSON.parse('!'), [Repo]);
    });
    return { log, root, create: root.get(factory(Row, [Id])) };
  }

  test('release disposes what was built for one product, once, and the owner the rest', async () => {
    const { log, root, create } = wire();
    const [first] = [create(1), create(2)];
    for (const product of [first, first, {}, undefined]) create.release(product);
    expect(log).toEqual(['row 1', 'repo 1']);
    await root.dispose();
    expect(log.slice(2)).toEqual(['row 2', 'repo 2', 'api']);
    expect(failure(() => create(3))).toBe('DISPOSED Row');
  });

  test('a lease ends with its block', async () => {
    const { log, create } = wire();
    {
      using lease = create.lease(1);
      await using other = await create.lease.async(2);
      expect([lease.value.name, other.value.name, log]).toEqual(['row 1', 'row 2', []]);
    }
    expect(log).toEqual(['row 2', 'repo 2', 'row 1', 'repo 1']);
  });

  test('a primitive product can be released', () => {
    const { log, root } = wire();
    const create = root.get(factory(Kind, [Id]));
    expect([create(1), create(2)]).toEqual([10, 20]);
    create.release(20);
    expect(log).toEqual(['repo 2']);
  });

  test('a call that fails disposes what it had built', () => {
    const { log, root } = wire();
    expect(failure(() => root.get(factory(Page, [Id]))(1))).toBe('CONSTRUCTION Page');
    expect(log).toEqual(['repo 1']);
  });

  test("release fires the product's signal, spares its arguments, and sends failures to onError", () => {
    const onError = vi.fn();
    const argument = { dispose: vi.fn() };
    const create = rootOf(
      ({ bind }) => {
        bind(Repo)
          .toResultOf((id) => id, [Id])
          .transient();
        bind(Row)
          .toResultOf(holding, [abortSignal(), Repo])
          .onDispose(() => JSON.parse('!'));
      },
      { onError },
    ).get(factory(Row, [Id]));
    const row = create(argument);
    create.release(row);
    expect(row.deps[0].aborted).toBe(true);
    expect(argument.dispose).not.toHaveBeenCalled();
    expect(onError.mock.calls[0][0].errors).toEqual([expect.any(SyntaxError)]);
  });
});

describe('memory', () => {
  function weakCall(create, release = false) {
    const argument = () => {};
    const product = create(argument);
    if (release) create.release(product);
    return [new WeakRef(argument), new WeakRef(product)];
  }

  test('only a product that still has to be disposed is kept', async () => {
    const { log, named } = disposals();
    const root = rootOf(({ bind }) => {
      bind(Row).toResultOf(holding, [Id]);
      bind(Repo).toResultOf(named('repo'), [Id]);
    });
    const [plain, disposable] = [Row, Repo].map((id) => root.get(factory(id, [Id])));
    const [, kept] = weakCall(disposable);
    const gone = [...weakCall(plain), ...weakCall(disposable, true)];
    expect(await collectUntil(() => gone.every((reference) => !reference.deref()))).toBe(true);
    expect(plain(1).deps).toEqual([1]);
    disposable.release(kept.deref());
    expect(log).toEqual(['repo', 'repo']);
  });
});

test('any factory of a scope releases a product, also one that is wrapped', () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind, wrap }) => {
    bind(Row).toResultOf(named('row'));
    bind(Cart).toResultOf((make) => ({ make }), [factory(Row)]);
    bind(Page).toResultOf(() => ({
      close(release) {
        release(this);
      },
      dispose: () => log.push('page'),
    }));
    wrap(
      Page,
      intercept((call) => call.proceed()),
    );
  });
  root.get(factory(Row)).release(root.get(factory(Row))());
  root.get(factory(Row)).release(root.get(Cart).make());
  const makePage = root.get(factory(Page));
  makePage().close(makePage.release);
  makePage.release(makePage());
  expect(log).toEqual(['row', 'row', 'page', 'page']);
});

test('a product that another factory has handed through is still released', () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Row).toResultOf(named('row'));
    bind(Page)
      .toResultOf((row) => row, [Id])
      .transient();
  });
  const [make, pass] = [root.get(factory(Row)), root.get(factory(Page, [Id]))];
  make.release(pass(make()));
  root.get(factory(Row)).release(pass(make()));
  expect(log).toEqual(['row', 'row']);
});

test('10,000 products that each release the one before are all disposed', async () => {
  let disposed = 0;
  const root = rootOf(({ bind }) =>
    bind(Row)
      .toResultOf((before) => ({ dispose: () => (disposed++, make.release(before)) }), [Id])
      .transient(),
  );
  const make = root.get(factory(Row, [Id]));
  let last = {};
  for (let count = 0; count < 10_000; count++) last = make(last);
  make.release(last);
  await sleep();
  expect(disposed).toBe(10_000);
});
