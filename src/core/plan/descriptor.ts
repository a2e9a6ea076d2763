import { NONE } from '../collections.js';
import { isPlainObject, sameMembers, shallowEqual } from '../equality.js';
import { COPY, MAX_DEPTH, tooNested } from '../errors.js';
import { isId, wrongArgument, type AnyId, type Dependency } from '../ids.js';
import type { Asker, Entry } from '../model/binding.js';
import type { Plan } from '../run/plan.js';

/** Each kind of dependency brings its own planning, so an app pays only for the kinds that it imports. */
export interface Kind<Inner = unknown, Data = unknown> {
  plan(asker: Asker, inner: Inner, data: Data): Plan;
  /** The bindings that it can lead to, if those are not simply the ones of `inner`. */
  leadsTo?(asker: Asker, inner: Inner, data: Data, argument: AnyId): readonly Entry[];
}

/** The run-time form of every dependency that is not an id or an object of dependencies. */
export class Descriptor {
  static readonly scopewellCopy: number = COPY;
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
    return a.kind === b.kind && sameDependency(a.inner, b.inner) && shallowEqual(a.data, b.data);
  }
  return sameMembers(a, b, sameDependency);
}

/** An object of dependencies, with what `change` gives in place of each. */
export function mapLeaves(tree: unknown, change: (leaf: unknown) => unknown): unknown {
  if (!isPlainObject(tree)) return change(tree);
  return Object.fromEntries(Object.entries(tree).map(([key, field]) => [key, mapLeaves(field, change)]));
}

export function checkDependency(dependency: unknown, where: string, outer: readonly unknown[] = NONE): void {
  if (isId(dependency) || dependency instanceof Descriptor) return;
  if (!isPlainObject(dependency) || outer.includes(dependency)) {
    throw wrongArgument(where, 'a token, a class or another dependency', dependency);
  }
  if (outer.length > MAX_DEPTH) throw tooNested('Objects of dependencies');
  for (const key in dependency) checkDependency(dependency[key], `${where} at "${key}"`, [...outer, dependency]);
}
