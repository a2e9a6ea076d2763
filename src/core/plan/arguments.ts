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
    const open = new Set<Binding>();
    // A "no" that was found while a loop was still open holds only if the whole walk ends in "no".
    const doubtful: Binding[] = [];
    let looped = false;

    function needs(binding: Binding, depth: number): boolean {
      if (open.has(binding) || depth > MAX_DEPTH) return !(looped = true);
      let answer = known.get(binding);
      if (answer !== undefined) return answer;
      open.add(binding);
      const asker: Asker = { shape: frame, consumer: binding, depth: 0 };
      const wraps = frame.wrappingLevels.flatMap((level) => level.wraps.get(binding.id) ?? []);
      answer = leadsTo(asker, [binding.deps, wraps.map(({ wrap }) => wrap.deps)], argument).some(
        ({ binding: next, shape, fresh }) =>
          shape === frame
            ? next.id === argument
            : (fresh || (next.lifetime !== 'singleton' && next.scopeName === undefined)) && needs(next, depth + 1),
      );
      open.delete(binding);
      known.set(binding, answer);
      if (looped && !answer) doubtful.push(binding);
      return answer;
    }

    const answer = needs(start, 0);
    if (answer) for (const binding of doubtful) known.delete(binding);
    return answer;
  });
}
