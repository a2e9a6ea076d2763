import { isId, type AnyId } from '../ids.js';
import { MAX_DEPTH } from '../lookup/fault.js';
import { lookUp } from '../lookup/lookup.js';
import type { Asker, Binding, Entry } from '../model/binding.js';
import { ARGUMENT_USERS, type Shape } from '../model/shape.js';
import { Descriptor } from './descriptor.js';

/** The bindings that a dependency can lead to, now or later, while `argument` is still the caller's. */
export function leadsTo(asker: Asker, dependency: unknown, argument: AnyId): readonly Entry[] {
  if (isId(dependency)) return lookUp(asker, dependency);
  if (dependency instanceof Descriptor) {
    const { kind, inner, data } = dependency;
    return kind.leadsTo ? kind.leadsTo(asker, inner, data, argument) : leadsTo(asker, inner, argument);
  }
  return Object.values(dependency ?? {}).flatMap((field) => leadsTo(asker, field, argument));
}

/**
 * Whether a scoped service needs one of a factory call's arguments at any depth, and so belongs to that
 * call. This walks bindings because plans cannot be made until the answer says who the owner is.
 */
export function needsArgument(frame: Shape, start: Binding): boolean {
  const byArgument = frame.table<AnyId, Map<Binding, boolean>>(ARGUMENT_USERS);

  return frame.valueIds.some((argument) => {
    const known = byArgument.get(argument) ?? new Map<Binding, boolean>();
    byArgument.set(argument, known);
    const seen = new Set<Binding>();

    function needs(binding: Binding, depth: number): boolean {
      if (known.has(binding) || seen.has(binding) || depth > MAX_DEPTH) return !!known.get(binding);
      seen.add(binding);
      const asker: Asker = { shape: frame, consumer: binding, depth: 0 };
      const wraps = frame.wrappingLevels.flatMap((level) => level.wraps.get(binding.id) ?? []);
      const answer = leadsTo(asker, [binding.deps, wraps.map(({ wrap }) => wrap.deps)], argument).some(
        ({ binding: next, shape, fresh }) =>
          shape === frame
            ? next.id === argument
            : (fresh || (next.lifetime !== 'singleton' && next.scopeName === undefined)) && needs(next, depth + 1),
      );
      if (answer) known.set(binding, true);
      return answer;
    }

    if (needs(start, 0)) return true;
    // A "no" may come from a loop that was still open, so it is certain only once the whole walk has ended in "no".
    for (const binding of seen) known.set(binding, false);
    return false;
  });
}
