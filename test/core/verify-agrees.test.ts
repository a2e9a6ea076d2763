import fc from 'fast-check';
import {
  abortSignal,
  all,
  candidates,
  choose,
  chooseBy,
  chooser,
  constant,
  consumerName,
  createRootScope,
  deferred,
  defineModule,
  factory,
  optional,
  provide,
  qualified,
  ServiceError,
  strategy,
  token,
  verify,
} from 'scopewell/core';
import { expect, test } from 'vitest';
import { isAtOrBelow } from './random-graphs.js';
import { summary } from './support.js';

const settings = { seed: Number(process.env.SEED ?? 20_261_224), numRuns: Number(process.env.RUNS ?? 100) };

const SCOPES = [{ name: 'root' }, { name: 'page', parent: 0 }, { name: 'side', parent: 0 }, { name: 'row', parent: 1 }];
const KEYS = ['a', 'b'];
const ids = [0, 1, 2, 3].map((index) => token(`S${index}`));
const strategies = [0, 1].map((index) => strategy(`T${index}`));
const roles = [0, 1].map((index) => token(`Role${index}`));
const Argument = token('Argument');

/** What is bound: each id once, and each strategy's cases. */
const slots = [...ids.map((id) => ({ id })), ...strategies.flatMap((id) => KEYS.map((key) => ({ id, key })))];

/** `chooseBy` learns its criteria at run time, so a request has to work with any roles, also if they change midway. */
const WORLDS = [Infinity, 1, 2].flatMap((steadyReads) => [0, 1, 2, 3].map((bits) => ({ steadyReads, bits })));
let readRole;
const rolesModule = defineModule('roles', ({ bind }) => {
  roles.forEach((role, index) =>
    bind(role)
      .toResultOf(() => readRole(index))
      .transient(),
  );
});

const called = (build) => [build.async()];
const withEachKey = (build) => KEYS.map((key) => build.async(key, 'passed'));

/** For each kind of dependency: how it is written, and the calls that use all of it. */
const KINDS = {
  plain: [(id) => id],
  object: [(id) => ({ inner: id }), ({ inner }) => [inner]],
  optional: [(id) => optional(id)],
  qualified: [(id) => qualified(id, { name: 'any' })],
  all: [(id) => all(id), (list) => list],
  deferred: [(id) => deferred(id), called],
  factory: [(id) => factory(id, [Argument]), (make) => [make.async('passed')]],
  argument: [() => Argument],
  constant: [() => constant(1)],
  abortSignal: [() => abortSignal()],
  consumerName: [() => consumerName()],
  choose: [(_, n) => choose(strategies[n % 2], ['a', 'b', 'a', 'unknown'][n])],
  chooseBy: [(_, n) => chooseBy(strategies[n % 2], roles[n % 2])],
  chooser: [(_, n) => chooser(strategies[n % 2]), withEachKey],
  candidates: [(_, n) => candidates(strategies[n % 2]), (list) => list.map(({ get }) => get.async())],
  allCases: [(_, n) => all(strategies[n % 2]), (list) => list],
  caseFactory: [(_, n) => factory(strategies[n % 2], [Argument]), withEachKey],
};

const edge = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS), 'plain', 'plain', 'chooseBy', 'chooseBy'),
  target: fc.nat(3),
});
const node = fc.record({
  lifetime: fc.constantFrom('default', 'default', 'scoped', 'scoped', 'page', 'transient', 'transient', 'alias'),
  isAsync: fc.boolean(),
  edges: fc.oneof(fc.constant([]), fc.array(edge, { minLength: 1, maxLength: 1 }), fc.array(edge, { maxLength: 2 })),
  wrap: fc.oneof({ arbitrary: fc.constant(undefined), weight: 9 }, { arbitrary: edge, weight: 1 }),
});
const graphs = fc.record({
  nodes: fc.tuple(...slots.map(() => node)),
  // A strategy's cases are listed together.
  homes: fc.tuple(...[...ids, ...strategies].map(() => fc.constantFrom(0, 0, 0, 0, 1))),
  providers: fc.subarray([0, 1, 2, 3]),
});

const written = ({ kind, target }) => KINDS[kind][0](ids[target], target);
const homeOf = ({ homes }, { id }) => homes[[...ids, ...strategies].indexOf(id)];
const isAlias = ({ lifetime, edges }) =>
  lifetime === 'alias' && ['plain', 'choose', 'chooseBy'].includes(edges[0]?.kind);

function modulesOf(graph) {
  const held = (edges, deps) => edges.map(({ kind }, index) => [KINDS[kind][1], deps[index]]);
  return SCOPES.map(({ name }, scope) =>
    defineModule(name, ({ bind, wrap }) => {
      graph.nodes.forEach((one, index) => {
        const { id, key } = slots[index];
        if (homeOf(graph, slots[index]) !== scope) return;
        const chain = isAlias(one)
          ? bind(id).toAlias(written(one.edges[0]))
          : bind(id)[one.isAsync ? 'toAsync' : 'toResultOf'](
              (...deps) => ({ index, held: held(one.edges, deps) }),
              one.edges.map(written),
            );
        if (one.lifetime === 'page') chain.scoped('page');
        if (['scoped', 'transient'].includes(one.lifetime)) chain[one.lifetime]();
        if (key) chain.when(key);
        else if (isAlias(one)) wrap(id, (inner) => ({ index, held: [[undefined, inner]] }));
        else if (one.wrap) {
          const decorate = (inner, dep) => ({ index, held: [...inner.held, ...held([one.wrap], [dep])] });
          wrap(id, decorate, [written(one.wrap)]);
        }
      });
    }),
  );
}

function nest(graph, modules, open) {
  const opened = [];
  SCOPES.forEach(({ name, parent }, scope) => {
    const provides = graph.providers.includes(scope) ? [Argument] : [];
    opened.push(open({ name, modules: [modules[scope], rolesModule] }, provides, opened[parent]));
  });
  return opened;
}

/** Uses all that a service holds, and notes the bindings met. Rejects if any request fails. */
async function exercise(service, met, path = []) {
  if (!service?.held || path.filter((index) => index === service.index).length > 1) return;
  met.add(service.index);
  for (const [exhaust = (value) => [value], value] of service.held) {
    for (const next of await Promise.all(exhaust(value))) await exercise(next, met, [...path, service.index]);
  }
}

/** The bindings that take part in some request which cannot fail. */
async function workingBindings(graph, modules) {
  const requests = SCOPES.flatMap((_, scope) =>
    slots.flatMap((slot, index) =>
      isAtOrBelow(scope, homeOf(graph, slot)) ? { scope, slot, met: new Set([index]) } : [],
    ),
  );
  for (const { steadyReads, bits } of WORLDS) {
    const scopes = nest(graph, modules, (options, provides, parent) => {
      const values = provides.map((id) => provide(id, 'given'));
      return parent ? parent.createScope({ ...options, values }) : createRootScope({ ...options, values });
    });
    for (const request of requests.filter(({ failed }) => !failed)) {
      const { id, key } = request.slot;
      const reads = [0, 0];
      readRole = (index) => KEYS[((bits >> index) & 1) ^ Number(reads[index]++ >= steadyReads)];
      try {
        await exercise(await scopes[request.scope].getAsync(key ? choose(id, key) : id), request.met);
      } catch (error) {
        if (!(error instanceof ServiceError)) throw error;
        request.failed = true;
      }
    }
  }
  return new Set(requests.flatMap(({ failed, met }) => (failed ? [] : [...met])));
}

test('verify reports a problem exactly when the wiring makes requests fail, over every kind of dependency', async () => {
  const verdicts = { sound: 0, broken: 0 };
  await fc.assert(
    fc.asyncProperty(graphs, async (graph) => {
      // A case that is an alias leaves no trace of itself in a result.
      graph.nodes.forEach((one, index) => slots[index].key && one.lifetime === 'alias' && (one.lifetime = 'transient'));
      const modules = modulesOf(graph);
      const [tree] = nest(graph, modules, (options, provides, parent) => {
        const scope = { ...options, provides, children: [] };
        parent?.children.push(scope);
        return scope;
      });
      const problems = verify(tree);
      const isSound = (await workingBindings(graph, modules)).size === slots.length;
      verdicts[isSound ? 'sound' : 'broken']++;
      expect(problems.length === 0, problems.map(summary).join()).toBe(isSound);
    }),
    settings,
  );
  expect(Math.min(verdicts.sound, verdicts.broken)).toBeGreaterThan(10);
});
