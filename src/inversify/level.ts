import type { Container } from 'inversify';
import type { ForeignBindings } from '../core/model/interop.js';
import { CONTAINER, type Shape } from '../core/model/shape.js';
import type { Tables } from './records.js';

/** inversify's side of one shape: a user's container, or one of ours that holds a scope's `ContainerModule`s. */
export interface Level extends ForeignBindings {
  readonly container: Container;
  readonly tables: Tables;
  /** Whether the container, and each of its parents in turn, has the option `autobind`. */
  readonly autobinds: readonly boolean[];
  /** Here to stay alive, because a container holds its subscribers weakly. */
  readonly subscriber: object;
}

/** The levels in reach of a shape, nearest first. */
export function levelsOf(shape: Shape): Level[] {
  return shape.lineage().flatMap(({ foreign }) => (foreign as Level | undefined) ?? []);
}

/** The level of the user's container that a shape's root stands on, if it was given one. */
export function baseOf(shape: Shape): Level | undefined {
  let top = shape;
  while (top.parent) top = top.parent;
  return top.kind === CONTAINER ? (top.foreign as Level) : undefined;
}

/** That container itself. */
export function containerOf(shape: Shape): Container | undefined {
  return baseOf(shape)?.container;
}
