import { NONE } from './collections.js';
import { sameList, sameValue } from './equality.js';
import {
  checkFunction,
  checkId,
  checkList,
  checkOptions,
  wrongArgument,
  type AnyId,
  type Id,
  type Strategy,
} from './ids.js';
import { listen, notify, type Listener } from './listeners.js';
import { warnOfUnknownOptions } from './options.js';
import { withoutView } from './views.js';

declare const entry: unique symbol;

/** A value for a scope's `values`, made by `provide` or `provideLive`. */
export interface ValueEntry {
  readonly [entry]: true;
}

/** A value that changes while its consumers stay alive. See `provideLive`. */
export interface Live<T> {
  /** The value as of React's last commit. */
  readonly getSnapshot: () => T;
  /** Calls `listener` after each change, until the returned function is called. */
  readonly subscribe: (listener: () => void) => () => void;
}

/** The options of `provide` and `provideLive`. */
export interface ValueOptions<T> {
  /** Says whether the value is still the same. By default plain objects and arrays are compared one level deep. */
  readonly equals?: ((a: T, b: T) => boolean) | undefined;
}

type Equals = (a: unknown, b: unknown) => boolean;

export interface LiveStore extends Live<unknown> {
  wasRead?: boolean;
  /** Listeners hear of it only at `tell`. */
  set(value: unknown, equals?: Equals): void;
  tell(): void;
}

export class Provided implements ValueEntry {
  declare readonly [entry]: true;
  declare readonly id: AnyId;
  declare readonly value: unknown;
  /** Present on a live entry: makes the store that services get instead of the value. */
  declare readonly live: ((value: unknown) => LiveStore) | undefined;

  /** What messages call it instead of its id. */
  declare label?: string;
  /** The user's comparison, if there is one. */
  declare readonly equals: Equals | undefined;

  constructor(id: unknown, value: unknown, options?: ValueOptions<never>, live?: (value: unknown) => LiveStore) {
    checkId(id, 'provide()');
    this.id = id;
    this.value = withoutView(value);
    if (live) this.live = live;
    if (options !== undefined) this.equals = equalsOf(options);
  }
}

function equalsOf(options: ValueOptions<never>): Equals | undefined {
  checkOptions(options, 'provide()', '{ equals }');
  if (process.env.NODE_ENV !== 'production') warnOfUnknownOptions('provide()', options, ['equals']);
  if (options.equals !== undefined) checkFunction(options.equals, 'equals');
  return options.equals as Equals | undefined;
}

/**
 * Gives a scope a ready-made value. It beats a module's binding in that scope and is never disposed.
 *
 * @example
 * <Scope values={[provide(OrderId, id), provide(Rows, rows, { equals: Object.is })]}>…</Scope>
 */
export function provide<T>(
  id: Id<T> | Strategy<T, never>,
  value: NoInfer<T>,
  options?: ValueOptions<NoInfer<T>>,
): ValueEntry {
  return new Provided(id, value, options);
}

/**
 * Passes a changing prop or callback without rebuilding the scope. Services get a store that is
 * updated when React commits.
 *
 * @example
 * const Locale = token<Live<string>>('Locale');
 * <Scope values={[provideLive(Locale, locale)]}>…</Scope>
 */
export function provideLive<T>(id: Id<Live<T>>, value: NoInfer<T>, options?: ValueOptions<NoInfer<T>>): ValueEntry {
  return new Provided(id, value, options, createLiveStore);
}

function createLiveStore(current: unknown): LiveStore {
  const listeners = new Set<Listener>();
  let hasNews = false;
  const store: LiveStore = {
    getSnapshot() {
      store.wasRead = true;
      return current;
    },
    subscribe: (listener) => listen(listeners, listener),
    set(value, equals = sameValue) {
      if (equals(current, value)) return;
      current = value;
      hasNews = true;
    },
    tell() {
      if (!hasNews) return;
      hasNews = false;
      notify(listeners);
    },
  };
  return store;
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

/** Whether a scope that has the entry `a` can serve for `b`, the newer one. */
export function sameEntry(a: Provided, b: Provided): boolean {
  return (
    a.id === b.id &&
    a.live === b.live &&
    (!!a.live || Object.is(a.value, b.value) || (b.equals ?? sameValue)(a.value, b.value))
  );
}

/** Whether a scope made with one list can serve for the other. */
export function sameValues(a: readonly Provided[], b: readonly Provided[]): boolean {
  return sameList(a, b, sameEntry);
}
