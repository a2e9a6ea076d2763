import { NONE } from '../collections.js';
import { invalid } from '../errors.js';
import { checkFunction, nameOf, wrongArgument, type AnyId } from '../ids.js';
import { disposed, errorFor } from '../lookup/fault.js';
import type { Binding } from '../model/binding.js';
import { requireInterop, type Interop } from '../model/interop.js';
import { SCOPE, Shape } from '../model/shape.js';
import { planRequest } from '../plan/planner.js';
import { Cell, FAILED, READY } from '../run/cell.js';
import { Owner } from '../run/owner.js';
import { neverOwn } from '../run/ownership.js';
import { innermost, type Plan } from '../run/plan.js';
import { checkValues, contentOf, idOf, type Provided } from '../values.js';
import { withEager } from './eager.js';
import type { RootScopeOptions } from './scope-types.js';

/** Apart from the public class, which an app that only uses hooks does not ship. */
export const ownersOfScopes: WeakMap<object, Owner> = new WeakMap();

export function ownerOf(scope: unknown): Owner {
  const owner = ownersOfScopes.get(scope as object);
  if (owner) return owner;
  throw wrongArgument('scope', 'a scope from createRootScope() or createScope()', scope);
}

export function rootShape(
  { name = 'root', modules, container, onError, passThrough }: RootScopeOptions,
  valueIds: readonly AnyId[],
  interop?: Interop,
  overrides?: ReadonlyMap<AnyId, Binding>,
): Shape {
  if (passThrough !== undefined) checkFunction(passThrough, 'passThrough');
  const base = container === undefined ? container : requireInterop(interop, 'A container').shapeOf(container);
  const tree = { interop, wiring: base?.tree.wiring ?? { version: 0 }, overrides, onError, passThrough };
  return new Shape(SCOPE, base, tree, name, modules, valueIds);
}

export function openRoot(options: RootScopeOptions, interop?: Interop, overrides?: ReadonlyMap<AnyId, Binding>): Owner {
  const values = checkValues(options.values);
  const shape = rootShape(options, values.map(idOf), interop, overrides);
  return withEager(new Owner(shape, shape.parent?.foreign?.owner, values.map(contentOf)));
}

export function openChild(
  parent: Owner,
  name: string | undefined,
  modules: readonly unknown[] = NONE,
  values: readonly Provided[],
  initial: readonly Provided[] = NONE,
): Owner {
  if (parent.disposed) throw errorFor(disposed(parent.shape), parent.shape);
  const owner = new Owner(parent.shape.child(SCOPE, name, modules, values.map(idOf)), parent, values.map(contentOf));
  if (initial.length) seed(owner, initial);
  return withEager(owner);
}

/** The plans whose builds `initial` values replace. */
export function planInitial(shape: Shape, initial: readonly Provided[]): Plan[] {
  return initial.map(({ id, live, label = nameOf(id) }, index) => {
    const plan = innermost(planRequest(shape, id));
    const isOwned = plan.home === shape && plan.binding?.lifetime !== 'value';
    const problem = live
      ? 'is live. Pass it with provide()'
      : initial.findIndex((other) => other.id === id) < index
        ? 'is given twice. Keep one'
        : !isOwned &&
          "is not for a service that this scope would own. Bind it in this scope's modules or as scoped, or pass it as a value";
    if (problem) throw invalid(`The initial value ${label} ${problem}.`);
    return plan;
  });
}

/** Puts `initial` values in place of their builds, unless those have begun. */
export function seed(owner: Owner, initial: readonly Provided[]): void {
  planInitial(owner.shape, initial).forEach((plan, index) => {
    const { value } = initial[index] as Provided;
    const slot = owner.shape.slotOf(plan.binding as Binding);
    if (value === undefined || owner.disposed || ((owner.slots[slot] as Cell | undefined)?.state ?? FAILED) !== FAILED)
      return;
    neverOwn(value);
    owner.slots[slot] = Object.assign(new Cell(plan, owner), { state: READY, value });
  });
}

/** Lets a router's own throws pass through, in every scope under the root of `owner`. */
export function addPassThrough({ shape: { tree } }: Owner, accepts: (thrown: unknown) => boolean): void {
  (tree.routersPassThrough ??= new Set()).add(accepts);
}
