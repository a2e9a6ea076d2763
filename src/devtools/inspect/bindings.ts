import {
  CONTAINER,
  idsOf,
  isId,
  nameOf,
  type AnyId,
  type Binding,
  type Entry,
  type Shape,
} from '../../core/internal.js';
import { preview, shorten } from './preview.js';

/** What the wiring says about a binding, as text. */
export interface BindingFacts {
  readonly name: string;
  /** The concrete class, if that is not the id itself. */
  readonly implementation: string | undefined;
  readonly lifetime: string;
  /** For the cases of a strategy. */
  readonly rule: string | undefined;
  readonly module: string;
}

function ruleOf({ rule, fallback }: Binding): string | undefined {
  if (!rule) return fallback ? 'otherwise' : undefined;
  if (typeof rule.when !== 'function') return `when ${preview(rule.when)}`;
  return `when ${shorten(Function.prototype.toString.call(rule.when).replace(/\s+/g, ' '), 120)}`;
}

function lifetimeOf({ lifetime, scopeName, wrapper, eager }: Binding): string {
  if (wrapper) return 'wrapper';
  if (eager) return 'eager';
  return scopeName === undefined ? lifetime : `${lifetime}(${scopeName})`;
}

export function factsOf(binding: Binding): BindingFacts {
  const { id, implementation, module } = binding;
  return {
    name: nameOf(id),
    implementation: implementation && implementation !== id ? nameOf(implementation) : undefined,
    lifetime: lifetimeOf(binding),
    rule: ruleOf(binding),
    module,
  };
}

/** Names what a binding gives, as far as that is known without building it. */
export function givenBy({ implementation, lifetime, value, valueIndex, deps, module }: Binding): string {
  if (implementation) return nameOf(implementation);
  if (lifetime === 'value') return valueIndex === undefined ? preview(value, 1) : 'one of the scope’s values';
  return lifetime === 'alias' && isId(deps[0]) ? nameOf(deps[0]) : `the result of a call in ${module}`;
}

/** The bindings that a scope lists. Those of the container count as the root's. */
export function entriesOf(shape: Shape): Entry[] {
  const levels = shape.parent?.kind === CONTAINER ? [shape, shape.parent] : [shape];
  return levels.flatMap((level) => idsOf(level).flatMap((id) => level.own(id)));
}

/** The bindings for `id` in `shape` and above it. */
export function visibleEntries(shape: Shape, id: AnyId): Entry[] {
  return shape.lineage().flatMap((level) => level.own(id));
}

/** The nearest level from `shape` up that lists a binding, or the wrap that it was made from. */
export function levelOf(binding: Binding, shape: Shape): Shape | undefined {
  const lists = (level: Shape): boolean | undefined =>
    binding.wrapper
      ? level.wraps.get(binding.id)?.some(({ wrap }) => wrap.create === binding.create)
      : level.own(binding.id).some((entry) => entry.binding === binding);
  return shape.lineage().find(lists);
}
