import { LazyServiceIdentifier, type GetAllOptions, type ResolutionContext } from 'inversify';
import { dependency, type Kind } from '../core/dependencies/descriptor.js';
import type { Entry, Qualifier } from '../core/graph/binding.js';
import { fault } from '../core/graph/fault.js';
import { lookUp, lookUpAll } from '../core/graph/lookup.js';
import { planEntry, withTrail } from '../core/graph/plan-binding.js';
import { combinedPlan, createPlan, planId, planRequest, type Plan, type Site } from '../core/graph/plan.js';
import { checkId, type AnyId } from '../core/ids.js';
import { SYNC } from '../core/runtime/construct.js';
import type { Owner } from '../core/runtime/owner.js';
import { ignore } from '../core/runtime/pending.js';
import { request, requestAsync } from '../core/runtime/request.js';
import { MULTIPLE, SINGLE, UNMANAGED, type Activation, type Element } from './internals.js';

function idOf(site: Site, { value }: Element): AnyId {
  try {
    const id: unknown = LazyServiceIdentifier.is(value) ? value.unwrap() : value;
    checkId(id, 'An injection');
    return id;
  } catch (cause) {
    const explain = (): [string, string] => ['An injection has no valid id', 'Look for a circular import.'];
    throw withTrail(fault('INVALID', site.shape, undefined, explain, { options: { cause } }), site);
  }
}

function qualifierOf(element: Element): Qualifier | undefined {
  return element.name !== undefined || element.tags.size ? element : undefined;
}

function entriesFor(site: Site, element: Element): readonly Entry[] {
  if (element.kind === UNMANAGED) return [];
  const qualifier = qualifierOf(element);

  function find(id: AnyId, followed: readonly Entry[]): readonly Entry[] {
    const levels = element.kind === MULTIPLE ? lookUpAll(site, id, qualifier) : [lookUp(site, id, qualifier)];
    // As in inversify, an injection stops at the nearest level that has any, unless it is chained.
    const found = element.chained ? levels.flat() : (levels.find((entries) => entries.length) ?? []);
    // And `toService` stands for all of its target's bindings, which may be none.
    return found.flatMap((entry) =>
      entry.binding.redirects && !followed.includes(entry)
        ? find(entry.binding.deps[0] as AnyId, [...followed, entry])
        : entry,
    );
  }
  return find(idOf(site, element), []);
}

const elementKind: Kind<undefined, Element> = {
  plan(site, _, element) {
    const entries = entriesFor(site, element);
    if (element.kind === MULTIPLE) {
      const plans = entries.map((entry) => planEntry(site, entry, qualifierOf(element)));
      return combinedPlan(plans, (services) => services);
    }
    if (element.kind === UNMANAGED || (element.optional && !entries.length)) return createPlan(ignore);
    return planId(site, idOf(site, element), qualifierOf(element));
  },
  reach: (site, _, element) => entriesFor(site, element),
};

/** One of inversify's injections as a dependency of ours. */
export function injection(element: Element): unknown {
  return dependency(elementKind, undefined, element);
}

/** The activation handlers for `id`, outermost container first. */
export function activationsOf(owner: Owner, id: unknown): Activation[] {
  return owner.shape
    .lineage()
    .reverse()
    .flatMap(({ foreign }) => [...(foreign?.registry?.activationService.get(id) ?? [])]);
}

/** What a dynamic value, a factory or an activation handler resolves with: its owner, whoever asked. */
export function contextOf(owner: Owner): ResolutionContext {
  function plan(kind: number, value: AnyId, { tag, ...options }: GetAllOptions = {}): Plan {
    const tags = new Map(tag && [[tag.key, tag.value]]);
    return planRequest(owner.shape, injection({ ...options, kind, value, tags }));
  }
  const now = (kind: number) => (id: AnyId, options?: GetAllOptions) => request(plan(kind, id, options), owner, SYNC);
  const later = (kind: number) => (id: AnyId, options?: GetAllOptions) =>
    requestAsync(() => plan(kind, id, options), owner);
  return {
    get: now(SINGLE),
    getAll: now(MULTIPLE),
    getAsync: later(SINGLE),
    getAllAsync: later(MULTIPLE),
    getActivations: (id: unknown) => activationsOf(owner, id),
  } as ResolutionContext;
}
