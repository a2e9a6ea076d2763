import { Descriptor } from '../dependencies/descriptor.js';
import { isId, type AnyId } from '../ids.js';
import type { Binding, Entry } from './binding.js';
import { MAX_DEPTH } from './fault.js';
import { lookUp } from './lookup.js';
import type { Site } from './plan.js';
import type { Shape } from './shape.js';

/** The bindings that a dependency can lead to, now or later, while `argument` is still the caller's. */
export function reach(site: Site, dependency: unknown, argument: AnyId): readonly Entry[] {
  if (isId(dependency)) return lookUp(site, dependency);
  if (dependency instanceof Descriptor) {
    const { kind, inner, data } = dependency;
    return kind.reach ? kind.reach(site, inner, data, argument) : reach(site, inner, argument);
  }
  return Object.values(dependency ?? {}).flatMap((field) => reach(site, field, argument));
}

/** Answers for each frame and argument. They go when the frame's plans do. */
const answers = new WeakMap<object, Map<Binding, boolean>[]>();

/**
 * Whether a scoped service needs one of a factory call's arguments at any depth, and so belongs to that
 * call. This walks bindings because plans cannot be made until the answer says who the owner is.
 */
export function needsArgument(frame: Shape, start: Binding): boolean {
  const byArgument = answers.get(frame.plans) ?? [];
  answers.set(frame.plans, byArgument);

  return frame.valueIds.some((argument, index) => {
    const known = (byArgument[index] ??= new Map());
    const open = new Set<Binding>();
    // A "no" that was found while a loop was still open holds only if the whole walk ends in "no".
    const doubtful: Binding[] = [];
    let looped = false;

    function needs(binding: Binding, depth: number): boolean {
      if (open.has(binding) || depth > MAX_DEPTH) return !(looped = true);
      let answer = known.get(binding);
      if (answer !== undefined) return answer;
      open.add(binding);
      const site: Site = { shape: frame, consumer: binding, depth: 0 };
      const wraps = frame.lineage().flatMap((level) => level.wraps.get(binding.id) ?? []);
      answer = reach(site, [binding.deps, wraps.map(({ wrap }) => wrap.deps)], argument).some(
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
