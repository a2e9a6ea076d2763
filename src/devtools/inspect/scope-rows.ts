import { FRAME, nameOf, type Owner, type Shape } from '../../core/internal.js';
import { entriesOf } from './bindings.js';
import { serialOf } from './keys.js';
import { ownersUnder } from './owners.js';
import { recorder } from './recorder.js';
import { valuesOf } from './scope-contents.js';

/** One visible line of the scope tree. */
export interface ScopeRow {
  readonly serial: number;
  readonly parent: number | undefined;
  readonly name: string;
  /** A factory call or a component that owns instances. These are not counted as scopes. */
  readonly isFrame: boolean;
  readonly summary: string;
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  readonly children: number;
  readonly expanded: boolean;
  /** False for a row that is only there because something below it matches the filter. */
  readonly matches: boolean;
}

export function titleOf({ shape, isCall }: Owner): string {
  if (shape.kind !== FRAME) return shape.label;
  return isCall ? 'factory call' : 'component';
}

function summaryOf(owner: Owner): string {
  const values = valuesOf(owner, 1).map(({ name, text }) => `${name}: ${text}`);
  // What a frame was made for is built last.
  const product = owner.shape.kind === FRAME ? owner.lastTracked?.plan.binding : undefined;
  return (product ? [nameOf(product.id), ...values] : values).join(', ');
}

/** A hook can hold a frame in which nothing has been built. */
function isEmptyFrame(owner: Owner): boolean {
  const { shape, slots, lastTracked, children } = owner;
  const holds = slots.length || lastTracked || children?.size || recorder.tallies.has(owner);
  return shape.kind === FRAME && !holds;
}

/** The owners whose name, number, values or bindings contain `filter`. */
function matching(roots: readonly Owner[], filter: string): Set<Owner> {
  const has = (text: string): boolean => text.toLowerCase().includes(filter);
  const binds = (shape: Shape): boolean =>
    entriesOf(shape).some(({ binding: { id, implementation = id } }) => has(nameOf(id)) || has(nameOf(implementation)));
  const fits = (owner: Owner): boolean =>
    has(`${titleOf(owner)} #${serialOf(owner)}`) || binds(owner.shape) || has(summaryOf(owner));
  return new Set(ownersUnder(roots).filter((owner) => !isEmptyFrame(owner) && fits(owner)));
}

function withAncestors(owners: ReadonlySet<Owner>): Set<Owner> {
  const all = new Set(owners);
  for (const { parent } of all) if (parent) all.add(parent);
  return all;
}

/** The tree as a flat list, in the order of the screen. */
export function scopeRows(roots: readonly Owner[], filter: string, collapsed: ReadonlySet<number>): ScopeRow[] {
  const matches = filter ? matching(roots, filter.toLowerCase()) : undefined;
  const kept = matches && withAncestors(matches);
  const listed = (owners: Iterable<Owner> = []): Owner[] =>
    [...owners].filter((owner) => kept?.has(owner) ?? !isEmptyFrame(owner));
  const rows: ScopeRow[] = [];

  function addRows(siblings: readonly Owner[], level: number, parent?: number): void {
    siblings.forEach((owner, index) => {
      const serial = serialOf(owner);
      const children = listed(owner.children);
      const expanded = children.length > 0 && !collapsed.has(serial);
      rows.push({
        serial,
        parent,
        name: titleOf(owner),
        isFrame: owner.shape.kind === FRAME,
        summary: summaryOf(owner),
        level,
        position: index + 1,
        siblings: siblings.length,
        children: children.length,
        expanded,
        matches: matches?.has(owner) ?? true,
      });
      if (expanded) addRows(children, level + 1, serial);
    });
  }

  addRows(listed(roots), 1);
  return rows;
}
