import { describe } from './describe.js';
import { COPY, invalid, twoCopiesHint } from './errors.js';

/** Exists in types only: it carries what a dependency gives. */
export declare const gives: unique symbol;

/** Something that can be asked for and gives a `T`: a token, or what `optional`, `factory` and the like return. */
export interface Dependency<T> {
  readonly [gives]: T;
}

/** A class, abstract or not, whose instances are a `T`. */
export type Class<T> = abstract new (...args: never[]) => T;

type Abstract<T> = abstract new () => T;

/**
 * The id of a service of type `T`. It is a symbol at run time, and is typed as an abstract class as
 * well because that is the only kind of identifier from which inversify infers a type.
 */
export interface Token<T> extends Dependency<T>, Abstract<T> {}

/** What a service is bound to and asked for by: a token or a class. */
export type Id<T> = Token<T> | Class<T>;

declare const chooses: unique symbol;

/** An id with several implementations of `T`, one of which `Criteria` select. */
export interface Strategy<T, Criteria, Meta = unknown> {
  readonly [chooses]: (criteria: Criteria) => readonly [T, Meta];
  readonly name: string;
}

/** A key, a plain object whose fields must all match, or a predicate. */
export type Rule<Criteria> =
  | (Criteria extends object ? Partial<Criteria> : Criteria)
  | ((criteria: Criteria) => boolean);

/** An id with its type erased, as the internals see it. */
export type AnyId = string | symbol | object;

/**
 * Types a string or symbol that existing inversify code uses as an identifier.
 *
 * @example
 * const Api = asToken<OrdersApi>(TYPES.Api);
 */
export function asToken<T>(id: string | symbol): Token<T> {
  checkId(id, 'asToken()');
  return id as unknown as Token<T>;
}

/** The run-time form of a strategy's id. A subclass adds rule matching. */
export class StrategyId {
  static readonly scopewellCopy: number = COPY;
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

export function isId(value: unknown): value is AnyId {
  const type = typeof value;
  return type === 'symbol' || type === 'function' || type === 'string' || value instanceof StrategyId;
}

export function checkId(value: unknown, where: string): asserts value is AnyId {
  if (!isId(value)) throw wrongArgument(where, 'a token or a class', value);
}

export function checkName(name: unknown, where: string): void {
  if (typeof name !== 'string') throw wrongArgument(`${where}()`, 'a name', name);
}

export function checkFunction(value: unknown, where: string): void {
  if (typeof value !== 'function') throw wrongArgument(where, 'a class or a function', value);
}

export function checkList(value: unknown, where: string): asserts value is readonly unknown[] {
  if (!Array.isArray(value)) throw wrongArgument(where, 'an array', value);
}

/** A list in place of options is an easy slip, and would pass for an empty scope. */
export function checkOptions(value: unknown, where: string, expected = '{ modules, … }'): void {
  if (typeof value !== 'object' || !value || Array.isArray(value)) throw wrongArgument(where, expected, value);
}

export function wrongArgument(where: string, expected: string, value: unknown): Error {
  const madeBy = (value?.constructor as { scopewellCopy?: number } | undefined)?.scopewellCopy ?? COPY;
  const hint =
    value === undefined ? ' If it is imported, look for a circular import.' : madeBy === COPY ? '' : twoCopiesHint();
  return invalid(`${where} needs ${expected}, but got ${describe(value)}.${hint}`);
}

export function nameOf(id: AnyId): string {
  if (typeof id === 'string') return id;
  return (typeof id === 'symbol' ? id.description : (id as { name: string }).name) || '(anonymous)';
}
