import { sameValue } from '../equality.js';
import type { Entry } from '../graph/binding.js';
import type { Plan, Site } from '../graph/plan.js';
import type { AnyId, Dependency } from '../ids.js';

/** Each kind of dependency brings its own planning, so an app pays only for the kinds that it imports. */
export interface Kind<Inner = unknown, Data = unknown> {
  plan(site: Site, inner: Inner, data: Data): Plan;
  /** The bindings that it can lead to, if those are not simply the ones of `inner`. */
  reach?(site: Site, inner: Inner, data: Data, argument: AnyId): readonly Entry[];
}

/** The run-time form of every dependency that is not an id or an object of dependencies. */
export class Descriptor {
  declare readonly kind: Kind;
  /** The dependency that it is about. */
  declare readonly inner: unknown;
  /** Anything else, compared as values are. */
  declare readonly data: unknown;

  constructor(kind: Kind, inner: unknown, data: unknown) {
    this.kind = kind;
    this.inner = inner;
    this.data = data;
  }
}

export function dependency<T, Inner, Data>(kind: Kind<Inner, Data>, inner?: Inner, data?: Data): Dependency<T> {
  return new Descriptor(kind, inner, data) as unknown as Dependency<T>;
}

/** Whether two dependencies, perhaps written inline in two renders, ask for the same thing. */
export function sameDependency(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof Descriptor && b instanceof Descriptor) {
    return a.kind === b.kind && sameDependency(a.inner, b.inner) && sameValue(a.data, b.data);
  }
  return sameValue(a, b, sameDependency);
}
