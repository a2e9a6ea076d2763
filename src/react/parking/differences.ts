import {
  checkValues,
  isId,
  isObject,
  liveValueOf,
  nameOf,
  sameDependency,
  sameEntry,
  sameList,
  sameMembers,
  shallowEqual,
  type Provided,
} from '../../core/internal.js';
import type { Handle } from '../handles/handle.js';
import { reactRootOf } from '../react-internals.js';

/** Cyclic data counts as different. */
function sameData(a: unknown, b: unknown, depth = 32): boolean {
  return depth > 0 && sameMembers(a, b, (x, y) => sameData(x, y, depth - 1));
}

/**
 * The entries of `after` that `before` cannot serve for. While it is parked, that includes live data that it has read,
 * unless a load has ended in vain before it: a live value that keeps changing must not stop every load from finishing.
 */
export function changedValues(before: Handle, after: Handle): Provided[] {
  return after.values.filter((entry, index) => {
    const old = before.values[index];
    if (!old || !sameEntry(old, entry)) return true;
    const { value, equals = shallowEqual } = entry;
    const live = entry.live && before.ticket?.comparesLive ? liveValueOf(before.owner?.slots[index]) : undefined;
    return !!live?.wasRead && typeof value !== 'function' && !equals(live.current, value);
  });
}

function sameInitial(a: Handle, b: Handle): boolean {
  const initialOf = ({ details }: Handle): readonly Provided[] => checkValues(details?.initial, 'initial');
  return sameList(initialOf(a), initialOf(b), (x, y) => x.id === y.id && sameData(x.value, y.value));
}

/** Whether a parked handle was built from all that `wanted` would be built from. */
export function serves(parked: Handle, wanted: Handle): boolean {
  const { open, parent, subject, modules, values } = wanted;
  return (
    parked.isFree &&
    // What comes after an element that React has removed is at another place, though its path is the same.
    (!parked.caller.fiber || !!reactRootOf(parked.caller.fiber)) &&
    parked.matches(open, parent, subject, modules, values) &&
    !changedValues(parked, wanted).length &&
    sameInitial(parked, wanted)
  );
}

/** What a message calls a handle. */
export function titleOf({ details, owner, subject }: Handle): string {
  if (details) return `The scope "${owner?.shape.label ?? 'scope'}"`;
  return isId(subject) ? `The instance of ${nameOf(subject)}` : 'A service';
}

/** Words what is new in `after`, and the fix. Of several values, one that render may have made is the likeliest. */
export function blame(before: Handle | undefined, after: Handle): string {
  const module = before && after.modules.find((candidate) => !before.modules.includes(candidate));
  if (module) {
    const name = (module as { name?: string }).name ?? 'ContainerModule';
    return `the module "${name}" is a new one each time. Define it outside the component, and keep its options stable`;
  }
  const changed = before ? changedValues(before, after) : [];
  const inline = changed.find(({ value }) => typeof value === 'function');
  const entry = inline ?? changed.find(({ value }) => isObject(value)) ?? changed[0];
  if (entry) {
    const fix = inline
      ? 'Declare it with callback() instead of token()'
      : 'Give its token an equals, or make it once, above the Suspense boundary';
    return `the value ${nameOf(entry.id)} is a new one each time. ${fix}${entry.live ? '' : ', or pass it with provideLive()'}`;
  }
  return before && !after.parent && !sameDependency(before.subject, after.subject)
    ? 'its container or scope is a new one each time. Create that outside the component'
    : 'a key, a component type or an initial value is a new one each time, or the wait is too long. ' +
        'Keep those stable, or put the Suspense boundary inside a scope';
}
