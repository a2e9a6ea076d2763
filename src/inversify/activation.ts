import type { BindingActivation } from 'inversify';
import { NONE } from '../core/collections.js';
import type { Binding } from '../core/model/binding.js';
import type { Attempt } from '../core/run/attempt.js';
import type { Cell } from '../core/run/cell.js';
import type { Owner } from '../core/run/owner.js';
import { mayHaveLifecycle, neverOwn, takeOwnership } from '../core/run/ownership.js';
import { after, ignore, isPending } from '../core/run/pending.js';
import { activationsOf, contextOf, unwrapped } from './context.js';
import { baseOf } from './level.js';
import type { ServiceRecord } from './records.js';
import { readTeardown } from './teardown.js';

/** Makes a service. A class tells `onMade` of its instance before `@postConstruct` runs on it. */
export type Make = (args: unknown[], owner: Owner, attempt: Attempt, onMade: (instance: unknown) => void) => unknown;

/** A function may hand on a singleton or a constant that it got from the container itself, behind our back. */
function leaveToContainer(value: unknown, { shape }: Owner): void {
  const table = !!value && mayHaveLifecycle(value) && baseOf(shape)?.tables.bindingService;
  if (!table) return;
  const holds = (record: object): boolean =>
    [record, (record as Partial<ServiceRecord>).cache].some(
      (holder) => (holder as { value?: unknown })?.value === value,
    );
  if ([...table.getBoundServices()].some((id) => [...(table.get(id) ?? NONE)].some(holds))) neverOwn(value);
}

/**
 * Makes an instance, and passes it through its binding's activation handler and then the containers', outermost first.
 * If that fails once the instance exists, it goes with the other parts of the build. It was never active, so it gets no
 * deactivation handler: only `@preDestroy`, or else `dispose`.
 */
export function makeAndActivate(make: Make, args: unknown[], owner: Owner, attempt: Attempt): unknown {
  const cell = attempt.cell as Cell;
  const { binding } = cell.plan as { binding: Binding };
  const handler = (binding.foreign as ServiceRecord | undefined)?.onActivation as BindingActivation | undefined;
  let made: unknown;
  const onMade = (instance: unknown): unknown => (made ??= instance);
  const pass = (current: unknown, next: BindingActivation): unknown =>
    after([current], ([instance]) => unwrapped(next(contextOf(owner, attempt), instance)));
  const abandon = (): void => {
    const teardown = binding.implementation && readTeardown(binding.implementation)?.teardown;
    const unfinished = { ...binding, unmanaged: false, teardown } as Binding;
    const part = made && takeOwnership({ ...cell.plan, binding: unfinished }, cell.owner, made, attempt.keeper);
    if (part) attempt.addPart(part as Cell);
  };
  try {
    const instance = make(args, owner, attempt, onMade);
    if (!binding.implementation && !binding.unmanaged) {
      if (isPending(instance)) instance.promise.then(([value]) => leaveToContainer(value, owner), ignore);
      else leaveToContainer(instance, owner);
    }
    // Unlike a new instance of a class, a constant or what a function gives to a container may be anyone's.
    if (!binding.unmanaged) after([instance], ([value]) => onMade(value));
    const activated = handler ? pass(instance, handler) : instance;
    const result = (activationsOf(owner.shape, binding.id) ?? NONE).reduce(pass, activated);
    if (isPending(result)) result.promise.catch(abandon);
    return result;
  } catch (thrown) {
    abandon();
    throw thrown;
  }
}
