import type { ContainerModule } from 'inversify';
import type { AnyDependency, DependenciesOf, DependencyOf, ResolvedList } from '../dependencies/types.js';
import type { Dependency, Id, Rule, Strategy, Token } from '../ids.js';

declare const module: unique symbol;

/** An immutable set of bindings, from `defineModule`. */
export interface Module {
  readonly [module]: true;
  readonly name: string;
}

/** A module that needs options before it can be used. */
export interface ConfigurableModule<Options> {
  readonly name: string;
  /**
   * Equal options give the same module, so this can be written inline. The module gets a frozen copy of the plain data
   * in them, in your order of keys. Anything else, such as an object with methods, is passed as it is and compared by identity.
   */
  with(options: Options): Module;
}

/** Where inversify's types do not resolve, its class is `any`, and would let anything pass for a module. */
type ForeignModule = [0] extends [1 & ContainerModule]
  ? { readonly id: number; load(options: never): unknown }
  : ContainerModule;

/** One of our modules, or an inversify `ContainerModule`. */
export type AnyModule = Module | ForeignModule;

/** The `deps` list for a parameter list. It may be `undefined` only if every parameter is optional. */
type DepsFor<Parameters extends readonly unknown[]> = [] extends Parameters
  ? DependenciesOf<Parameters> | undefined
  : DependenciesOf<Parameters>;

// No value has the next two types. They are here to put their words into the compiler's errors.

/** The `this` of a call without `deps`. */
type WithoutDeps<Parameters extends readonly unknown[]> = [] extends Parameters
  ? unknown
  : 'This class has constructor parameters. List an id for each: toSelf([Api, …]) or to(Class, [Api, …])';

interface ForAPromiseUse_toAsync {
  readonly [module]: never;
}

/** Modifiers that say when a plain binding is the one to use. */
export interface Selection {
  /** Beats the plain binding when the direct consumer is this id or concrete class. */
  whenInjectedInto(consumer: Id<unknown> | Strategy<unknown, never>): this;
  /** The one that a plain request gets when its scope has several. */
  primary(): this;
}

/** Modifiers that say when a strategy's implementation is the one to use. */
export interface Case<Criteria, Meta> {
  /** Matches by key, by the fields of a plain object, or by predicate. The first match wins. */
  when(rule: Rule<Criteria>): this;
  /** Matches when no rule of any scope does. */
  otherwise(): this;
  /** Data that `candidates` lists without building anything. */
  meta(data: Meta): this;
}

/** Modifiers that say how long a service lives. */
export interface Lifetime<T> {
  /** One instance, owned by the scope that lists the module. This is the default, but written out it also forbids factories. */
  singleton(): this;
  /** One instance for each scope that asks, or for the nearest scope with this name. */
  scoped(name?: string): this;
  /** A new instance each time, owned by whoever asked. */
  transient(): this;
  /** Transient, and tells `verify` that callers pass these ids, through `useFactory` or `useInstance`. */
  given(...ids: Id<unknown>[]): this;
  /**
   * Builds this singleton when its scope opens, and starts and mounts it with the scope, though nobody asks for it.
   * A load runs in the background, and a failure goes to `onError` unless a request gets the error.
   */
  eager(): this;
  /** Disposes the instance with this function instead of its own `dispose` method. */
  onDispose(dispose: (instance: T) => unknown): this;
}

/** What `bind(id)` can be followed by. */
export interface BindTo<T, Modifiers> {
  /** The service is `new Class()`. */
  to<Parameters extends readonly unknown[], Instance extends T>(
    this: WithoutDeps<NoInfer<Parameters>>,
    implementation: new (...args: Parameters) => Instance,
  ): Modifiers & Lifetime<Instance>;
  /** The service is `new Class(...deps)`. */
  to<Parameters extends readonly unknown[], Instance extends T>(
    implementation: new (...args: Parameters) => Instance,
    deps: DepsFor<NoInfer<Parameters>>,
  ): Modifiers & Lifetime<Instance>;
  /** The service is `create(...deps)`. */
  toResultOf<Result extends T, const Deps extends readonly AnyDependency[] = []>(
    create: (...args: ResolvedList<Deps>) => Result | ForAPromiseUse_toAsync,
    deps?: Deps,
  ): Modifiers & Lifetime<Result>;
  /** The service is `await load(...deps)`. Dependants get the awaited value, and hooks suspend until it is there. */
  toAsync<Result extends T, const Deps extends readonly AnyDependency[] = []>(
    load: (...args: ResolvedList<Deps>) => PromiseLike<Result> | Result,
    deps?: Deps,
  ): Modifiers & Lifetime<Result>;
  /** The service is a class whose dependencies are declared with inversify's decorators. */
  toInjectable<Instance extends T>(implementation: new (...args: never[]) => Instance): Modifiers & Lifetime<Instance>;
  /** The service is this value, untouched and never disposed. */
  toValue(value: T): Modifiers;
  /** The service is the same instance as `dependency`. */
  toAlias(dependency: DependencyOf<T>): Modifiers;
}

/** What `bind(Class)` can be followed by, when the class can be constructed. */
export interface BindClassTo<T, Parameters extends readonly unknown[]> extends BindTo<T, Selection> {
  /** The service is `new Class()`, for the class that is the id. */
  toSelf(this: WithoutDeps<Parameters>): Selection & Lifetime<T>;
  /** The service is `new Class(...deps)`, for the class that is the id. */
  toSelf(deps: DepsFor<Parameters>): Selection & Lifetime<T>;
  /** The service is a class whose dependencies are declared with inversify's decorators; by default the id itself. */
  toInjectable<Instance extends T = T>(
    implementation?: new (...args: never[]) => Instance,
  ): Selection & Lifetime<Instance>;
}

type ServiceOf<I> =
  I extends Dependency<infer T> ? T : I extends Strategy<infer T, never> ? T : I extends Id<infer T> ? T : never;

/** What a module's definition is given. */
export interface Binder {
  /** Starts a binding. */
  readonly bind: {
    <T, Criteria, Meta>(id: Strategy<T, Criteria, Meta>): BindTo<T, Case<Criteria, Meta>>;
    <T>(id: Token<T>): BindTo<T, Selection>;
    <T, Parameters extends readonly unknown[]>(id: new (...args: Parameters) => T): BindClassTo<T, Parameters>;
    <T>(id: Id<T>): BindTo<T, Selection>;
  };
  /** Says that this module needs others. One that this scope or a scope above it has already is not loaded again. */
  readonly include: (...modules: AnyModule[]) => void;
  /** Decorates what this scope and those below it get for `id`. The first wrap is innermost. */
  readonly wrap: <I extends Id<unknown> | Strategy<unknown, never>, const Deps extends readonly AnyDependency[] = []>(
    id: I,
    decorate: NoInfer<(inner: ServiceOf<I>, ...args: ResolvedList<Deps>) => ServiceOf<I>>,
    deps?: Deps,
  ) => void;
}
