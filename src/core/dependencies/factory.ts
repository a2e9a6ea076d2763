/// <reference lib="esnext.disposable" preserve="true" />
import { NONE } from '../collections.js';
import { isObject } from '../equality.js';
import { checkId, StrategyId, wrongArgument, type AnyId, type Dependency, type Id, type Strategy } from '../ids.js';
import { lookUp } from '../lookup/lookup.js';
import type { Asker } from '../model/binding.js';
import { FRAME } from '../model/shape.js';
import { dependency, type Kind } from '../plan/descriptor.js';
import { planFresh } from '../plan/planner.js';
import type { Cases } from '../plan/strategy.js';
import type { Attempt, Mode } from '../run/attempt.js';
import { Owner } from '../run/owner.js';
import { ASYNC_DISPOSE, DISPOSE } from '../run/ownership.js';
import { after, isPending } from '../run/pending.js';
import { lazyPlan } from '../run/plan.js';
import { request } from '../run/request.js';
import { withoutView } from '../views.js';
import { layersOf } from '../wrappers.js';
import { withAsyncTwin } from './later-calls.js';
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

/** For each scope, the frame of each product that is an object. Any factory of that scope can release it. */
const framesOfProducts = new WeakMap<Owner, WeakMap<object, Owner>>();
/** A primitive cannot be a weak key, so such a product is noted with its frame, and searched for. */
const primitiveProducts = new WeakMap<Owner, readonly [id: AnyId, product: unknown]>();

function createFactory(owner: Owner, holder: Attempt, asker: Asker, id: AnyId, ids: Ids): Factory<unknown[], unknown> {
  const { scope } = owner;
  const frames = framesOfProducts.get(scope) ?? new WeakMap<object, Owner>();
  framesOfProducts.set(scope, frames);
  // Another factory may hand one of this one's products through.
  const ownFrames = new WeakMap<object, Owner>();
  const keys = Object.keys(ids);

  function call(mode: Mode, args: unknown[], deliver: (product: unknown, frame: Owner) => unknown): unknown {
    const plan = id instanceof StrategyId ? (id as Cases).plan(asker, args.shift(), true) : planFresh(asker, id);
    const source = Array.isArray(ids) ? args : args[0];
    if (keys.length && !isObject(source)) throw wrongArgument('This factory', `{ ${keys.join(', ')} }`, source);
    const values = keys.map((key) => withoutView((source as Record<string, unknown>)[key]));
    const frame = new Owner(asker.shape, owner, values);
    frame.isCall = true;
    try {
      const result = request(plan, frame, mode, undefined, holder);
      holder.undoer?.addPart(frame);
      if (isPending(result)) result.promise.catch(() => frame.disposeAndReport());
      return after([result], ([product]) => deliver(product, frame));
    } catch (error) {
      frame.disposeAndReport();
      throw error;
    }
  }

  function remember(product: unknown, frame: Owner): unknown {
    if (!isObject(product)) primitiveProducts.set(frame, [id, product]);
    for (const layer of layersOf(product)) {
      if (!isObject(layer)) continue;
      ownFrames.set(layer, frame);
      if (frames.get(layer)?.disposed !== false) frames.set(layer, frame);
    }
    return product;
  }

  function release(product: unknown): void {
    for (const layer of layersOf(withoutView(product))) {
      const frame = ownFrames.get(layer as object) ?? frames.get(layer as object);
      if (frame) return frame.disposeAndReport();
    }
    // This factory's own products come first.
    const owners = new Set(isObject(product) ? NONE : [owner, scope]);
    for (const { children = NONE } of owners) {
      for (const frame of children) {
        const made = primitiveProducts.get(frame);
        if (made?.[0] === id && Object.is(made[1], product) && !frame.disposed) return frame.disposeAndReport();
        if (frame.shape.kind === FRAME) owners.add(frame);
      }
    }
  }

  const lease = (value: unknown, frame: Owner): Lease<unknown> => ({
    value: remember(value, frame),
    [DISPOSE]: () => frame.disposeAndReport(),
    [ASYNC_DISPOSE]: () => frame.dispose(),
  });

  return Object.assign(
    withAsyncTwin(owner, (mode, args) => call(mode, args, remember)),
    {
      release,
      lease: withAsyncTwin(owner, (mode, args) => call(mode, args, lease)) as Builder<unknown[], Lease<unknown>>,
    },
  );
}

const factoryKind: Kind<AnyId, Ids> = {
  plan({ shape, consumer }, id, ids) {
    const argumentIds = Object.values<AnyId>(ids);
    let asker: Asker | undefined;
    return lazyPlan(
      (owner, holder) =>
        createFactory(owner, holder, (asker ??= { shape: shape.frame(argumentIds), consumer, depth: 0 }), id, ids),
      (preview) => preview.call({ shape, consumer, depth: 0 }, id, argumentIds),
    );
  },
  leadsTo(asker, id, ids, argument) {
    if (Object.values<AnyId>(ids).includes(argument)) return NONE;
    const targets = id instanceof StrategyId ? (id as Cases).inMatchingOrder(asker.shape) : lookUp(asker, id);
    return targets.map((entry) => ({ ...entry, fresh: true }));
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
