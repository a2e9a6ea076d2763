import type { AnyId, Class } from '../ids.js';
import type { Attempt } from '../run/attempt.js';
import type { Cell } from '../run/cell.js';
import type { Owner } from '../run/owner.js';
import type { Plan } from '../run/plan.js';
import type { Shape } from './shape.js';

/** inversify's name and tags on a request. */
export interface Qualifier {
  readonly name?: string | number | symbol | undefined;
  readonly tags: Map<string | number | symbol, unknown>;
}

/** Who is asking for a dependency, and in which shape. */
export interface Asker {
  readonly shape: Shape;
  /** The service that is asking. */
  readonly consumer?: Binding | undefined;
  /** The binding whose plan is being made here, which is not the consumer if it is an alias. */
  readonly planning?: Binding | undefined;
  /** Who asked for that binding, and with what name and tags. */
  readonly parent?: Asker | undefined;
  readonly qualifier?: Qualifier | undefined;
  readonly depth: number;
  /** Whether the binding being planned is built anew for each consumer. */
  transient?: boolean;
  /** Set in an alias that is a factory's target: the service behind it is built anew too. */
  fresh?: boolean | undefined;
  /** Whether a root singleton will keep what is built here. */
  captive?: boolean | undefined;
  /** Set when the plan being made depends on who asked for it, and so suits no other request. */
  contextual?: boolean;
}

/** A request from outside the graph: a hook, or `get`. */
export function askerIn(shape: Shape): Asker {
  return { shape, depth: 0 };
}

/** How well a binding suits a request. The best in the nearest scope wins. */
export const NO_FIT = 0;
export const PLAIN_FIT = 1;
export const SPECIFIC_FIT = 2;

export type Method = (this: unknown) => unknown;

/** One way to make a service. Our modules and inversify's bindings are both read into this form. */
export interface Binding {
  readonly id: AnyId;
  /** Where it was written, for messages. */
  readonly module: string;
  lifetime: 'singleton' | 'scoped' | 'transient' | 'value' | 'alias';
  readonly deps: readonly unknown[];
  /** The concrete class, where there is one. Without `create`, the service is `new implementation(...deps)`. */
  readonly implementation?: Class<unknown> | undefined;
  /** Returns the service, or a `Pending`. */
  create?(this: void, args: unknown[], owner: Owner, attempt: Attempt): unknown;
  /** Whether `create` returns a `Pending`. */
  readonly async?: 'always' | 'maybe';
  /** What `toValue` was given. */
  readonly value?: unknown;
  /** For one of a scope's `values`, its place in that list. */
  readonly valueIndex?: number;
  /** Set by `.singleton()`: a factory may not build another. */
  pinned?: boolean;
  /** Built when its scope opens, though nobody asks for it. */
  eager?: boolean;
  scopeName?: string;
  given?: readonly AnyId[];
  primary?: boolean;
  fit?: (asker: Asker, qualifier: Qualifier | undefined) => number;
  /** Absent for `otherwise`. */
  rule?: { readonly when: unknown };
  fallback?: boolean;
  meta?: unknown;
  /** Replaces the instance's own `dispose` method. */
  dispose?: (instance: unknown) => unknown;
  /** What it makes is not ours to mount, or to dispose by its own method. */
  readonly unmanaged?: boolean;
  readonly wrapper?: boolean;
  /** The record of inversify's that it was read from. */
  readonly foreign?: object;
  /** An alias made by inversify's `toService`. */
  readonly redirects?: boolean;
  /** Gives inversify's calls for a plan's instances, if they may have any: handlers and `@preDestroy`. They replace `dispose`. */
  teardown?(this: void, plan: Plan): ((cell: Cell) => (() => unknown)[]) | undefined;
  /** Stands between a request and the build, for a singleton that an inversify container keeps. */
  around?(this: void, build: () => unknown, attempt: Attempt): unknown;
  /** Turns a transient's plan into one that builds it once in a request. */
  share?(this: void, plan: Plan): Plan;
}

/** A binding as one scope lists it. */
export interface Entry {
  readonly binding: Binding;
  readonly shape: Shape;
  /** Reached as a factory's target, so built anew whatever its lifetime. */
  readonly fresh?: boolean;
  /** Set if a nearer scope lists the binding too. This listing then gives what it gives in its own scope. */
  readonly isOuter?: boolean;
}

export interface Wrap {
  readonly id: AnyId;
  readonly module: string;
  readonly deps: readonly unknown[];
  readonly create: (args: unknown[]) => unknown;
}
