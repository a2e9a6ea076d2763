import fc from 'fast-check';
import {
  all,
  createRootScope,
  deferred,
  defineModule,
  factory,
  optional,
  provide,
  ServiceError,
  token,
} from 'scopewell/core';

const SERVICES = 6;
export const ids = Array.from({ length: SERVICES }, (_, index) => token(`S${index}`));
export const Argument = token('Argument');

/** Each scope's parent: a root, two children and a grandchild. */
const PARENTS = [undefined, 0, 0, 1];
const NAMES = ['root', 'page', 'side', 'row'];
const scopeIndex = fc.nat(PARENTS.length - 1);
const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([key, count]) => Array(count).fill(key)));

const edge = fc.record({
  kind: weighted({ plain: 8, deferred: 2, factory: 2, optional: 1, all: 1, argument: 1, backwards: 1 }),
  target: fc.nat(SERVICES - 1),
});
const recipe = {
  lifetime: weighted({ default: 3, scoped: 3, page: 1, transient: 2 }),
  edges: fc.array(edge, { maxLength: 2 }),
};

/** Each id is bound once near the root, and some again elsewhere. Most edges point down, so many graphs are sound. */
export const graphs = fc
  .record({
    base: fc.array(fc.record({ scope: fc.constantFrom(0, 0, 0, 1), ...recipe }), {
      minLength: SERVICES,
      maxLength: SERVICES,
    }),
    extra: fc.array(fc.record({ id: fc.nat(SERVICES - 1), scope: scopeIndex, ...recipe }), { maxLength: 2 }),
    providers: fc.subarray([0, 1, 2, 3]),
  })
  .map(({ base, extra, providers }) => ({
    bindings: [...base.map((one, id) => ({ id, ...one })), ...extra],
    providers,
  }));

export const everyRequest = PARENTS.flatMap((_, scope) => ids.map((_, id) => ({ scope, id })));
export const requestOrders = fc.shuffledSubarray(everyRequest, { minLength: everyRequest.length });

function dependencyOf({ kind, target }, id) {
  if (kind === 'backwards') return ids[target];
  if (kind === 'deferred') return deferred(ids[target]);
  if (kind === 'factory') return factory(ids[target], [Argument]);
  if (kind === 'argument' || !id) return Argument;
  const lower = ids[target % id];
  return kind === 'plain' ? lower : { optional, all }[kind](lower);
}

export function isAtOrBelow(scope, top) {
  return scope !== undefined && (scope === top || isAtOrBelow(PARENTS[scope], top));
}

/** Which modules each module includes, and which each scope lists besides its own. */
export const layouts = fc.record({
  includes: fc.tuple(...PARENTS.map((_, module) => fc.subarray([...Array(module).keys()]))),
  alsoListed: fc.tuple(...PARENTS.map(() => fc.subarray([0, 1, 2, 3], { maxLength: 1 }))),
});

const FLAT = { includes: PARENTS.map(() => []), alsoListed: PARENTS.map(() => []) };

/** A layout in which a module includes only those of the scopes above its own, so that each still loads once. */
export function includingUpwards({ includes }) {
  return { ...FLAT, includes: includes.map((list, module) => list.filter((other) => isAtOrBelow(module, other))) };
}

/** The layout with no includes in which each scope lists just what the documented rules have it load. */
export function spelledOut({ includes, alsoListed }) {
  const listedIn = (scope) => [...alsoListed[scope], scope];
  const loaded = [];
  PARENTS.forEach((_, scope) => {
    const listed = listedIn(scope);
    const leadsTo = (from, module, holder) =>
      from === module ||
      (!listed.includes(from) &&
        loaded[holder].includes(from) &&
        includes[from].some((next) => leadsTo(next, module, holder)));
    function isReused(module) {
      const holder = loaded.findLastIndex((list, other) => isAtOrBelow(scope, other) && list.includes(module));
      return !listed.includes(module) && holder >= 0 && listedIn(holder).some((from) => leadsTo(from, module, holder));
    }
    const load = (module) => (isReused(module) ? [] : [...includes[module].flatMap(load), module]);
    loaded.push([...new Set(listed.flatMap(load))]);
  });
  return { ...FLAT, alsoListed: loaded };
}

/** Wires a graph, with one module for each scope. A service records the binding that made it and what it was given. */
export function realize({ bindings, providers }, { includes, alsoListed } = FLAT) {
  const built = [];
  const disposed = [];
  const modules = [];
  for (const [scope, name] of NAMES.entries()) {
    modules[scope] = defineModule(name, ({ bind, include }) => {
      include(...includes[scope].map((other) => modules[other]));
      bindings.forEach((binding, index) => {
        if (binding.scope !== scope) return;
        const create = (...deps) => {
          const service = { index, binding, deps, dispose: () => disposed.push(service) };
          built.push(service);
          return service;
        };
        const chain = bind(ids[binding.id]).toResultOf(
          create,
          binding.edges.map((one) => dependencyOf(one, binding.id)),
        );
        if (binding.lifetime === 'page') chain.scoped('page');
        else if (binding.lifetime !== 'default') chain[binding.lifetime]();
      });
    });
  }

  const scopes = [];
  const trees = [];
  NAMES.forEach((name, scope) => {
    const provides = providers.includes(scope) ? [Argument] : [];
    const listed = [...alsoListed[scope], scope].map((module) => modules[module]);
    const options = { name, modules: listed, values: provides.map((id) => provide(id, name)) };
    scopes.push(scope ? scopes[PARENTS[scope]].createScope(options) : createRootScope(options));
    trees.push({ name, modules: listed, provides, children: [] });
    trees[PARENTS[scope]]?.children.push(trees[scope]);
  });
  return { scopes, tree: trees[0], built, disposed };
}

/** What an action gives, or the `ServiceError` that it throws. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof ServiceError) return error;
    throw error;
  }
}

/** The services that a service holds or can build, and the errors of those that it cannot. */
export function follow({ deps }) {
  return deps
    .flatMap((dep) => (typeof dep === 'function' ? attempt(() => dep('passed')) : dep))
    .filter((held) => typeof held === 'object');
}
