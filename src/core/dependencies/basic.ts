import {
  checkId,
  isId,
  StrategyId,
  wrongArgument,
  type AnyId,
  type Dependency,
  type Id,
  type Strategy,
} from '../ids.js';
import { isConsumer, lookUp, lookUpAll } from '../lookup/lookup.js';
import type { Asker, Entry, Qualifier } from '../model/binding.js';
import { warnOfUnknownOptions } from '../options.js';
import { dependency, Descriptor, type Kind } from '../plan/descriptor.js';
import { planDependency, planEntry, planId, unlessUnbound } from '../plan/planner.js';
import type { Cases } from '../plan/strategy.js';
import type { Owner } from '../run/owner.js';
import { neverOwn } from '../run/ownership.js';
import { combinedPlan, createPlan } from '../run/plan.js';

export const constantKind: Kind = { plan: (_, __, value) => createPlan(() => value) };

/** Gives `value` itself. */
export function constant<const T>(value: T): Dependency<T> {
  neverOwn(value);
  return dependency(constantKind, undefined, value);
}

type Key = string | number | symbol;
type NameAndTag = readonly [name: Key | undefined, key: Key | undefined, value: unknown];

function qualifierOf([name, key, value]: NameAndTag): Qualifier {
  return { name, tags: new Map(key === undefined ? [] : [[key, value]]) };
}

const qualifiedKind: Kind<AnyId, NameAndTag> = {
  plan: (asker, id, data) => planId(asker, id, qualifierOf(data), asker.fresh),
  leadsTo: (asker, id, data) => lookUp(asker, id, qualifierOf(data)),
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
  if (process.env.NODE_ENV !== 'production')
    warnOfUnknownOptions('qualified()', Object(options) as object, ['name', 'tag']);
  return dependency(qualifiedKind, id, [options.name, options.tag?.key, options.tag?.value]);
}

const optionalKind: Kind = { plan: (asker, inner) => unlessUnbound(planDependency(asker, inner)) };

/** Gives `undefined` if the id, which may be `qualified`, is unbound. Any other failure still throws. */
export function optional<T>(id: Id<T> | Dependency<T>): Dependency<T | undefined> {
  const isQualified = id instanceof Descriptor && id.kind === qualifiedKind;
  if (!isQualified && !isId(id)) {
    throw wrongArgument('optional()', 'a token, a class or qualified()', id);
  }
  return dependency(optionalKind, id);
}

function everyEntry(asker: Asker, id: AnyId): readonly Entry[] {
  if (!(id instanceof StrategyId)) return lookUpAll(asker, id).reverse().flat();
  const others = (id as Cases).inMatchingOrder(asker.shape).filter((entry) => !isConsumer(entry, asker));
  return others.sort((a, b) => a.shape.depth - b.shape.depth);
}

const allKind: Kind<AnyId> = {
  plan: (asker, id) =>
    combinedPlan(
      everyEntry(asker, id).map((entry) => planEntry(asker, entry)),
      (services) => services,
    ),
  leadsTo: everyEntry,
};

/** Gives the service of every binding of `id`, root first, except the instance being built. `[]` if there is none. */
export function all<T>(id: Id<T> | Strategy<T, never>): Dependency<T[]> {
  checkId(id, 'all()');
  return dependency(allKind, id);
}

const signals = new WeakMap<Owner, AbortSignal>();

function signalOf(owner: Owner): AbortSignal | undefined {
  if (!signals.has(owner)) {
    const controller = new AbortController();
    owner.whenDisposing(() => controller.abort());
    signals.set(owner, controller.signal);
  }
  return signals.get(owner);
}

const abortSignalKind: Kind = { plan: () => Object.assign(createPlan(signalOf), { owns: true }) };

/** Gives an `AbortSignal` that fires when the service's owner is disposed. */
export function abortSignal(): Dependency<AbortSignal> {
  return dependency(abortSignalKind);
}
