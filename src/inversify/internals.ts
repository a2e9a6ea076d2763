import type { BindingConstraints, Container, LazyServiceIdentifier, ResolutionContext } from 'inversify';
import type { ForeignBindings } from '../core/model/interop.js';

// The part of inversify's model that we read. `test/inversify` compares the results with inversify's own.

export type Key = string | number | symbol;
export type Activation = (context: ResolutionContext, instance: unknown) => unknown;
export type Deactivation = (instance: unknown) => unknown;

export const MULTIPLE = 0;
export const SINGLE = 1;
export const UNMANAGED = 2;

/** One constructor parameter, property or argument of a resolved value. */
export interface Element {
  readonly kind: number;
  readonly value: string | symbol | object | LazyServiceIdentifier;
  readonly name?: Key | undefined;
  readonly tags: Map<Key, unknown>;
  readonly optional?: boolean | undefined;
  readonly chained?: boolean | undefined;
}

export interface ClassMetadata {
  readonly constructorArguments: readonly Element[];
  readonly properties: ReadonlyMap<string | symbol, Element>;
  readonly lifecycle: {
    readonly postConstructMethodNames: ReadonlySet<string | symbol>;
    readonly preDestroyMethodNames: ReadonlySet<string | symbol>;
  };
}

export interface RawBinding {
  readonly type: 'ConstantValue' | 'DynamicValue' | 'Factory' | 'Instance' | 'ResolvedValue' | 'ServiceRedirection';
  readonly serviceIdentifier: string | symbol | object;
  readonly scope?: 'Request' | 'Singleton' | 'Transient';
  readonly isSatisfiedBy: (constraints: BindingConstraints) => boolean;
  readonly onActivation?: Activation;
  readonly onDeactivation?: Deactivation;
  /** The container's own slot for a singleton. */
  cache?: { readonly isRight: boolean; readonly value: unknown };
  readonly value: unknown;
  readonly factory: (...args: unknown[]) => unknown;
  readonly implementationType: new (...args: unknown[]) => unknown;
  readonly metadata: { readonly arguments: readonly Element[] };
  readonly targetServiceIdentifier: unknown;
}

interface Table<T> {
  get(id: unknown): Iterable<T> | undefined;
}

/** What inversify hands to a plugin. */
export interface Registry {
  readonly bindingService: Table<RawBinding> & {
    getChained(id: unknown): Iterable<RawBinding>;
    getBoundServices(): Iterable<string | symbol | object>;
  };
  readonly activationService: Table<Activation>;
  readonly deactivationService: Table<Deactivation>;
  readonly planResultCacheService: {
    subscribe(subscriber: { clearCache(): void; invalidateServiceBinding(): void }): void;
  };
}

/** inversify's bindings at one level of a scope tree. */
export interface Level extends ForeignBindings {
  /** Where its activation and deactivation handlers are. */
  readonly registry?: Registry;
  /** The user's container, on the level that stands for it. */
  readonly container?: Container;
  /** A container holds its subscribers weakly, so that one is kept here. */
  readonly subscriber?: object;
}

/** Registers a plugin that does nothing but keep its context. Only ever used on containers of our own. */
export function registryOf(container: Container): Registry {
  let registry: Registry | undefined;
  container.register(
    class {
      readonly [key: symbol]: boolean;
      constructor(_: Container, context: Registry) {
        registry = context;
        Object.assign(this, { [Symbol.for('@inversifyjs/plugin/isPlugin')]: true });
      }
      load(): void {}
    },
  );
  return registry as Registry;
}

export function metadataOf(Class: object): ClassMetadata | undefined {
  const reflect = Reflect as { getOwnMetadata?: (key: string, target: object) => ClassMetadata | undefined };
  return reflect.getOwnMetadata?.('@inversifyjs/core/classMetadataReflectKey', Class);
}
