import { CONTAINER, SCOPE, type Owner, type Shape } from '../../core/internal.js';
import { serialOf } from './keys.js';

export function rootOwnerOf(owner: Owner): Owner {
  let root = owner;
  while (root.parent && root.parent.shape.kind !== CONTAINER) root = root.parent;
  return root;
}

/** The name of the scope that a shape is, or is a frame of. */
export function scopeNameOf(shape: Shape): string {
  const scope = shape.lineage().find(({ kind }) => kind === SCOPE);
  return scope ? scope.label : 'the container';
}

/** The same for an owner, with the number that tells it from others of that name. */
export function scopeLabelOf({ scope }: Owner): string {
  return scope.shape.kind === SCOPE ? `${scope.shape.label} #${serialOf(scope)}` : 'the container';
}

/** `roots` and every owner below them, parents first. */
export function ownersUnder(roots: readonly Owner[]): Owner[] {
  const owners = [...roots];
  for (const owner of owners) for (const child of owner.children ?? []) owners.push(child);
  return owners;
}
