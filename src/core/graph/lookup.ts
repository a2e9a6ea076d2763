import type { AnyId } from '../ids.js';
import { PLAIN_FIT, SPECIFIC_FIT, type Entry, type Qualifier } from './binding.js';
import type { Site } from './plan.js';
import { FRAME, type Shape } from './shape.js';

/** A test's stand-in for `id`, unless a factory's caller passed that id as an argument. */
export function overrideOf(shape: Shape, id: AnyId): Entry[] | undefined {
  const binding = shape.tree.overrides?.get(id);
  if (!binding) return undefined;
  const passed = shape.lineage().some((level) => level.kind === FRAME && level.valueIds.includes(id));
  return passed ? undefined : [{ binding, shape }];
}

export function fitOf({ binding }: Entry, site: Site, qualifier?: Qualifier): number {
  return binding.fit?.(site, qualifier) ?? PLAIN_FIT;
}

/** The bindings that tie for a single request: none if it is missing, several if it is ambiguous. */
export function lookUp(site: Site, id: AnyId, qualifier?: Qualifier): readonly Entry[] {
  const override = overrideOf(site.shape, id);
  if (override) return override;
  // A name or tag prefers a binding made for it, however far up, to a nearer one that takes any name.
  for (let least = qualifier ? SPECIFIC_FIT : PLAIN_FIT; least; least--) {
    for (let level: Shape | undefined = site.shape; level; level = level.parent) {
      let best = least;
      let found: Entry[] = [];
      for (const entry of level.own(id, least > PLAIN_FIT)) {
        const fit = fitOf(entry, site, qualifier);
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
export function isConsumer({ binding }: Entry, { consumer }: Site): boolean {
  return binding === consumer || (binding.lifetime === 'alias' && binding.deps[0] === consumer?.id);
}

/** The bindings that suit a request for all of `id`, a list for each level, nearest first. */
export function lookUpAll(site: Site, id: AnyId, qualifier?: Qualifier): Entry[][] {
  const override = overrideOf(site.shape, id);
  if (override) return [override];
  const suits = (entry: Entry): unknown => !isConsumer(entry, site) && fitOf(entry, site, qualifier);
  return site.shape.lineage().map((level) => level.own(id, true).filter(suits));
}
