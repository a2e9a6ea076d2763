import { Container, ContainerModule, type IsBoundOptions, type ServiceIdentifier } from 'inversify';
import { describe } from '../core/describe.js';
import { ServiceError } from '../core/errors.js';
import { wrongArgument, type AnyId } from '../core/ids.js';
import { lookUp } from '../core/lookup/lookup.js';
import { askerIn, type Entry } from '../core/model/binding.js';
import type { Interop } from '../core/model/interop.js';
import { CONTAINER, Shape } from '../core/model/shape.js';
import { Owner } from '../core/run/owner.js';
import { translate } from './bindings.js';
import { tagsOf } from './constraints.js';
import type { Level } from './level.js';
import {
  autobinds,
  hierarchyOf,
  metadataOf,
  subscribe,
  tablesOf,
  type BindingRecord,
  type BindingTable,
} from './records.js';

/** Tells a container by its form, because it may come from another copy of inversify. */
export function isContainer(value: unknown): value is Container {
  const { register, isCurrentBound } = (value ?? {}) as Record<string, unknown>;
  return typeof register === 'function' && typeof isCurrentBound === 'function';
}

/** The `Container` class of the copy of inversify that made `container`, which may be of a subclass. */
export function classOf(container: object): typeof Container {
  const prototype = Object.getPrototypeOf(container) as object;
  return 'register' in prototype ? classOf(prototype) : (container.constructor as typeof Container);
}

function levelOf(container: Container, shape: Shape): Level {
  const tables = tablesOf(container);
  // A record is translated once, so that it keeps its identity, and with it its instances.
  const known = new WeakMap<BindingRecord, Entry>();
  const read = (record: BindingRecord): Entry => {
    let entry = known.get(record);
    if (!entry) known.set(record, (entry = { binding: translate(record, shape), shape }));
    return entry;
  };
  let bindingTables: BindingTable[] | undefined;
  const hierarchy = (id: AnyId): Entry[][] =>
    (bindingTables ??= hierarchyOf(tables)).map((table) =>
      [...(table.getNonParentBindings(id as ServiceIdentifier) ?? [])].map(read),
    );
  return {
    container,
    tables,
    autobinds: shape.kind === CONTAINER ? hierarchyOf(tables).map(autobinds) : [],
    subscriber: subscribe(tables, () => {
      // `restore` replaces a container's tables.
      bindingTables = undefined;
      shape.tree.wiring.version++;
    }),
    hierarchy,
    // A child container's bindings of an id hide all of its parents'.
    entries: (id) => hierarchy(id).find((entries) => entries.length) ?? [],
    ids: () => tables.bindingService.getBoundServices(),
  };
}

/** Reads each class before inversify does, which would trip over the decorators of a copy that keeps another form. */
function checkingClasses(bind: Container['bind']): Container['bind'] {
  return (id) => {
    const syntax = bind(id);
    const to = syntax.to.bind(syntax);
    syntax.to = (Class) => {
      metadataOf(Class);
      return to(Class);
    };
    return syntax;
  };
}

/** Loads a scope's modules into a container with no parent, so their `rebind` cannot touch a scope above. */
export function loadModules(shape: Shape, modules: readonly object[]): Level {
  const container = new Container();
  const isBoundAbove = (id: AnyId, how?: IsBoundOptions): boolean =>
    lookUp(askerIn(shape), id, { name: how?.name, tags: tagsOf(how) }).length > 0;
  try {
    for (const module of modules as ContainerModule[]) {
      container.load(
        new ContainerModule((options) =>
          module.load({
            ...options,
            bind: checkingClasses(options.bind),
            rebind: checkingClasses(options.rebind),
            isBound: (id, how) => options.isBound(id, how) || isBoundAbove(id, how),
          }),
        ),
      );
    }
  } catch (cause) {
    if (cause instanceof ServiceError && cause.code === 'INVALID') throw cause;
    const message = `A ContainerModule failed to load (${describe(cause)}). Load an async one into the container first.`;
    throw new ServiceError('INVALID', message, [], { cause });
  }
  return levelOf(container, shape);
}

const shapes = new WeakMap<object, Shape>();

/** The shape of a container, above every root on it. */
export function shapeOf(this: Interop, container: unknown): Shape {
  if (!isContainer(container)) throw wrongArgument('container', 'an inversify 8 Container', container);
  let shape = shapes.get(container);
  if (!shape) {
    shape = new Shape(CONTAINER, undefined, { interop: this, wiring: { version: 0 } });
    const level = levelOf(container, shape);
    const hasLoaded = ({ id }: Partial<ContainerModule>): boolean =>
      id !== undefined && !!level.tables.bindingService.getByModuleId(id);
    shape.foreign = { ...level, hasLoaded, owner: new Owner(shape, undefined) };
    shapes.set(container, shape);
  }
  return shape;
}
