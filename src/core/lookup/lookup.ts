import type { AnyId } from '../ids.js';
import { PLAIN_FIT, type Asker, type Binding, type Entry, type Qualifier } from '../model/binding.js';
import type { ForeignBindings } from '../model/interop.js';
import { CONTAINER, FRAME, type Shape } from '../model/shape.js';

/** A test's override for `id`, unless a factory's caller passed that id as an argument. */
export function overrideOf(shape: Shape, id: AnyId): Entry[] | undefined {
  const binding = shape.tree.overrides?.get(id);
  if (!binding) return undefined;
  const passed = shape.lineage().some((level) => level.kind === FRAME && level.valueIds.includes(id));
  return passed ? undefined : [{ binding, shape }];
}

/** How well a binding suits a request: not at all if this is zero. */
export function suits({ binding }: Entry, asker: Asker, qualifier?: Qualifier): number {
  return binding.fit?.(asker, qualifier) ?? PLAIN_FIT;
}

/** The bindings that tie for a single request: none if it is missing, several if it is ambiguous. */
export function lookUp(asker: Asker, id: AnyId, qualifier?: Qualifier): readonly Entry[] {
  const override = overrideOf(asker.shape, id);
  if (override) return override;
  let nearest: Entry[] | undefined;
  for (let level: Shape | undefined = asker.shape; level; level = level.parent) {
    const entries = level.own(id);
    if (!entries.length) continue;
    if (entries.length === 1 && !qualifier && !entries[0]?.binding.fit) return entries;
    let best = PLAIN_FIT;
    let found: Entry[] = [];
    for (const entry of entries) {
      const fit = suits(entry, asker, qualifier);
      if (fit > best) [best, found] = [fit, []];
      if (fit === best) found.push(entry);
    }
    if (!found.length) continue;
    const primary = found.filter(({ binding }) => binding.primary);
    if (best > PLAIN_FIT || !nearest) nearest = primary.length ? primary : found;
    // Our plain bindings know nothing of names and tags, so they give way to one made for those, however far up.
    if (!qualifier || found.some(({ binding }) => binding.fit)) break;
  }
  return nearest ?? asker.shape.tree.interop?.autobind(asker, id, qualifier) ?? [];
}

/** Whether an entry gives the very instance that is asking, itself or as an alias. */
export function isConsumer({ binding, isOuter }: Entry, { consumer }: Asker): boolean {
  return !isOuter && (binding === consumer || (binding.lifetime === 'alias' && binding.deps[0] === consumer?.id));
}

/**
 * Given entries nearest first, marks the outer listings of a binding, which would otherwise repeat the nearest one's
 * instance. A transient has no instance to repeat, unless it is the one being built.
 */
export function outerMarker({ consumer }: Asker): (entry: Entry) => Entry {
  const nearer = new Set<Binding>();
  return (entry) => {
    const { binding } = entry;
    if (nearer.has(binding)) return { ...entry, isOuter: true };
    if (binding.lifetime !== 'transient' || binding === consumer) nearer.add(binding);
    return entry;
  };
}

/** What one level has for `id`, in a list for each container that it stands for, nearest first. */
export function listsAt(level: Shape, id: AnyId): (readonly Entry[])[] {
  return level.kind === CONTAINER ? (level.foreign as ForeignBindings).hierarchy(id) : [level.own(id)];
}

/** The bindings that suit a request for all of `id`, a list for each level, nearest first. */
export function lookUpAll(asker: Asker, id: AnyId): Entry[][] {
  const override = overrideOf(asker.shape, id);
  if (override) return [override];
  const lists = asker.shape.lineage().flatMap((level) => listsAt(level, id));
  const markOuter = outerMarker(asker);
  return lists.map((entries) =>
    entries.map(markOuter).filter((entry) => !isConsumer(entry, asker) && suits(entry, asker)),
  );
}
