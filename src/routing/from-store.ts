import {
  checkFunction,
  checkId,
  invalid,
  nameOf,
  Provided,
  sameEntry,
  scopeOf,
  ServiceError,
  type AnyId,
  type Id,
  type Owner,
} from '../core/internal.js';
import { sourceOf, type Source, type StateOf, type Store } from '../stores/store-contract.js';
import type { Failure } from './kept-scope.js';

declare const stored: unique symbol;

/** A value for a route's scope, made by `fromStore`. */
export interface StoreEntry {
  readonly [stored]: true;
}

export class StoreValue implements StoreEntry {
  declare readonly [stored]: true;
  readonly id: AnyId;
  readonly store: Id<unknown>;
  readonly select: (state: unknown) => unknown;

  constructor(id: unknown, store: unknown, select: unknown) {
    checkId(id, 'fromStore()');
    checkId(store, 'The second argument of fromStore()');
    checkFunction(select, 'The third argument of fromStore()');
    this.id = id;
    this.store = store as Id<unknown>;
    this.select = select as StoreValue['select'];
  }
}

/**
 * Gives a route's scope what `select` picks from a store in a scope above. When that changes, the route's page is
 * taken down, its scope and those below it are replaced, and their loaders run.
 *
 * @example
 * scope: { modules: [session], values: [fromStore(UserId, Auth, (state) => state.userId)] }
 */
export function fromStore<T, S extends Store<unknown>>(
  id: Id<T>,
  store: Id<S>,
  select: (state: StateOf<S>) => NoInfer<T>,
): StoreEntry {
  return new StoreValue(id, store, select);
}

/** The value that a `fromStore` entry had at one moment. */
export class Selected extends Provided {
  readonly entry: StoreValue;
  readonly source: Source;
  /** What `select` threw. A scope that fails for this still follows its store. */
  readonly failure: Failure | undefined;

  constructor(entry: StoreValue, source: Source) {
    let [value, failure]: [unknown?, Failure?] = [];
    try {
      value = entry.select(source.read());
    } catch (error) {
      failure = { error };
    }
    super(entry.id, value);
    this.entry = entry;
    this.source = source;
    this.failure = failure;
  }

  hasChanged(): boolean {
    const now = new Selected(this.entry, this.source);
    return this.failure || now.failure ? !this.failure !== !now.failure : !sameEntry(this, now);
  }
}

function storeIn(above: Owner, { store }: StoreValue): unknown {
  try {
    return scopeOf(above).get(store);
  } catch (error) {
    if (!(error instanceof ServiceError && error.code === 'ASYNC')) throw error;
    throw invalid(
      `fromStore() cannot wait for ${nameOf(store)} to load. Bind a store that is there at once, and let it fill itself.`,
    );
  }
}

/** Reads `entry` from the store that `above` gives. */
export function selectIn(above: Owner, entry: StoreValue): Selected {
  const selected = new Selected(entry, sourceOf(storeIn(above, entry), 'fromStore()'));
  if (!selected.hasChanged()) return selected;
  throw invalid(
    `fromStore() gets a new ${nameOf(entry.id)} each time that it reads ${nameOf(entry.store)}. ` +
      'Select a part that stays the same, or give the token an `equals`.',
  );
}
