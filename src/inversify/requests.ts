import { LazyServiceIdentifier, type GetAllOptions, type ResolutionContext } from 'inversify';
import { checkId, type AnyId } from '../core/ids.js';
import { fault, withPath } from '../core/lookup/fault.js';
import { lookUp, lookUpAll } from '../core/lookup/lookup.js';
import type { Asker, Entry, Qualifier } from '../core/model/binding.js';
import { dependency, type Kind } from '../core/plan/descriptor.js';
import { planEntry, planId, planRequest } from '../core/plan/planner.js';
import { SYNC, WAIT, type Attempt } from '../core/run/attempt.js';
import type { Owner } from '../core/run/owner.js';
import { ignore } from '../core/run/pending.js';
import { combinedPlan, createPlan, type Plan } from '../core/run/plan.js';
import { request, settled } from '../core/run/request.js';
import { MULTIPLE, SINGLE, UNMANAGED, type Activation, type Element, type Level, type Registry } from './internals.js';

function idOf(asker: Asker, { value }: Element): AnyId {
  try {
    const id: unknown = LazyServiceIdentifier.is(value) ? value.unwrap() : value;
    checkId(id, 'An injection');
    return id;
  } catch (cause) {
    const explain = (): [string, string] => ['An injection has no valid id', 'Look for a circular import.'];
    throw withPath(fault('INVALID', asker.shape, undefined, explain, { options: { cause } }), asker);
  }
}

function qualifierOf(element: Element): Qualifier | undefined {
  return element.name !== undefined || element.tags.size ? element : undefined;
}

function entriesFor(asker: Asker, element: Element): readonly Entry[] {
  if (element.kind === UNMANAGED) return [];
  const qualifier = qualifierOf(element);

  function find(id: AnyId, followed: readonly Entry[]): readonly Entry[] {
    const levels = element.kind === MULTIPLE ? lookUpAll(asker, id, qualifier) : [lookUp(asker, id, qualifier)];
    // As in inversify, an injection stops at the nearest level that has any, unless it is chained.
    const found = element.chained ? levels.flat() : (levels.find((entries) => entries.length) ?? []);
    // And `toService` stands for all of its target's bindings, which may be none.
    return found.flatMap((entry) =>
      entry.binding.redirects && !followed.includes(entry)
        ? find(entry.binding.deps[0] as AnyId, [...followed, entry])
        : entry,
    );
  }
  return find(idOf(asker, element), []);
}

const elementKind: Kind<undefined, Element> = {
  plan(asker, _, element) {
    const entries = entriesFor(asker, element);
    if (element.kind === MULTIPLE) {
      const plans = entries.map((entry) => planEntry(asker, entry, qualifierOf(element)));
      return combinedPlan(plans, (services) => services);
    }
    if (element.kind === UNMANAGED || (element.optional && !entries.length)) return createPlan(ignore);
    return planId(asker, idOf(asker, element), qualifierOf(element));
  },
  leadsTo: (asker, _, element) => entriesFor(asker, element),
};

/** One of inversify's injections as a dependency of ours. */
export function injection(element: Element): unknown {
  return dependency(elementKind, undefined, element);
}

/** The registries of the containers and `ContainerModule`s in an owner's reach, nearest first. */
export function registriesOf({ shape }: Owner): Registry[] {
  return shape.lineage().flatMap(({ foreign }) => (foreign as Level | undefined)?.registry ?? []);
}

/** The activation handlers for `id`, outermost container first. */
export function activationsOf(owner: Owner, id: unknown): Activation[] {
  return registriesOf(owner)
    .reverse()
    .flatMap(({ activationService }) => [...(activationService.get(id) ?? [])]);
}

/** What a dynamic value, a factory or an activation handler resolves with: its owner, whoever asked. */
export function contextOf(owner: Owner, holder: Attempt): ResolutionContext {
  function plan(kind: number, value: AnyId, { tag, ...options }: GetAllOptions = {}): Plan {
    const tags = new Map(tag && [[tag.key, tag.value]]);
    return planRequest(owner.shape, injection({ ...options, kind, value, tags }));
  }
  const now = (kind: number) => (id: AnyId, options?: GetAllOptions) =>
    request(plan(kind, id, options), owner, SYNC, undefined, holder);
  const later = (kind: number) => async (id: AnyId, options?: GetAllOptions) =>
    settled(request(plan(kind, id, options), owner, WAIT, undefined, holder), owner);
  return {
    get: now(SINGLE),
    getAll: now(MULTIPLE),
    getAsync: later(SINGLE),
    getAllAsync: later(MULTIPLE),
    getActivations: (id: unknown) => activationsOf(owner, id),
  } as ResolutionContext;
}
