import fc from 'fast-check';
import { all, chooser, ServiceError, strategy, verify } from 'scopewell/core';
import { expect, test } from 'vitest';
import {
  attempt,
  everyRequest,
  follow,
  graphs,
  ids,
  includingUpwards,
  isAtOrBelow,
  layouts,
  realize,
  requestOrders,
  spelledOut,
} from './random-graphs.js';
import { childOf, rootOf, summary } from './support.js';

const settings = { seed: 20_261_221, numRuns: 200 };

/** A service and all that it holds or can build, errors too. A loop makes services for ever, so it is taken once. */
function everythingFrom(service, path = []) {
  if (service instanceof ServiceError || path.filter((index) => index === service.index).length > 1) return [service];
  return [service, ...follow(service).flatMap((held) => everythingFrom(held, [...path, service.index]))];
}

test('verify and resolution agree on what fails', () => {
  const verdicts = { sound: 0, broken: 0 };
  fc.assert(
    fc.property(graphs, layouts, (random, layout) => {
      // One binding for each id, so that a plain request reaches it.
      const graph = { ...random, bindings: random.bindings.slice(0, ids.length) };
      const { scopes, tree, built } = realize(graph, includingUpwards(layout));
      const problems = verify(tree);
      expect(built).toEqual([]);

      const working = everyRequest
        .map(({ scope, id }) => everythingFrom(attempt(() => scopes[scope].get(ids[id]))))
        .filter((met) => !met.some((one) => one instanceof ServiceError));
      const workingIds = new Set(working.flat().map(({ binding }) => binding.id));
      const isSound = workingIds.size === ids.length;
      verdicts[isSound ? 'sound' : 'broken']++;
      expect(problems.length === 0, problems.map(summary).join()).toBe(isSound);
    }),
    settings,
  );
  expect(Math.min(verdicts.sound, verdicts.broken)).toBeGreaterThan(10);
});

/** What each request gave, with instances numbered as a fixed walk meets them. */
function outcome(graph, order, layout?) {
  const { scopes } = realize(graph, layout);
  const results = new Map(order.map((request) => [request, attempt(() => scopes[request.scope].get(ids[request.id]))]));
  const numbers = new Map();
  function picture(value) {
    if (value instanceof ServiceError) return 'failed';
    if (Array.isArray(value)) return value.map(picture);
    if (!value?.binding) return typeof value === 'function' ? 'lazy' : value;
    if (numbers.has(value)) return numbers.get(value);
    numbers.set(value, numbers.size);
    return [value.index, picture(value.deps)];
  }
  return everyRequest.map((request) => picture(results.get(request)));
}

test('includes across scopes give verify and resolution what listing the loaded modules would', () => {
  const problemsOf = (graph, layout) => verify(realize(graph, layout).tree).map(summary);
  fc.assert(
    fc.property(graphs, layouts, (graph, layout) => {
      expect(problemsOf(graph, layout)).toEqual(problemsOf(graph, spelledOut(layout)));
      expect(outcome(graph, everyRequest, layout)).toEqual(outcome(graph, everyRequest, spelledOut(layout)));
    }),
    settings,
  );
});

test('the order of requests never changes who gets which instance', () => {
  fc.assert(
    fc.property(graphs, requestOrders, (graph, order) => {
      expect(outcome(graph, order)).toEqual(outcome(graph, everyRequest));
    }),
    settings,
  );
});

test('disposal happens once, dependants first', async () => {
  await fc.assert(
    fc.asyncProperty(graphs, requestOrders, fc.nat(3), async (graph, order, first) => {
      const { scopes, built, disposed } = realize(graph);
      for (const { scope, id } of order) attempt(() => scopes[scope].get(ids[id]));
      for (const service of built.slice()) follow(service);
      await scopes[first].dispose();
      expect(scopes.map((scope) => scope.disposed)).toEqual(scopes.map((_, scope) => isAtOrBelow(scope, first)));
      await scopes[0].dispose();

      expect([disposed.length, new Set(disposed).size]).toEqual([built.length, built.length]);
      const early = built.filter((service) =>
        service.deps.flat().some((dep) => dep?.binding && disposed.indexOf(dep) < disposed.indexOf(service)),
      );
      expect(early).toEqual([]);
    }),
    settings,
  );
});

test('a deferred service outlives its holder, if the graph has no loop', async () => {
  const withoutLoops = graphs.map(({ bindings }) => ({
    providers: [0],
    bindings: bindings.map((binding) => ({
      ...binding,
      edges: binding.edges.flatMap(({ kind, target }) =>
        binding.id
          ? [{ kind: kind === 'plain' && target % 2 ? 'plain' : 'deferred', target: target % binding.id }]
          : [],
      ),
    })),
  }));
  await fc.assert(
    fc.asyncProperty(withoutLoops, requestOrders, async (graph, order) => {
      const { scopes, built, disposed } = realize(graph);
      for (const { scope, id } of order.slice(0, 6)) attempt(() => scopes[scope].get(all(ids[id])));
      const edges = [];
      for (const service of built) edges.push(...follow(service).map((held) => [service, held]));
      await scopes[0].dispose();
      expect(
        edges.filter(([holder, held]) => held.binding && disposed.indexOf(held) < disposed.indexOf(holder)),
      ).toEqual([]);
    }),
    settings,
  );
});

test('looking a rule up gives what a scan would', () => {
  const key = fc.constantFrom(0, -0, NaN, '', false, null, undefined, '__proto__', 'a');
  const fields = fc.dictionary(fc.constantFrom('x', 'y', 'z'), fc.constantFrom(0, NaN, undefined, 'a'));
  const predicate = fc.constantFrom(
    (it) => it?.x === 0,
    (it) => !it,
    (it) => typeof it === 'string',
  );
  const rules = fc.array(fc.oneof(key, fields, fields, predicate), { maxLength: 6 });
  const same = (a, b) => [a].includes(b);
  function matches(rule, criteria) {
    if (typeof rule === 'function') return rule(criteria);
    if (typeof rule !== 'object' || !rule) return same(rule, criteria);
    return Object.keys(rule).every((field) => !same(criteria ?? null, null) && same(rule[field], criteria[field]));
  }
  const Choice = strategy('Choice');
  const cases =
    (list, offset) =>
    ({ bind }) => {
      bind(Choice).toValue(-1).otherwise();
      list.forEach((rule, index) =>
        bind(Choice)
          .toValue(offset + index)
          .when(rule),
      );
    };
  fc.assert(
    fc.property(rules, rules, fc.array(fc.oneof(key, fields), { minLength: 8 }), (near, far, asked) => {
      const pick = childOf(rootOf(cases(far, near.length)), cases(near, 0)).get(chooser(Choice));
      const scan = (criteria) => [...near, ...far].findIndex((rule) => matches(rule, criteria));
      expect(asked.map((criteria) => pick(criteria))).toEqual(asked.map(scan));
    }),
    settings,
  );
});
