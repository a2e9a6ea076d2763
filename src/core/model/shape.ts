import { append, NONE } from '../collections.js';
import { sameList } from '../equality.js';
import { checkList, type AnyId } from '../ids.js';
import type { Binding, Entry, Wrap } from './binding.js';
import { requireInterop, type ForeignBindings, type Interop } from './interop.js';
import { gatherModules, ModuleDefinition } from './module.js';

/** What all the scopes under one root have in common. */
export interface Tree {
  readonly interop?: Interop | undefined;
  /** Goes up whenever the container that the root stands on changes, which outdates the tree's plans. */
  readonly wiring: { version: number };
  /** Test doubles, which beat every binding at any depth. */
  readonly overrides?: ReadonlyMap<AnyId, Binding> | undefined;
  /** In `verify` only: all the scopes of the tree, since a request could come through any. */
  verifiedShapes?: readonly Shape[];
  onError?: ((error: unknown) => void) | undefined;
  /** Accepts what is thrown on purpose, such as a redirect, and must not be wrapped. */
  passThrough?: ((thrown: unknown) => boolean) | undefined;
  /** The same, from the routers that use this tree. */
  routersPassThrough?: Set<(thrown: unknown) => boolean>;
  /** Set by `verify`, which gives hints for a missing id in a production build too. */
  hintsFor?: (shape: Shape, id: AnyId) => string;
  /** Development only: a router's fix for a hook in `asker` that misses a binding which a route's scope has. */
  routersFix?: (asker: Shape, hasIt: (shape: Shape) => boolean) => string | undefined;
}

/** Sends an error that has no caller to the root's `onError`. */
export function report({ tree }: Shape, error: unknown): void {
  (tree.onError ?? globalThis.reportError ?? console.error)(error);
}

/** Scope names and inline modules can be endless, so a parent remembers only this many shapes. */
const REMEMBERED_CHILDREN = 32;

/** A user's inversify container, above the root. */
export const CONTAINER = 0;
export const SCOPE = 1;
/** One factory call, or what one hook keeps for its component. */
export const FRAME = 2;

/** A wrap as one scope lists it, with the bindings made from it for each wrapped binding and depth. */
export interface WrapEntry {
  readonly wrap: Wrap;
  readonly wrappers: WeakMap<Binding, Binding[]>;
}

/**
 * What a scope binds, and the plans made from that. The scope's instances are in its `Owner`. All scopes with the
 * same parent shape, name, modules and value ids share one shape, unless they load a `ContainerModule`.
 */
export class Shape {
  declare readonly kind: number;
  declare readonly parent: Shape | undefined;
  declare readonly tree: Tree;
  declare readonly depth: number;
  declare readonly name: string | undefined;
  /** The modules that it lists. */
  declare readonly modules: readonly unknown[];
  /** The modules that it loads, by family, with included ones before those that include them. */
  readonly loaded = new Map<object, object>();
  /** The included modules that it leaves to a scope above, each with that scope. */
  readonly reused = new Map<object, Shape>();
  declare readonly valueIds: readonly AnyId[];
  readonly entries = new Map<AnyId, Entry[]>();
  /** The entries that a scope builds when it opens. */
  declare readonly eager: readonly Entry[];
  readonly wraps = new Map<AnyId, WrapEntry[]>();
  /** The shapes from the root down to this one that have wraps. */
  declare readonly wrappingLevels: readonly Shape[];
  /** inversify's bindings at this level: a container, or the scope's `ContainerModule`s. */
  foreign: ForeignBindings | undefined;
  readonly #slots = new WeakMap<Binding, number>();
  declare slotCount: number;
  #tables: Map<unknown, unknown>[] = [];
  #version = 0;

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
    this.slotCount = valueIds.length;

    gatherModules(this);
    const foreign: object[] = [];
    for (const module of this.loaded.values()) {
      if (!(module instanceof ModuleDefinition)) {
        foreign.push(module);
        continue;
      }
      for (const binding of module.bindings) append(this.entries, binding.id, { binding, shape: this });
      for (const wrap of module.wraps) append(this.wraps, wrap.id, { wrap, wrappers: new WeakMap() });
    }
    const above = parent?.wrappingLevels ?? NONE;
    this.wrappingLevels = this.wraps.size ? [...above, this] : above;
    valueIds.forEach((id, valueIndex) => {
      const binding: Binding = { id, module: 'values', lifetime: 'value', deps: NONE, valueIndex };
      this.entries.set(id, [{ binding, shape: this }]);
    });
    this.eager = [...this.entries.values()]
      .flat()
      .filter(({ binding }) => binding.eager && !tree.overrides?.has(binding.id));
    if (foreign.length) this.foreign = requireInterop(tree.interop, 'A ContainerModule').loadModules(this, foreign);
  }

  get isRoot(): boolean {
    return this.kind === SCOPE && !this.parent?.kind;
  }

  /** A scope's name, or else its first module's. */
  get label(): string {
    return this.name ?? (this.modules[0] as { name?: string } | undefined)?.name ?? 'scope';
  }

  /** One of the tables in which later layers remember what they work out. They are dropped when the container changes. */
  table<K, V>(which: number): Map<K, V> {
    const { version } = this.tree.wiring;
    if (this.#version !== version) [this.#version, this.#tables] = [version, []];
    return (this.#tables[which] ??= new Map()) as Map<K, V>;
  }

  /** What this level alone has for `id`. A value hides the level's bindings. */
  own(id: AnyId): readonly Entry[] {
    const entries = this.entries.get(id) ?? NONE;
    return this.foreign && !this.valueIds.includes(id) ? [...this.foreign.entries(id), ...entries] : entries;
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
    // What a child loads depends on what the container has loaded.
    const byKind = this.table<number, Shape[]>(CHILDREN);
    const children = byKind.get(kind) ?? NONE;
    for (const shape of children) {
      if (shape.name === name && sameList(shape.modules, modules) && sameList(shape.valueIds, valueIds)) return shape;
    }

    const shape = new Shape(kind, this, this.tree, name, modules, valueIds);
    // A ContainerModule may keep state in its closure, so each scope loads it anew.
    if (!shape.foreign) byKind.set(kind, [shape, ...children.slice(0, REMEMBERED_CHILDREN)]);
    return shape;
  }

  frame(argumentIds: readonly AnyId[]): Shape {
    return this.child(FRAME, undefined, NONE, argumentIds);
  }
}

/** The ids that one level alone binds. */
export function idsOf({ entries, foreign }: Shape): AnyId[] {
  return [...new Set([...entries.keys(), ...(foreign?.ids() ?? NONE)])];
}

/** Plans for the requests that come from outside the graph. */
export const PLANS_BY_ID = 0;
export const SHARED_PLANS = 1;
export const TRANSIENT_PLANS = 2;
/** Plans of transients that a root singleton will keep, which may not reach scoped services. */
export const CAPTIVE_PLANS = 3;
/** Which bindings need each of a factory's arguments. */
export const ARGUMENT_USERS = 4;
export const HINTS = 5;
/** Plans of all the cases of a strategy, for `verify` and the tools. */
export const CASES = 6;
const CHILDREN = 7;
