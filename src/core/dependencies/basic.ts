import type { Entry, Qualifier } from '../graph/binding.js';
import { isConsumer, lookUp, lookUpAll } from '../graph/lookup.js';
import { planEntry } from '../graph/plan-binding.js';
import { combinedPlan, createPlan, planDependency, planId, type Site } from '../graph/plan.js';
import { reach } from '../graph/arguments.js';
import { checkId, isId, StrategyId, wrongArgument, type AnyId, type Dependency, type Id } from '../ids.js';
import { speakFor } from '../runtime/cell.js';
import type { Cases, Strategy } from '../strategy.js';
import { dependency, Descriptor, type Kind } from './descriptor.js';

const constantKind: Kind = { plan: (_, __, value) => createPlan(() => value) };

/** Gives `value` itself. */
export function constant<const T>(value: T): Dependency<T> {
  speakFor(value);
  return dependency(constantKind, undefined, value);
}

type Key = string | number | symbol;
type NameAndTag = readonly [name: Key | undefined, key: Key | undefined, value: unknown];

function qualifierOf([name, key, value]: NameAndTag): Qualifier {
  return { name, tags: new Map(key === undefined ? [] : [[key, value]]) };
}

const qualifiedKind: Kind<AnyId, NameAndTag> = {
  plan: (site, id, data) => planId(site, id, qualifierOf(data), site.fresh),
  reach: (site, id, data) => lookUp(site, id, qualifierOf(data)),
};

/**
 * Gives one of inversify's named or tagged bindings.
 *
 * @example
 * qualified(Weapon, { tag: { key: 'range', value: 'long' } })
 */
export function qualified<T>(
  id: Id<T>,
  options: { readonly name?: Key; readonly tag?: { readonly key: Key; readonly value: unknown } },
): Dependency<T> {
  checkId(id, 'qualified()');
  if (!options) throw wrongArgument('qualified()', '{ name } or { tag }', options);
  return dependency(qualifiedKind, id, [options.name, options.tag?.key, options.tag?.value]);
}

const optionalKind: Kind = {
  plan(site, inner) {
    const isBound = reach(site, inner, '').length > 0;
    return isBound || inner instanceof StrategyId ? planDependency(site, inner) : createPlan(() => undefined);
  },
};

/** Gives `undefined` if the id, which may be `qualified`, is unbound. Any other failure still throws. */
export function optional<T>(id: Id<T> | Dependency<T>): Dependency<T | undefined> {
  const isQualified = id instanceof Descriptor && id.kind === qualifiedKind;
  if (!isQualified && !isId(id)) {
    throw wrongArgument('optional()', 'a token, a class or qualified()', id);
  }
  return dependency(optionalKind, id);
}

function everyEntry(site: Site, id: AnyId): readonly Entry[] {
  if (!(id instanceof StrategyId)) return lookUpAll(site, id).reverse().flat();
  const others = (id as Cases).inMatchingOrder(site.shape).filter((entry) => !isConsumer(entry, site));
  return others.sort((a, b) => a.shape.depth - b.shape.depth);
}

const allKind: Kind<AnyId> = {
  plan: (site, id) =>
    combinedPlan(
      everyEntry(site, id).map((entry) => planEntry(site, entry)),
      (services) => services,
    ),
  reach: everyEntry,
};

/** Gives the service of every binding of `id`, root first, except the one being built. `[]` if there is none. */
export function all<T>(id: Id<T> | Strategy<T, never>): Dependency<T[]> {
  checkId(id, 'all()');
  return dependency(allKind, id);
}

const abortSignalKind: Kind = {
  plan() {
    const plan = createPlan((owner) => {
      owner.attach();
      return ((owner.extras ??= {}).controller ??= new AbortController()).signal;
    });
    plan.owns = true;
    return plan;
  },
};

/** Gives an `AbortSignal` that fires when the service's owner is disposed. */
export function abortSignal(): Dependency<AbortSignal> {
  return dependency(abortSignalKind);
}
