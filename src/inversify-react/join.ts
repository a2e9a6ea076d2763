import { ContainerModule, type Container, type ContainerOptions } from 'inversify';
import { classOf } from '../inversify/containers.js';
import { inversify } from '../inversify/interop.js';
import { autobinds, hierarchyOf, subscribe, tablesOf, trialRecord, whilePatched } from '../inversify/records.js';
import type { BindingTable, Tables } from '../inversify/records.js';

/*
 * inversify fixes a container's parent at construction, and a user's container must not be changed. So where a nested
 * provider's container is no child of the one above, we make a real child: the joined container. That has the inner
 * container's options, and reads and writes the inner container's tables in place of its own. Everything else that a
 * parent does is left to inversify.
 */

/** The methods that are about a container's own bindings. */
const LOCAL_METHODS = [
  'bind',
  'isCurrentBound',
  'load',
  'loadAsync',
  'onActivation',
  'onDeactivation',
  'restore',
  'snapshot',
] as const;

/** Those of them that end singletons, for which a parent's deactivation handlers run too. */
const ENDING_METHODS = [
  'rebind',
  'rebindAsync',
  'unbind',
  'unbindAll',
  'unbindAllAsync',
  'unbindAsync',
  'unload',
  'unloadAsync',
] as const;

/** By joined container. Its `subscriber` is here to stay alive, because a container holds those weakly. */
const joins = new WeakMap<Container, { readonly inner: Container; readonly subscriber: object }>();

/** The user's own container behind one that may be joined. */
export function innerOf(container: Container): Container {
  return joins.get(container)?.inner ?? container;
}

/** Makes a joined container's table of bindings a window on another. `source` is asked each time, since `restore` replaces it. */
function showBindings({ bindingService }: Tables, source: () => BindingTable): void {
  const inherited = bindingService.getBoundServices.bind(bindingService);
  bindingService.getNonParentBindings = (id) => source().getNonParentBindings(id);
  bindingService.getBoundServices = () => new Set([...source().getNonParentBoundServices(), ...inherited()]);
  bindingService.set = (record) => source().set(record);
}

/** `handlers` without `repeats`, which are those that two containers both have from a parent that they share. */
function without<T>(handlers: Iterable<T> = [], repeats: Iterable<T> = []): T[] {
  const rest = [...handlers];
  for (const handler of repeats) if (rest.includes(handler)) rest.splice(rest.indexOf(handler), 1);
  return rest;
}

type HandlerTable = Tables['deactivationService'];

/** The tables of deactivation handlers of a container and its parents, nearest first. They are found as in `hierarchyOf`. */
function handlerTablesOf({ deactivationService }: Tables): HandlerTable[] {
  const asked: HandlerTable[] = [];
  // A joined container has a `get` of its own, which would skip the parents.
  const prototype = Object.getPrototypeOf(deactivationService) as HandlerTable;
  const lookUp = (): unknown => prototype.get.call(deactivationService, '');
  whilePatched(deactivationService, 'get', lookUp, (table, _, proceed) => (asked.push(table), proceed()));
  return asked;
}

/**
 * Makes `call` with the outer container's deactivation handlers lent to the inner one until it has finished. They follow
 * those of the inner container and its parents up to `lastOwn`, and keep their places round any parent that both share.
 */
function withHandlersLent(
  near: Tables,
  far: Tables,
  lastOwn: number,
  shareParent: boolean,
  call: () => unknown,
): unknown {
  const tables = handlerTablesOf(near);
  // The id of an empty module is one that nothing else has.
  const moduleId = new ContainerModule(() => {}).id;
  for (const serviceId of near.bindingService.getNonParentBoundServices()) {
    const all = [...(far.deactivationService.get(serviceId) ?? [])];
    const lastShared = [...(tables[lastOwn + 1]?.get(serviceId) ?? [])].at(-1);
    const beyondShared = lastShared ? all.length - 1 - all.lastIndexOf(lastShared) : 0;
    without(all, shareParent ? near.deactivationService.get(serviceId) : []).forEach((handler, index, { length }) => {
      const table = tables.at(index < length - beyondShared ? lastOwn : -1);
      // inversify cannot remove one function that it has under two ids.
      table?.add((instance) => handler(instance), { serviceId, moduleId });
    });
  }
  const takeBack = (): void => tables.forEach((table) => table.removeAllByModuleId(moduleId));
  let result: unknown;
  try {
    result = call();
    return result instanceof Promise ? result.finally(takeBack) : result;
  } finally {
    if (!(result instanceof Promise)) takeBack();
  }
}

/** A container that works as `inner` would with `outer` as its parent. That is `inner` itself if it has that parent. */
export function join(inner: Container, outer: Container): Container {
  // This refuses an inversify that we cannot read.
  inversify.shapeOf(inner);
  const [near, far] = [tablesOf(inner), tablesOf(outer)];
  const outerTables = hierarchyOf(far);
  let innerTables = hierarchyOf(near);
  if (outerTables.every((table) => innerTables.includes(table))) return inner;

  // The inner container may have parents of its own. Each that the outer one lacks comes between the two.
  const depths = [...innerTables.keys()].filter((depth) => !outerTables.includes(innerTables[depth] as BindingTable));
  if (!depths.includes(0)) depths.unshift(0);
  const Copy = classOf(outer);
  const defaultScope = trialRecord(near.bindingService, (Class) => inner.bind(Class).toSelf())?.scope;
  const options: ContainerOptions = autobinds(near.bindingService)
    ? { autobind: true, defaultScope }
    : { defaultScope };
  let outermost: Tables | undefined;
  const joined = depths.reduceRight((parent, depth) => {
    const child = new Copy({ ...(depth === 0 && options), parent });
    outermost ??= tablesOf(child);
    showBindings(tablesOf(child), () => innerTables[depth] as BindingTable);
    return child;
  }, outer);

  // As under a real parent, activation goes from the outside in, and deactivation from the inside out.
  const shareParent = innerTables.some((table) => outerTables.includes(table));
  const { activationService, deactivationService } = tablesOf(joined);
  activationService.get = (id) => {
    const first = [...(far.activationService.get(id) ?? [])];
    return [...first, ...without(near.activationService.get(id), shareParent ? first : [])];
  };
  deactivationService.get = (id) => {
    const last = [...(far.deactivationService.get(id) ?? [])];
    return [...without(near.deactivationService.get(id), shareParent ? last : []), ...last];
  };

  const subscriber = subscribe(near, () => {
    innerTables = hierarchyOf(near);
    outermost?.planResultCacheService.clearCache();
  });
  joins.set(joined, { inner, subscriber });
  for (const name of LOCAL_METHODS) Object.assign(joined, { [name]: inner[name].bind(inner) });
  for (const name of ENDING_METHODS) {
    const method = inner[name].bind(inner) as (...args: unknown[]) => unknown;
    const lending = (...args: unknown[]): unknown =>
      withHandlersLent(near, far, depths.at(-1) as number, shareParent, () => method(...args));
    Object.assign(joined, { [name]: lending });
  }
  return joined;
}
