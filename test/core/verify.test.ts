import {
  all,
  candidates,
  choose,
  chooseBy,
  chooser,
  deferred,
  factory,
  optional,
  strategy,
  verify,
} from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { failure, moduleOf, summary, tokens } from './support.js';

const { Api, Cart, Gone, Id, Page, Repo, Row } = tokens();
const Viewer = strategy('Viewer');

function never() {
  throw new Error('verify must build nothing');
}

/** A module whose `needs(id, ...deps)` binds a service that must not be built. */
const wiring = (define) =>
  moduleOf((binder) => define((id, ...deps) => binder.bind(id).toResultOf(never, deps), binder));
const scope = (define, more = {}) => ({ modules: [wiring(define)], ...more });
const problems = (define, more?) => verify(scope(define, more)).map(summary);

test('one call finds every problem, once, with its whole path and its fix', () => {
  const found = verify(
    scope(
      (needs) => {
        needs(Repo, Gone, Id);
        needs(Page, Repo, Api);
        needs(Api, Cart);
        needs(Cart).scoped();
        needs(Row, Row).transient();
        needs(Viewer).when('pdf');
        needs(Viewer).when('pdf');
      },
      { children: [{ provides: [Id] }, {}] },
    ),
  );
  expect(found.map(summary).sort()).toEqual([
    'CAPTIVE Page > Api > Cart',
    'CAPTIVE Page > Repo > Id',
    'CYCLE Row > Row',
    'MISSING Page > Repo > Gone',
    'UNREACHABLE Viewer',
  ]);
  expect(found.find(({ code }) => code === 'MISSING')).toEqual({
    code: 'MISSING',
    path: ['Page', 'Repo', 'Gone'],
    message: expect.stringContaining('bind it in a module'),
  });
});

test('several bindings are a problem only for a plain request', () => {
  const two = (request) => problems((needs) => [needs(Api), needs(Api), needs(Page, request, optional(Gone))]);
  expect([two(all(Api)), two(Api)]).toEqual([[], ['AMBIGUOUS Page > Api']]);
});

test.each([
  ['deferred', deferred(Gone)],
  ['factory', factory(Gone, [Id])],
  ['an object', { nested: { gone: Gone } }],
  ['chooseBy', chooseBy(Viewer, Gone)],
])('it sees through %s', (_, dependency) => {
  expect(problems((needs) => needs(Page, dependency))).toEqual(['MISSING Page > Gone']);
});

test("it checks a wrap's dependencies, also for an instance from above", () => {
  const child = scope((needs, { wrap }) => [wrap(Api, never, [Gone]), needs(Row, Page)]);
  expect(problems((needs) => [needs(Api), needs(Page, Api)], { children: [child] })).toEqual(['MISSING Api > Gone']);
});

test('a deferred loop is sound', () => {
  expect(problems((needs) => [needs(Page, deferred(Row)).transient(), needs(Row, Page).transient()])).toEqual([]);
});

describe('scoped and transient bindings', () => {
  test.each(['scoped', 'transient'])('a %s one is sound if a scope at or below its own can build it', (lifetime) => {
    const repo = (needs) => needs(Repo, Id)[lifetime]();
    expect(problems(repo, { children: [{}, { children: [{ provides: [Id] }] }] })).toEqual([]);
    expect(verify({ children: [scope(repo), { provides: [Id] }] }).map(summary)).toEqual(['MISSING Repo > Id']);
  });

  test('scoped(name) needs a scope of that name', () => {
    const cart = (needs) => needs(Cart).scoped('order');
    expect([problems(cart, { children: [{ name: 'order' }] }), problems(cart)]).toEqual([[], ['MISSING Cart']]);
  });

  test('a singleton has to work in each scope that lists it', () => {
    const modules = [wiring((needs) => needs(Repo, Id))];
    expect(verify({ modules, children: [{ modules, provides: [Id] }] }).map(summary)).toEqual(['CAPTIVE Repo > Id']);
  });

  test.each(['scoped', 'transient'])("a %s one is sound if a factory's or given's arguments reach it", (lifetime) => {
    const repo = (needs) => needs(Repo, Id)[lifetime]();
    expect(problems((needs) => [repo(needs), needs(Row, Repo), needs(Page, factory(Row, [Id]))])).toEqual([]);
    expect(problems((needs) => [repo(needs), needs(Row, Repo).given(Id)])).toEqual([]);
  });

  test("a factory's target is blamed for what the call does not give, and for nothing else", () => {
    const found = problems((needs) => [needs(Row, Id, Gone).transient(), needs(Page, factory(Row, [Id]))]);
    expect(found).toEqual(['MISSING Page > Row > Gone']);
  });

  test("a singleton that needs a factory's argument is CAPTIVE", () => {
    const found = problems((needs) => [needs(Repo, Id), needs(Row, Repo), needs(Page, factory(Row, [Id]))]);
    expect(found).toEqual(['CAPTIVE Page > Row > Repo > Id']);
  });

  test('a binding is not sound just because its own factory could build it', () => {
    expect(problems((needs) => needs(Row, Id, factory(Row, [Id])).transient())).toEqual(['MISSING Row > Id']);
  });

  test('a factory of an explicit singleton is INVALID, and one of its own kind is sound', () => {
    expect(problems((needs) => [needs(Row).singleton(), needs(Page, factory(Row))])).toEqual(['INVALID Page > Row']);
    expect(problems((needs) => needs(Row, Id, factory(Row, [Id])).given(Id))).toEqual([]);
  });
});

describe('strategies', () => {
  test.each([
    ['chooser', chooser(Viewer)],
    ['candidates', candidates(Viewer)],
    ['factory', factory(Viewer)],
  ])('%s has to be able to build every case', (_, dependency) => {
    const found = problems((needs) => [needs(Viewer).when(1), needs(Viewer, Gone).when(2), needs(Page, dependency)]);
    expect(found).toEqual(['MISSING Page > Viewer > Gone']);
  });

  test('fixed criteria have to match', () => {
    expect(problems((needs) => [needs(Viewer).when(1), needs(Page, choose(Viewer, 2))])).toEqual([
      'NO_MATCH Page > Viewer',
    ]);
  });

  test('chooseBy builds at once, so unlike chooser it cannot close a cycle', () => {
    const loop = (dependency) =>
      problems((needs) => [needs(Page, dependency), needs(Viewer, Page).when(1)], { provides: [Id] });
    expect([loop(chooser(Viewer)), loop(chooseBy(Viewer, Id))]).toEqual([[], ['CYCLE Viewer > Page > Viewer']]);
  });

  test.each([
    [[{ type: 'pdf' }, { type: 'pdf', big: true }], 1],
    [[{ type: 'pdf', big: true }, { type: 'pdf' }], 0],
    [[{ type: undefined }, { big: true }], 0],
    [[{}, 'pdf', never], 2],
    [[never, never, 'pdf'], 1],
  ])('of the rules %o, %i can never win', (rules, count) => {
    const found = problems((needs) => rules.map((rule) => needs(Viewer).when(rule)));
    expect(found).toEqual(Array(count).fill('UNREACHABLE Viewer'));
  });

  test("a second otherwise is UNREACHABLE, but replacing a parent's case is not", () => {
    const cases = (needs) => [needs(Viewer).when(1), needs(Viewer).otherwise()];
    expect(problems(cases, { children: [scope(cases)] })).toEqual([]);
    expect(problems((needs) => [cases(needs), needs(Viewer).otherwise()])).toEqual(['UNREACHABLE Viewer']);
  });
});

test('a scope that cannot be loaded is a problem, and its siblings are still checked', () => {
  const children = [{ modules: [undefined] }, { provides: [undefined] }, null, scope((needs) => needs(Page, Gone))];
  expect(verify({ children }).map(summary)).toEqual(['INVALID', 'INVALID', 'INVALID', 'MISSING Page > Gone']);
  expect(failure(() => verify())).toBe('INVALID');
  expect(failure(() => verify([wiring(() => {})]))).toBe('INVALID');
});

test.each([
  ['chooseBy', 'CAPTIVE', chooseBy(Viewer, Id)],
  ['chooser', 'CAPTIVE', chooser(Viewer)],
  ['factory', 'NO_MATCH', factory(Viewer)],
])('a root service whose %s has cases only in a page is %s', (_, code, dependency) => {
  const page = scope((needs) => needs(Viewer).otherwise());
  expect(problems((needs) => needs(Api, dependency), { provides: [Id], children: [page] })).toEqual([
    `${code} Api > Viewer`,
  ]);
});

test('a cycle through two chooseBys is found', () => {
  const Editor = strategy('Editor');
  const found = problems(
    (needs) => {
      needs(Viewer, chooseBy(Editor, Id)).otherwise();
      needs(Editor, chooseBy(Viewer, Id)).otherwise();
    },
    { provides: [Id] },
  );
  expect(new Set(found.map((problem) => problem.split(' ')[0]))).toEqual(new Set(['CYCLE']));
});

test('criteria that the wiring fixes are followed through aliases and objects, to their case alone', () => {
  const fixed = (role, criteria, rule) =>
    problems((needs, { bind }) => {
      bind(Id).toValue(role);
      bind(Repo).toAlias(Id);
      needs(Page, chooseBy(Viewer, criteria));
      needs(Viewer).when(rule('guest'));
      needs(Viewer, Page).when(rule('admin'));
    });
  for (const [criteria, rule] of [
    [Repo, (role) => role],
    [{ role: Id }, (role) => ({ role })],
  ]) {
    expect(fixed('guest', criteria, rule)).toEqual([]);
    expect(fixed('nobody', criteria, rule)).toEqual([expect.stringMatching(/^NO_MATCH .*Page > Viewer$/)]);
    expect(fixed('admin', criteria, rule)[0]).toMatch(/^CYCLE/);
  }
});

test('a case that depends on its consumer is checked for each', () => {
  const { Key, First, Second, Target } = tokens();
  const Case = strategy('Case');
  const module = moduleOf(({ bind }) => {
    bind(Case).toAlias(Target).otherwise();
    bind(Target).toResultOf(never).whenInjectedInto(First);
    for (const id of [First, Second]) bind(id).toResultOf(never, [chooseBy(Case, Key)]);
  });
  expect(verify({ modules: [module], provides: [Key] }).map(summary)).toEqual(['MISSING Second > Case > Target']);
});

test('a tree that contains itself is INVALID, and one that is used twice is not', () => {
  const folder = { children: [] };
  expect(verify({ children: [folder, { children: [folder] }] })).toEqual([]);
  folder.children.push({ children: [folder] });
  expect(verify(folder)).toMatchObject([{ code: 'INVALID', message: expect.stringContaining('contains itself') }]);
});
