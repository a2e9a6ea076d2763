import { Cell, type Owner } from '../core/internal.js';

/**
 * The slots of `owner` for the loaders that follow an action on a server: with nothing that was loaded or built from a
 * load, and no service that is not among `kept`. What is left out is still disposed with `owner`.
 */
export function slotsAfterAction(owner: Owner, kept?: ReadonlySet<unknown>): unknown[] {
  return owner.slots.map((slot) =>
    slot instanceof Cell && (slot.plan.async || kept?.has(slot) === false) ? undefined : slot,
  );
}
