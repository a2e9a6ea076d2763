import { isValidElement } from 'react';
import { isObject, isPlainObject, withoutView } from '../../../core/internal.js';
import { isGetter } from '../../../stores/view.js';
import { cachesOf, componentOf, marksOf, takesInitialValue, type Fiber } from './fiber.js';
import type { Read } from './recorder.js';

// Whether a read has gone stale. Each doubt counts for the component, because a false alarm is worse than a miss.

/** Whether `fiber`, as it is on the screen, still uses what the read gave. */
export function isInUse({ block, marks }: Read, fiber: Fiber): boolean {
  if (!block) return marksOf(fiber).every((mark, index) => !marks[index] || mark === marks[index]);
  const cache = cachesOf(fiber)[block.cache];
  return block.values.every((value, index) => Object.is(value, cache?.[block.start + index]));
}

/** Whether a field that the read looked at is different in `state`. A block's other inputs follow theirs. */
function hasChanged({ state: earlier, fields, block }: Read, state: object): boolean {
  const seen = new Set<unknown>(block?.values.slice(0, -1).filter(isObject));
  function differs(before: unknown, now: unknown): boolean {
    if (Object.is(before, now) || seen.has(before)) return false;
    const keys = fields.get(before as object);
    if (!keys || !isObject(now)) return true;
    seen.add(before);
    return [...keys].some((key) => differs(Reflect.get(before as object, key), Reflect.get(now, key)));
  }
  return differs(earlier, state);
}

/** Whether a callback within `values` names a getter. The compiler reads that in render, only to see if it has changed. */
function hasCallbackThatReads(viewModel: object, values: readonly unknown[]): boolean {
  const found = new Set(values);
  for (const value of found) {
    if (typeof value === 'function') {
      const names = String(value).match(/(?<=\.)[\w$]+/g) ?? [];
      if (names.some((name) => isGetter(viewModel, name))) return true;
    } else if (Array.isArray(value) || isPlainObject(value)) {
      for (const part of isValidElement(value) ? [value.props] : Object.values(value)) found.add(part);
    }
  }
  return false;
}

const PROP_FOR_FIRST_RENDER = /\b(default[A-Z]|initial)\w*"?:/;

/** Whether the component may have wanted the value only once, or have another way to follow it. */
function mayBeMeant({ viewModel, block, hooksBefore }: Read, fiber: Fiber): boolean {
  if (takesInitialValue(fiber, hooksBefore) || PROP_FOR_FIRST_RENDER.test(String(componentOf(fiber)))) return true;
  if (!block) return hasCallbackThatReads(viewModel, cachesOf(fiber));
  return block.values.some((value) => value !== viewModel && withoutView(value) === viewModel);
}

/** Whether `fiber` shows something that it worked out from a state other than `state`. */
export function isStale(read: Read, fiber: Fiber, state: object): boolean {
  return isInUse(read, fiber) && hasChanged(read, state) && !mayBeMeant(read, fiber);
}
