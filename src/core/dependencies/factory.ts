/// <reference lib="esnext.disposable" preserve="true" />
import { sameValue } from '../equality.js';
import type { Entry } from '../graph/binding.js';
import { lookUp } from '../graph/lookup.js';
import { planEntry } from '../graph/plan-binding.js';
import { lazyPlan, planId, startPlanning, type Plan, type Site } from '../graph/plan.js';
import { FRAME, type Shape } from '../graph/shape.js';
import { checkId, StrategyId, wrongArgument, type AnyId, type Dependency, type Id } from '../ids.js';
import type { Mode } from '../runtime/construct.js';
import { ASYNC_DISPOSE, DISPOSE, isObject } from '../runtime/cell.js';
import { Owner } from '../runtime/owner.js';
import { after, isPending } from '../runtime/pending.js';
import { request } from '../runtime/request.js';
import type { Cases, Strategy } from '../strategy.js';
import { NONE } from '../values.js';
import { builder } from './builder.js';
import { dependency, type Kind } from './descriptor.js';
import type { Builder, Resolved } from './types.js';

/** A factory's product, for `using`: it is disposed, with all that was built for it, when the block ends. */
export interface Lease<T> extends Disposable, AsyncDisposable {
  readonly value: T;
}

/** Builds a fresh `T` on each call. */
export interface Factory<Args extends readonly unknown[], T> extends Builder<Args, T> {
  /** Disposes a product with all that was built for it. Failures go to `onError`. */
  readonly release: (product: T) => void;
  /** Builds a product for `using`. */
  readonly lease: Builder<Args, Lease<T>>;
}

/** The ids of a factory's arguments: a list, or an object for a call with one object. */
export type ArgumentIds = readonly Id<unknown>[] | { readonly [key: string]: Id<unknown> };

/** The parameters of a factory with these argument ids. */
export type ArgumentsOf<Ids> = Ids extends readonly unknown[]
  ? { -readonly [K in keyof Ids]: Resolved<Ids[K]> }
  : [values: Resolved<Ids>];

type Ids = readonly AnyId[] | Record<string, AnyId>;

/** The plan for a fresh `id`, in the frame of one call. */
export function planFresh(site: Site, id: AnyId): Plan {
  return startPlanning(() => planId(site, id, undefined, true));
}

function createFactory(owner: Owner, site: Site, id: AnyId, ids: Ids): Factory<unknown[], unknown> {
  const frames = new WeakMap<object, Owner>();
  const keys = Object.keys(ids);

  function call(mode: Mode, args: unknown[], deliver: (product: unknown, frame: Owner) => unknown): unknown {
    const plan = id instanceof StrategyId ? (id as Cases).plan(site, args.shift(), true) : planFresh(site, id);
    const source = Array.isArray(ids) ? args : args[0];
    if (keys.length && !isObject(source)) throw wrongArgument('This factory', `{ ${keys.join(', ')} }`, source);
    const values = keys.map((key) => (source as Record<string, unknown>)[key]);
    const frame = new Owner(site.shape, owner, values);
    frame.extras = { follows: true };
    try {
      const result = request(plan, frame, mode);
      if (isPending(result)) result.promise.catch(() => frame.discard());
      return after([result], ([product]) => deliver(product, frame));
    } catch (error) {
      frame.discard();
      throw error;
    }
  }

  function remember(product: unknown, frame: Owner): unknown {
    if (isObject(product)) frames.set(product, frame);
    else frame.extras = { ...frame.extras, product: [frames, product] };
    return product;
  }

  function release(product: unknown): void {
    const isItsFrame = ({ extras }: Owner): boolean => sameValue(extras?.product, [frames, product]);
    (isObject(product) ? frames.get(product) : [...(owner.children ?? NONE)].find(isItsFrame))?.discard();
  }

  const lease = (value: unknown, frame: Owner): Lease<unknown> => ({
    value: remember(value, frame),
    [DISPOSE]: () => frame.discard(),
    [ASYNC_DISPOSE]: () => frame.dispose(),
  });

  return Object.assign(
    builder(owner, (mode, args) => call(mode, args, remember)),
    { release, lease: builder(owner, (mode, args) => call(mode, args, lease)) as Builder<unknown[], Lease<unknown>> },
  );
}

function targets(site: Site, id: AnyId): readonly Entry[] {
  return id instanceof StrategyId ? (id as Cases).inMatchingOrder(site.shape) : lookUp(site, id);
}

/** A factory that makes its own kind nests frames without end. Those below the first add nothing to check. */
function frameToCheck(shape: Shape, ids: readonly AnyId[]): Shape {
  const frames = shape.lineage().filter(({ kind }) => kind === FRAME);
  const isCovered = frames.length > 0 && ids.every((id) => frames.some(({ valueIds }) => valueIds.includes(id)));
  return isCovered ? shape : shape.frame(ids);
}

const factoryKind: Kind<AnyId, Ids> = {
  plan({ shape, consumer }, id, ids) {
    const argumentIds = Object.values<AnyId>(ids);
    let site: Site | undefined;
    return lazyPlan(
      (owner) => createFactory(owner, (site ??= { shape: shape.frame(argumentIds), consumer, depth: 0 }), id, ids),
      () => {
        const checked: Site = { shape: frameToCheck(shape, argumentIds), consumer, depth: 0 };
        if (!(id instanceof StrategyId)) return [planFresh(checked, id)];
        return targets(checked, id).map((entry) => startPlanning(() => planEntry(checked, entry, undefined, true)));
      },
    );
  },
  reach(site, id, ids, argument) {
    if (Object.values<AnyId>(ids).includes(argument)) return NONE;
    return targets(site, id).map((entry) => ({ ...entry, fresh: true }));
  },
};

/**
 * Gives a function that builds a fresh implementation of a strategy: `(criteria, ...arguments) => T`.
 */
export function factory<T, Criteria, const Ids extends ArgumentIds = []>(
  id: Strategy<T, Criteria>,
  args?: Ids,
): Dependency<Factory<[criteria: Criteria, ...ArgumentsOf<Ids>], T>>;
/**
 * Gives a function that builds a fresh `id` from services and the caller's arguments. Each argument is
 * an id, which any service built for that call can depend on.
 *
 * @example
 * bind(OrderViewModel).toSelf([factory(LineEditor, [LineId])]);
 */
export function factory<T, const Ids extends ArgumentIds = []>(
  id: Id<T>,
  args?: Ids,
): Dependency<Factory<ArgumentsOf<Ids>, T>>;
export function factory(id: unknown, args: unknown = NONE): Dependency<unknown> {
  checkId(id, 'factory()');
  if (typeof args !== 'object' || !args) throw wrongArgument('factory()', 'a list or an object of ids', args);
  for (const argument of Object.values(args)) checkId(argument, 'An argument of factory()');
  return dependency(factoryKind, id, args as Ids);
}
