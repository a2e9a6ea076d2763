import { Container, ContainerModule, type IsBoundOptions } from 'inversify';
import { describe } from '../core/describe.js';
import { ServiceError } from '../core/errors.js';
import { wrongArgument, type AnyId } from '../core/ids.js';
import { lookUp } from '../core/lookup/lookup.js';
import { askerIn, type Entry } from '../core/model/binding.js';
import { CONTAINER, Shape } from '../core/model/shape.js';
import { translate } from './bindings.js';
import { registryOf, type Level, type RawBinding, type Registry } from './internals.js';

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

function levelOf(registry: Registry, read: ReturnType<typeof reader>): Level {
  return {
    registry,
    entries: (id) => read(registry.bindingService.get(id)),
    ids: () => registry.bindingService.getBoundServices(),
  };
}

/** Loads a scope's modules into a container with no parent, so their `rebind` cannot touch a scope above. */
export function loadModules(shape: Shape, modules: readonly ContainerModule[]): Level {
  const container = new Container();
  const isBoundAbove = (id: AnyId, { name, tag }: IsBoundOptions = {}): boolean =>
    lookUp(askerIn(shape), id, { name, tags: new Map(tag && [[tag.key, tag.value]]) }).length > 0;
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

/** The user's container that a shape's root stands on, if it was given one. */
export function containerOf(shape: Shape): Container | undefined {
  return (shape.lineage().find(({ kind }) => kind === CONTAINER)?.foreign as Level | undefined)?.container;
}

const shapes = new WeakMap<object, Shape>();

/** The shape that stands for a container, above every root on it. */
export function shapeOf(container: unknown): Shape {
  if (!(container instanceof Container)) throw wrongArgument('container', 'an inversify 8 Container', container);
  const known = shapes.get(container);
  if (known) return known;

  // We look through a child of our own, which leaves the user's container as it is.
  const registry = registryOf(new Container({ parent: container }));
  const tree = { wiring: { version: 0 } };
  const outdatePlans = (): number => tree.wiring.version++;
  const subscriber = { clearCache: outdatePlans, invalidateServiceBinding: outdatePlans };
  registry.planResultCacheService.subscribe(subscriber);
  const ancestors = new Shape(CONTAINER, undefined, tree);
  const shape = new Shape(CONTAINER, ancestors, tree);
  const read = reader(shape);
  const level = levelOf(registry, read);
  // With `autobind`, merely asking for a class binds it.
  const guarded =
    (entries: (id: AnyId) => Entry[]): Level['entries'] =>
    (id, onlyBound) =>
      onlyBound && typeof id === 'function' && !new Set(level.ids()).has(id) ? [] : entries(id);
  const own: Level = { ...level, container, subscriber, entries: guarded((id) => level.entries(id)) };
  shape.foreign = own;
  // The bindings of the container's own parents that its nearest ones hide.
  ancestors.foreign = {
    entries: guarded((id) => read(registry.bindingService.getChained(id)).slice(level.entries(id).length)),
    ids: () => [],
  };
  shapes.set(container, shape);
  return shape;
}
