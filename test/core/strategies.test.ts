import { all, candidates, choose, chooseBy, chooser, provide, strategy } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { collectUntil } from '../support/time.js';
import { childOf, failure, failureOf, holding, moduleOf, rootOf, tokens } from './support.js';

const Viewer = strategy('Viewer');
const { Page, Role } = tokens();
const OTHERWISE = Symbol();

/** Binds each name of `rules` as the value for its rule. */
const cases =
  (rules) =>
  ({ bind }) => {
    for (const [name, rule] of Object.entries(rules)) {
      const binding = bind(Viewer).toValue(name);
      if (rule === OTHERWISE) binding.otherwise();
      else binding.when(rule);
    }
  };
const pickerOf = (rules) => rootOf(cases(rules)).get(chooser(Viewer));

describe('rules', () => {
  test('keys compare as in a Map', () => {
    const rules = { zero: 0, empty: '', no: false, proto: '__proto__', nan: NaN, nil: null, none: undefined };
    const pick = pickerOf({ ...rules, rest: OTHERWISE });
    expect(Object.values(rules).map((key) => pick(key))).toEqual(Object.keys(rules));
    expect([pick(-0), pick('0'), pick('constructor')]).toEqual(['zero', 'rest', 'rest']);
  });

  test('only an omitted field is a wildcard', () => {
    const pick = pickerOf({ unsized: { type: 'pdf', size: undefined }, pdf: { type: 'pdf' }, rest: OTHERWISE });
    expect([{ type: 'pdf' }, { type: 'pdf', size: 1 }, {}].map((file) => pick(file))).toEqual([
      'unsized',
      'pdf',
      'rest',
    ]);
  });

  test('the first match wins whatever its kind, and later predicates do not run', () => {
    const late = vi.fn(() => true);
    const pick = pickerOf({ rest: OTHERWISE, big: (file) => file.size > 9, pdf: { type: 'pdf' }, late });
    expect([pick({ type: 'pdf', size: 10 }), pick({ type: 'pdf', size: 1 })]).toEqual(['big', 'pdf']);
    expect(late).not.toHaveBeenCalled();
  });

  test("a child adds or replaces a case, and its otherwise comes after its parent's rules", () => {
    const root = rootOf(cases({ pdf: 'pdf', png: 'png', rest: OTHERWISE }));
    const pick = childOf(root, cases({ childRest: OTHERWISE, childPdf: 'pdf', svg: 'svg' })).get(chooser(Viewer));
    expect(['pdf', 'png', 'svg', 'zip'].map((type) => pick(type))).toEqual(['childPdf', 'png', 'svg', 'childRest']);
    expect(root.get(choose(Viewer, 'svg'))).toBe('rest');
  });

  test('a provided value stands for every case', () => {
    const child = rootOf(cases({ pdf: 'pdf' })).createScope({ values: [provide(Viewer, 'fake')] });
    expect(child.get(choose(Viewer, 'pdf'))).toBe('fake');
  });

  test('a rule that throws is CONSTRUCTION', () => {
    const error = failureOf(() => pickerOf({ pdf: (file) => file.type })(null));
    expect(error).toMatchObject({ code: 'CONSTRUCTION', path: ['Viewer'], cause: expect.any(TypeError) });
  });

  test('a case needs exactly one of when and otherwise, and a plain request is INVALID', () => {
    expect(failure(() => moduleOf(({ bind }) => bind(Viewer).toValue(1)))).toBe('INVALID');
    expect(failure(() => moduleOf(({ bind }) => bind(Viewer).toValue(1).when(1).otherwise()))).toBe('INVALID');
    expect(failure(() => rootOf(cases({ rest: OTHERWISE })).get(Viewer))).toBe('INVALID Viewer');
  });
});

describe('criteria of any shape', () => {
  const cyclic = { name: 'loop' };
  cyclic.self = cyclic;

  test.each([
    [null, 'null'],
    [undefined, 'undefined'],
    [Symbol('odd'), 'Symbol(odd)'],
    [10n, '10'],
    [cyclic, '{ name: "loop", self: { name: "loop", self: {…} } }'],
    [Object.assign(Object.create(null), { bare: true }), '{ bare: true }'],
    [Array.from({ length: 1000 }, (_, index) => index), '[0, 1, 2, 3, 4, 5, 6, 7, …]'],
    [function named() {}, 'named'],
  ])('case %# gives a readable NO_MATCH', (criteria, text) => {
    const error = failureOf(() => pickerOf({ key: 'pdf', fields: { type: 'png' } })(criteria));
    expect(error.code).toBe('NO_MATCH');
    expect(error.message).toContain(`No rule of Viewer matches ${text}. `);
    expect(error.message).toContain('Known rules: "pdf", { type: "png" }.');
  });
});

describe('asking', () => {
  test('only the winner is built, and it keeps its lifetime', () => {
    const loser = vi.fn();
    const root = rootOf(({ bind }) => {
      bind(Viewer).toResultOf(loser).when('png');
      bind(Viewer)
        .toResultOf(holding)
        .when((type) => type.startsWith('p'));
    });
    expect(root.get(chooser(Viewer))('pdf')).toBe(root.get(choose(Viewer, 'ps')));
    expect(root.get(candidates(Viewer))).toHaveLength(2);
    expect(loser).not.toHaveBeenCalled();
  });

  test("chooseBy follows each scope's value, and may wait for it", async () => {
    const root = rootOf((binder) => {
      cases({ forAdmin: 'admin', forGuest: 'guest' })(binder);
      binder.bind(Role).toAsync(async () => 'guest');
      binder
        .bind(Page)
        .toResultOf(holding, [chooseBy(Viewer, Role)])
        .scoped();
    });
    const as = (role) => root.createScope({ values: [provide(Role, role)] });
    expect(as('admin').get(Page).deps).toEqual(['forAdmin']);
    expect(failure(() => as('nobody').get(Page))).toBe('NO_MATCH Page > Viewer');
    expect(failure(() => root.get(Page))).toBe('ASYNC Page > Role');
    expect((await root.getAsync(Page)).deps).toEqual(['forGuest']);
  });

  test('candidates are in matching order and all() root first, both without replaced cases', () => {
    const root = rootOf(cases({ rest: OTHERWISE, pdf: { type: 'pdf', big: false }, png: 'png' }));
    const child = childOf(root, ({ bind }) =>
      bind(Viewer).toValue('new').when({ big: false, type: 'pdf' }).meta('PDF'),
    );
    expect(child.get(candidates(Viewer)).map(({ when, meta, get }) => [when, meta, get()])).toEqual([
      [{ type: 'pdf', big: false }, 'PDF', 'new'],
      ['png', undefined, 'png'],
      [undefined, undefined, 'rest'],
    ]);
    expect(child.get(all(Viewer))).toEqual(['png', 'rest', 'new']);
  });
});

test('a chooser does not pile up its calls', async () => {
  const root = rootOf(({ bind }) => {
    bind(Viewer)
      .toValue('pdf')
      .when((file) => {
        throw file;
      });
    bind(Page).toResultOf(holding, [chooser(Viewer)]);
  });
  const [pick] = root.get(Page).deps;
  const [first] = [{}, {}].map((file) => new WeakRef(failureOf(() => pick(file)).cause));
  expect(await collectUntil(() => !first.deref())).toBe(true);
  expect(root.disposed).toBe(false);
});
