import { Container, ContainerModule, type IsBoundOptions } from 'inversify';
import { describe } from '../core/describe.js';
import { ServiceError } from '../core/errors.js';
import type { Entry } from '../core/graph/binding.js';
import { lookUp } from '../core/graph/lookup.js';
import { siteOf } from '../core/graph/plan.js';
import { CONTAINER, Shape, wiring } from '../core/graph/shape.js';
import { wrongArgument, type AnyId } from '../core/ids.js';
import { Owner } from '../core/runtime/owner.js';
import { translate } from './bindings.js';
import { registryOf, type RawBinding, type Registry } from './internals.js';

export type { Container, ContainerModule };

/** inversify's bindings at one level of a scope tree. */
export interface ForeignLevel {
  /** Where its activation and deactivation handlers are. */
  readonly registry?: Registry;
  /** The user's container, on the level that stands for it. */
  readonly container?: Container;
  entries(id: AnyId, onlyBound?: boolean): Entry[];
  ids(): Iterable<AnyId>;
}

export function isContainerModule(value: unknown): value is ContainerModule {
  return value instanceof ContainerModule;
}

/** Translates each binding once, so that it keeps its identity, and with it its instances. */
function reader(shape: Shape): (bindings?: Iterable<RawBinding>) => Entry[] {
  const known = new WeakMap<RawBinding, Entry>();
  return (bindings = []) =>
    Array.from(bindings, (raw) => {
      const entry = known.get(raw) ?? { binding: translate(raw, shape), shape };
      known.set(raw, entry);
      return entry;
    });
}

function levelOf(registry: Registry, read: ReturnType<typeof reader>): ForeignLevel {
  return {
    registry,
    entries: (id) => read(registry.bindingService.get(id)),
    ids: () => registry.bindingService.getBoundServices(),
  };
}

/** Loads a scope's modules into a container with no parent, so their `rebind` cannot touch a scope above. */
export function loadContainerModules(shape: Shape, modules: readonly ContainerModule[]): ForeignLevel {
  const container = new Container();
  const isBoundAbove = (id: AnyId, { name, tag }: IsBoundOptions = {}): boolean =>
    lookUp(siteOf(shape), id, { name, tags: new Map(tag && [[tag.key, tag.value]]) }).length > 0;
  try {
    for (const module of modules) {
      container.load(
        new ContainerModule((options) =>
          module.load({ ...options, isBound: (id, how) => options.isBound(id, how) || isBoundAbove(id, how) }),
        ),
      );
    }
  } catch (cause) {
    const message = `A ContainerModule failed to load (${describe(cause)}). Load an async one into the container first.`;
    throw new ServiceError('INVALID', message, [], { cause });
  }
  return levelOf(registryOf(container), reader(shape));
}

const owners = new WeakMap<Container, Owner>();
let emptyContainer: Container | undefined;

// A container holds its subscribers weakly, so this one lives here.
const changeListener = {
  clearCache: () => wiring.version++,
  invalidateServiceBinding: () => wiring.version++,
};

/** The user's container that a shape's root stands on, if it was given one. */
export function containerOf(shape: Shape): Container | undefined {
  const container = shape.lineage().find(({ kind }) => kind === CONTAINER)?.foreign?.container;
  return container === emptyContainer ? undefined : container;
}

/** The owner that stands for a container, above every root on it. It keeps nothing and is never disposed. */
export function containerOwner(container: Container = (emptyContainer ??= new Container())): Owner {
  let owner = owners.get(container);
  if (owner) return owner;
  if (!(container instanceof Container)) throw wrongArgument('container', 'an inversify 8 Container', container);

  // We look through a child of our own, which leaves the user's container as it is.
  const registry = registryOf(new Container({ parent: container }));
  registry.planResultCacheService.subscribe(changeListener);
  const tree = { onError: undefined, overrides: undefined };
  const ancestors = new Shape(CONTAINER, undefined, tree);
  const shape = new Shape(CONTAINER, ancestors, tree);
  const read = reader(shape);
  const level = levelOf(registry, read);
  // With `autobind`, merely asking for a class binds it.
  const guarded =
    (entries: (id: AnyId) => Entry[]): ForeignLevel['entries'] =>
    (id, onlyBound) =>
      onlyBound && typeof id === 'function' && !new Set(level.ids()).has(id) ? [] : entries(id);
  shape.foreign = { ...level, container, entries: guarded((id) => level.entries(id)) };
  // The bindings of the container's own parents that its nearest ones hide.
  ancestors.foreign = {
    entries: guarded((id) => read(registry.bindingService.getChained(id)).slice(level.entries(id).length)),
    ids: () => [],
  };
  owners.set(container, (owner = new Owner(shape, undefined)));
  return owner;
}
