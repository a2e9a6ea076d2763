import { NONE } from './collections.js';
import { sameList } from './equality.js';
import { COPY } from './errors.js';
import {
  checkFunction,
  checkId,
  checkList,
  checkName,
  checkOptions,
  nameOf,
  wrongArgument,
  type AnyId,
  type Id,
  type Strategy,
  type Token,
} from './ids.js';
import { createCallback, createLiveStore, liveValueOf, type Live } from './live.js';
import { warnOfUnknownOptions } from './options.js';
import { withoutView } from './views.js';

declare const entry: unique symbol;

/** A value for a scope's `values`, made by `provide` or `provideLive`. */
export interface ValueEntry {
  readonly [entry]: true;
}

/** The options of `token`, `provide` and `provideLive`. */
export interface ValueOptions<T> {
  /** Says whether two values that are not identical count as the same. */
  readonly equals?: ((a: T, b: T) => boolean) | undefined;
}

/** What `equals` gets for a token of type `T`: for a live token, the contents. */
type Compared<T> = [T] extends [Live<infer Content>] ? (Live<Content> extends T ? Content : T) : T;

type Equals = (a: unknown, b: unknown) => boolean;
type MakeLive = (value: unknown) => unknown;

/** What tokens have said about their values. A token is a symbol, and so cannot carry it. */
const traits = /* @__PURE__ */ new Map<AnyId, { equals?: Equals | undefined; live?: MakeLive }>();

function equalsIn(options: ValueOptions<never> | undefined, where: string): Equals | undefined {
  if (options === undefined) return undefined;
  checkOptions(options, where, '{ equals }');
  if (process.env.NODE_ENV !== 'production') warnOfUnknownOptions(where, options, ['equals']);
  if (options.equals !== undefined) checkFunction(options.equals, 'equals');
  return options.equals as Equals | undefined;
}

/**
 * Makes an id for an interface, a value or anything else that is not a class. The name appears in
 * errors; two tokens with one name are still two ids. Its values are the same while `Object.is` or `equals` says so.
 *
 * @example
 * const OrderId = token<string>('OrderId');
 * const Filter = token<{ page: number }>('Filter', { equals: shallowEqual });
 */
export function token<T>(name: string, options?: ValueOptions<Compared<NoInfer<T>>>): Token<T> {
  checkName(name, 'token');
  const id = Symbol(name);
  // `names.map(token)` passes an index.
  const equals = typeof options === 'number' ? undefined : equalsIn(options, 'token()');
  if (equals) traits.set(id, { equals });
  return id as unknown as Token<T>;
}

/**
 * Makes a token for a function that may be a new one in each render. It never replaces a scope: services get
 * one stable function, which calls the one of the latest commit.
 *
 * @example
 * const OnSaved = callback<(order: Order) => void>('OnSaved');
 * <Scope values={[provide(OnSaved, (order) => select(order.id))]}>…</Scope>
 */
export function callback<F extends (...args: never[]) => unknown>(name: string): Token<F> {
  checkName(name, 'callback');
  const id = Symbol(name);
  traits.set(id, { live: createCallback });
  return id as unknown as Token<F>;
}

export class Provided implements ValueEntry {
  static readonly scopewellCopy: number = COPY;
  declare readonly [entry]: true;
  declare readonly id: AnyId;
  declare readonly value: unknown;
  /** Present if a new value keeps the scope: makes the store or the function that services get instead of the value. */
  declare readonly live: MakeLive | undefined;
  /** Set if the id is from `callback`. */
  declare readonly isCallback: true | undefined;

  /** What messages call it instead of its id. */
  declare label?: string;
  /** The comparison of the entry or of its token, if there is one. */
  declare readonly equals: Equals | undefined;

  constructor(id: unknown, value: unknown, options?: ValueOptions<never>, live?: MakeLive) {
    checkId(id, 'provide()');
    const ofToken = traits.get(id);
    const equals = equalsIn(options, 'provide()') ?? ofToken?.equals;
    this.id = id;
    this.value = withoutView(value);
    if (equals) this.equals = equals;
    if (ofToken?.live) {
      if (typeof value !== 'function') throw wrongArgument(`The callback ${nameOf(id)}`, 'a function', value);
      this.isCallback = true;
      this.live = ofToken.live;
    } else if (live) {
      this.live = live;
    }
  }
}

/**
 * Gives a scope a ready-made value. It beats a module's binding in that scope and is never disposed.
 * Another value, by `Object.is` or by `equals`, replaces the scope.
 *
 * @example
 * <Scope values={[provide(OrderId, id), provide(Filter, { page }, { equals: shallowEqual })]}>…</Scope>
 */
export function provide<T>(
  id: Id<T> | Strategy<T, never>,
  value: NoInfer<T>,
  options?: ValueOptions<NoInfer<T>>,
): ValueEntry {
  return new Provided(id, value, options);
}

/**
 * Passes a changing prop without rebuilding the scope. Services get a store that is updated when React commits.
 *
 * @example
 * const Locale = token<Live<string>>('Locale');
 * <Scope values={[provideLive(Locale, locale)]}>…</Scope>
 */
export function provideLive<T>(id: Id<Live<T>>, value: NoInfer<T>, options?: ValueOptions<NoInfer<T>>): ValueEntry {
  return new Provided(id, value, options, createLiveStore);
}

export function checkValues(values: unknown = NONE, where = 'values'): readonly Provided[] {
  checkList(values, where);
  for (const value of values) {
    if (!(value instanceof Provided)) throw wrongArgument(where, 'entries from provide(id, value)', value);
  }
  return values as readonly Provided[];
}

export function idOf({ id }: Provided): AnyId {
  return id;
}

/** What services get for an entry. */
export function contentOf({ value, live }: Provided): unknown {
  return live ? live(value) : value;
}

function isSame(before: unknown, { value, equals }: Provided): boolean {
  return Object.is(before, value) || !!equals?.(before, value);
}

/** Gives the live stores and callbacks among a scope's `slots` their newer `values`. Listeners are not told yet. */
export function passLiveValues(slots: readonly unknown[], values: readonly Provided[]): void {
  values.forEach((newer, index) => {
    const live = newer.live && liveValueOf(slots[index]);
    if (!live || isSame(live.current, newer)) return;
    live.current = newer.value;
    live.hasNews = true;
  });
}

/** Whether a scope that has the entry `a` can serve for `b`, the newer one. */
export function sameEntry(a: Provided, b: Provided): boolean {
  return a.id === b.id && a.live === b.live && (!!a.live || isSame(a.value, b));
}

/** Whether a scope made with one list can serve for the other. */
export function sameValues(a: readonly Provided[], b: readonly Provided[]): boolean {
  return sameList(a, b, sameEntry);
}
