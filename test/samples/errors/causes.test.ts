import { Container } from 'inversify';
import {
  choose,
  consumerName,
  createRootScope,
  deferred,
  defineModule,
  factory,
  strategy,
  token,
  verify,
} from 'scopewell';
import { expect, test } from 'vitest';

// The page shows one message for each code. These are the other causes that it lists.

const [A, B] = [token('A'), token('B')];
const S = strategy('S');
const make = () => ({});
const fail = () => {
  throw new Error('no');
};
const rootOf = (define, options?) => createRootScope({ modules: [defineModule('app', define)], ...options });

/** Each case binds `A` wrongly, or returns what to ask for instead. */
const causes = [
  ['MISSING', 'a twin token', ({ bind }) => void bind(token('A')).toValue(1)],
  ['MISSING', 'a binding for another consumer', ({ bind }) => void bind(A).toValue(1).whenInjectedInto(B)],
  ['MISSING', 'no scope of that name', ({ bind }) => void bind(A).toResultOf(make).scoped('page')],
  ['CYCLE', 'a deferred call in a constructor', ({ bind }) => void bind(A).toResultOf((a) => a(), [deferred(A)])],
  [
    'CAPTIVE',
    'a root singleton that needs a scoped service',
    ({ bind }) => {
      bind(A).toResultOf(make, [B]);
      bind(B).toResultOf(make).scoped();
    },
  ],
  [
    'CONSTRUCTION',
    'a wrapper',
    ({ bind, wrap }) => {
      bind(A).toValue(1);
      wrap(A, fail);
    },
  ],
  ['CONSTRUCTION', 'a predicate', ({ bind }) => bind(S).toValue(1).when(fail) && choose(S, 1)],
  ['INVALID', 'an unfinished binding', ({ bind }) => void bind(A)],
  ['INVALID', 'a scoped value', ({ bind }) => void bind(A).toValue(1).scoped()],
  ['INVALID', 'a case with no rule', ({ bind }) => void bind(S).toValue(1)],
  ['INVALID', 'a case with two', ({ bind }) => void bind(S).toValue(1).when(1).otherwise()],
  ['INVALID', 'a plain request for a strategy', ({ bind }) => bind(S).toValue(1).when(1) && S],
  ['INVALID', 'a singleton with consumerName', ({ bind }) => void bind(A).toResultOf(make, [consumerName()])],
];

test.each(causes)('%s: %s', (code, _, define) => {
  let request;
  const attempt = () => rootOf((binder) => void (request = define(binder))).get(request ?? A);
  expect(attempt).toThrow(expect.objectContaining({ code }));
});

test("CAPTIVE: a container's singleton that needs a scope's id", () => {
  const container = new Container();
  container.bind(A).toResolvedValue(make, [B]).inSingletonScope();
  const root = rootOf(({ bind }) => void bind(B).toValue(1), { container });
  expect(() => root.get(A)).toThrow(expect.objectContaining({ code: 'CAPTIVE' }));
});

test('INVALID: a factory of an explicit singleton', () => {
  const root = rootOf(({ bind }) => void bind(A).toResultOf(make).singleton());
  expect(() => root.get(factory(A))()).toThrow(expect.objectContaining({ code: 'INVALID' }));
});

test('ASYNC: get works once a shared service has loaded, but never for a transient', async () => {
  const root = rootOf(({ bind }) => {
    bind(A).toAsync(async () => 'shared');
    bind(B)
      .toAsync(async () => 'transient')
      .transient();
  });
  await root.getAsync({ A, B });
  expect(root.get(A)).toBe('shared');
  expect(() => root.get(B)).toThrow(expect.objectContaining({ code: 'ASYNC' }));
});

test('UNREACHABLE: a second otherwise, but not a rule that a predicate hides', () => {
  const module = defineModule('app', ({ bind }) => {
    bind(S)
      .toValue(1)
      .when(() => true);
    bind(S).toValue(2).when('hidden');
    bind(S).toValue(3).otherwise();
    bind(S).toValue(4).otherwise();
  });
  expect(verify({ modules: [module] })).toMatchObject([
    { code: 'UNREACHABLE', message: expect.stringContaining('The rule .otherwise()') },
  ]);
});
