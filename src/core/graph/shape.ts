import { loadContainerModules, type ForeignLevel } from '../../inversify/levels.js';
import { sameList } from '../equality.js';
import { checkList, type AnyId } from '../ids.js';
import { flatten } from '../modules/module.js';
import { NONE } from '../values.js';
import type { Binding, Entry, Wrap } from './binding.js';
import type { Plan } from './plan.js';

/** What all the scopes under one root have in common. */
export interface Tree {
  onError: ((error: unknown) => void) | undefined;
  /** Accepts what is thrown on purpose, such as a redirect, and must not be wrapped. A router may widen it. */
  passThrough?: ((thrown: unknown) => boolean) | undefined;
  /** Test doubles, which beat every binding at any depth. */
  readonly overrides: ReadonlyMap<AnyId, Binding> | undefined;
}

/** Goes up whenever a user's container changes, which outdates every plan. */
export const wiring = { version: 0 };

/** Scope names and inline modules can be endless, so a parent remembers only this many shapes. */
const REMEMBERED_CHILDREN = 32;

export const CONTAINER = 0;
export const SCOPE = 1;
/** One factory call, or what one hook keeps for its component. */
export const FRAME = 2;

/** A wrap as one scope lists it, with the bindings made from it for each wrapped binding and depth. */
export interface WrapEntry {
  readonly wrap: Wrap;
  readonly shape: Shape;
  readonly wrappers: WeakMap<Binding, Binding[]>;
}

/** Plans by binding, and by id for the requests that come from outside the graph. */
interface Plans {
  readonly version: number;
  readonly byId: Map<unknown, Plan>;
  /** One table for each variant in which a binding can be planned; see `planBinding`. */
  readonly byBinding: Map<Binding, Plan>[];
}

/**
 * The static side of a scope: what it binds and how each service is built there. All scopes with the
 * same parent shape, name, modules and value ids share one, so a scope itself is only its instances.
 */
export class Shape {
  declare readonly kind: number;
  declare readonly parent: Shape | undefined;
  declare readonly tree: Tree;
  declare readonly depth: number;
  declare readonly name: string | undefined;
  declare readonly modules: readonly unknown[];
  declare readonly valueIds: readonly AnyId[];
  readonly entries = new Map<AnyId, Entry[]>();
  readonly wraps = new Map<AnyId, WrapEntry[]>();
  /** inversify's bindings at this level: a container, or the scope's `ContainerModule`s. */
  foreign: ForeignLevel | undefined;
  readonly #slots = new WeakMap<Binding, number>();
  slotCount = 0;
  #children: Shape[] = [];
  #plans: Plans | undefined;

  constructor(
    kind: number,
    parent: Shape | undefined,
    tree: Tree,
    name?: string,
    modules: readonly unknown[] = NONE,
    valueIds: readonly AnyId[] = NONE,
  ) {
    checkList(modules, 'modules');
    this.kind = kind;
    this.parent = parent;
    this.tree = tree;
    this.depth = parent ? parent.depth + 1 : 0;
    this.name = name;
    this.modules = [...modules];
    this.valueIds = valueIds;

    const [own, foreign] = flatten(modules);
    for (const module of own) {
      for (const binding of module.bindings) append(this.entries, binding.id, { binding, shape: this });
      for (const wrap of module.wraps) append(this.wraps, wrap.id, { wrap, shape: this, wrappers: new WeakMap() });
    }
    valueIds.forEach((id, index) => {
      const binding = valueBinding(id, (_, owner) => owner.at(this).values[index]);
      this.entries.set(id, [{ binding, shape: this }]);
    });
    if (foreign.length) this.foreign = loadContainerModules(this, foreign);
  }

  get plans(): Plans {
    if (this.#plans?.version !== wiring.version) {
      this.#plans = { version: wiring.version, byId: new Map(), byBinding: [] };
    }
    return this.#plans;
  }

  /** What this level alone has for `id`. A value hides the level's bindings. `onlyBound` keeps a container from autobinding. */
  own(id: AnyId, onlyBound?: boolean): readonly Entry[] {
    const entries = this.entries.get(id) ?? NONE;
    return this.foreign && !this.valueIds.includes(id) ? [...this.foreign.entries(id, onlyBound), ...entries] : entries;
  }

  /** The ids that this level alone binds. */
  ids(): AnyId[] {
    return [...new Set([...this.entries.keys(), ...(this.foreign?.ids() ?? NONE)])];
  }

  /** This shape and those above it, nearest first. */
  lineage(): Shape[] {
    const shapes: Shape[] = [this];
    for (let shape = this.parent; shape; shape = shape.parent) shapes.push(shape);
    return shapes;
  }

  /** Where a scope of this shape keeps its instance of `binding`. */
  slotOf(binding: Binding): number {
    let slot = this.#slots.get(binding);
    if (slot === undefined) this.#slots.set(binding, (slot = this.slotCount++));
    return slot;
  }

  child(kind: number, name: string | undefined, modules: readonly unknown[], valueIds: readonly AnyId[]): Shape {
    for (const shape of this.#children) {
      const same = shape.kind === kind && shape.name === name;
      if (same && sameList(shape.modules, modules) && sameList(shape.valueIds, valueIds)) return shape;
    }

    const shape = new Shape(kind, this, this.tree, name, modules, valueIds);
    // A ContainerModule may keep state in its closure, so each scope loads it anew.
    if (!shape.foreign) this.#children = [shape, ...this.#children.slice(0, REMEMBERED_CHILDREN)];
    return shape;
  }

  frame(argumentIds: readonly AnyId[]): Shape {
    return this.child(FRAME, undefined, NONE, argumentIds);
  }
}

export function valueBinding(id: AnyId, create: NonNullable<Binding['create']>, module = 'values'): Binding {
  return { id, module, lifetime: 'value', deps: NONE, create };
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}
