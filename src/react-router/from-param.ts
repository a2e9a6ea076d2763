import { checkFunction, checkId, checkName, type AnyId, type Id } from '../core/internal.js';

declare const param: unique symbol;

/** A value for a route's `scope.values`, made by `fromParam`. */
export interface ParamEntry {
  readonly [param]: true;
}

export class Param implements ParamEntry {
  declare readonly [param]: true;
  readonly id: AnyId;
  readonly name: string;
  readonly parse: (raw: string | undefined) => unknown;

  constructor(id: unknown, name: string, parse: unknown) {
    checkId(id, 'fromParam()');
    checkName(name, 'fromParam');
    checkFunction(parse, 'The third argument of fromParam()');
    this.id = id;
    this.name = name;
    this.parse = parse as Param['parse'];
  }
}

/**
 * Gives a route's scope a path parameter as a value. The scope is replaced when the parameter changes.
 *
 * @example
 * { path: 'orders/:id', scope: { values: [fromParam(OrderId, 'id')] } }
 */
export function fromParam<T>(id: Id<T> & (string extends T ? unknown : never), name: string): ParamEntry;
/**
 * Gives a route's scope what `parse` makes of a path parameter. What it throws reaches the route's error
 * boundary. For an optional segment that is left out, it gets `undefined`.
 *
 * @example
 * { path: 'reports/:year', scope: { values: [fromParam(Year, 'year', Number)] } }
 */
export function fromParam<T>(id: Id<T>, name: string, parse: (raw: string) => NoInfer<T>): ParamEntry;
export function fromParam(id: unknown, name: string, parse: unknown = (raw: unknown) => raw): ParamEntry {
  return new Param(id, name, parse);
}
