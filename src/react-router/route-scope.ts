import type { Params } from 'react-router';
import {
  checkFunction,
  checkList,
  checkModule,
  checkValues,
  invalid,
  isPlainObject,
  NONE,
  Provided,
  sameList,
  wrongArgument,
} from '../core/internal.js';
import { StoreValue } from '../routing/from-store.js';
import type { ScopeRequest } from '../routing/kept-scope.js';
import { Param } from './from-param.js';
import type { RouteScope } from './types.js';

const SCOPE_KEYS = ['name', 'modules', 'values', 'initial', 'children'];

/** `label` names the route, as in `the route "orders/:id"`. */
export function checkRouteScope(scope: unknown, label: string): asserts scope is RouteScope {
  const where = `The scope of ${label}`;
  if (!isPlainObject(scope)) throw wrongArgument(where, '{ name, modules, values }', scope);
  const stray = Object.keys(scope).find((key) => !SCOPE_KEYS.includes(key));
  if (stray) throw invalid(`${where} has an unknown option "${stray}". It takes ${SCOPE_KEYS.join(', ')}.`);
  const { name = '', modules = NONE, values = NONE, initial, children = NONE } = scope;
  if (initial !== undefined) checkFunction(initial, `The option "initial" of ${label}`);
  if (typeof name !== 'string') throw wrongArgument(where, 'a string as its name', name);
  checkList(modules, `scope.modules of ${label}`);
  checkList(values, `scope.values of ${label}`);
  checkList(children, `scope.children of ${label}`);
  for (const module of modules) checkModule(module, where);
  for (const value of values) {
    if (!(value instanceof Param || value instanceof StoreValue || value instanceof Provided))
      throw wrongArgument(where, 'values from fromParam(), fromStore() or provide()', value);
  }
}

export function paramsOf(scope: RouteScope | undefined): Param[] {
  return scope?.values?.filter((value) => value instanceof Param) ?? [];
}

/** Asks for `scope`, by the raw parameters that it reads. `onAbsent` may throw for one that `params` lacks. */
export function requestFor(
  route: unknown,
  scope: RouteScope,
  params: Params,
  onAbsent?: (param: Param) => void,
): ScopeRequest<readonly unknown[]> {
  const key = paramsOf(scope).map(({ name }) => params[name]);
  function valueOf(entry: unknown): Provided {
    if (!(entry instanceof Param)) return entry as Provided;
    const { id, name, parse } = entry;
    if (params[name] === undefined) onAbsent?.(entry);
    return new Provided(id, parse(params[name]));
  }
  return {
    route,
    key,
    isSameKey: (other) => sameList(key, other),
    contents: () => ({ name: scope.name, modules: scope.modules, values: (scope.values ?? NONE).map(valueOf) }),
  };
}

/** A route with no loader has no data to begin with. */
export function initialValues({ initial }: RouteScope, data: unknown): readonly Provided[] {
  return initial && data !== undefined && data !== null
    ? checkValues(initial(data as never), 'The result of initial()')
    : NONE;
}
