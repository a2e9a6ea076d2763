import type { AnyId } from '../ids.js';
import { PLAIN_FIT, SPECIFIC_FIT, type Asker, type Entry, type Qualifier } from '../model/binding.js';
import { FRAME, type Shape } from '../model/shape.js';

/** A test's stand-in for `id`, unless a factory's caller passed that id as an argument. */
export function overrideOf(shape: Shape, id: AnyId): Entry[] | undefined {
  const binding = shape.tree.overrides?.get(id);
  if (!binding) return undefined;
  const passed = shape.lineage().some((level) => level.kind === FRAME && level.valueIds.includes(id));
  return passed ? undefined : [{ binding, shape }];
}

function fitOf({ binding }: Entry, asker: Asker, qualifier?: Qualifier): number {
  return binding.fit?.(asker, qualifier) ?? PLAIN_FIT;
}

/** The bindings that tie for a single request: none if it is missing, several if it is ambiguous. */
export function lookUp(asker: Asker, id: AnyId, qualifier?: Qualifier): readonly Entry[] {
  const override = overrideOf(asker.shape, id);
  if (override) return override;
  // A name or tag prefers a binding made for it, however far up, to a nearer one that takes any name.
  for (let least = qualifier ? SPECIFIC_FIT : PLAIN_FIT; least; least--) {
    for (let level: Shape | undefined = asker.shape; level; level = level.parent) {
      const entries = level.own(id, least > PLAIN_FIT);
      if (!entries.length) continue;
      if (entries.length === 1 && !qualifier && !entries[0]?.binding.fit) return entries;
      let best = least;
      let found: Entry[] = [];
      for (const entry of entries) {
        const fit = fitOf(entry, asker, qualifier);
        if (fit > best) [best, found] = [fit, []];
        if (fit === best) found.push(entry);
      }
      const primary = found.filter(({ binding }) => binding.primary);
      if (found.length) return primary.length ? primary : found;
    }
  }
  return [];
}

/** Whether a binding is the service that is asking, or an alias of it. */
export function isConsumer({ binding }: Entry, { consumer }: Asker): boolean {
  return binding === consumer || (binding.lifetime === 'alias' && binding.deps[0] === consumer?.id);
}

/** The bindings that suit a request for all of `id`, a list for each level, nearest first. */
export function lookUpAll(asker: Asker, id: AnyId, qualifier?: Qualifier): Entry[][] {
  const override = overrideOf(asker.shape, id);
  if (override) return [override];
  const suits = (entry: Entry): unknown => !isConsumer(entry, asker) && fitOf(entry, asker, qualifier);
  return asker.shape.lineage().map((level) => level.own(id, true).filter(suits));
}
