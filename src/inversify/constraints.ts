import type { BindingConstraints, IsBoundOptions, ServiceIdentifier } from 'inversify';
import type { AnyId } from '../core/ids.js';
import { failedAt, withPath } from '../core/lookup/fault.js';
import { NO_FIT, PLAIN_FIT, SPECIFIC_FIT, type Asker, type Qualifier } from '../core/model/binding.js';
import type { BindingRecord } from './records.js';

/** Shared, so that two requests without a tag are equal. */
const NO_TAGS: Qualifier['tags'] = new Map();

/** The tag in the options of `get` or `isBound`, in the form that constraints read. */
export function tagsOf({ tag }: IsBoundOptions = {}): Qualifier['tags'] {
  return tag ? new Map([[tag.key, tag.value]]) : NO_TAGS;
}

/** Runs what may throw while `id` is being looked up, and gives a failure its path. */
export function whileLookingUp<T>(asker: Asker, id: AnyId, run: () => T): T {
  try {
    return run();
  } catch (thrown) {
    throw withPath(failedAt({ id }, asker.shape, thrown), asker);
  }
}

/** A request as inversify's constraints see it. `from` made it. For an ancestor, `own` is the asker that plans it. */
class Constraints implements BindingConstraints {
  declare readonly serviceIdentifier: ServiceIdentifier;
  readonly #qualifier: Qualifier | undefined;
  readonly #from: Asker | undefined;
  readonly #own: Asker | undefined;

  constructor(id: AnyId, qualifier?: Qualifier, from?: Asker, own?: Asker) {
    this.serviceIdentifier = id as ServiceIdentifier;
    this.#qualifier = qualifier;
    this.#from = from;
    this.#own = own;
  }

  /** An ancestor's id is the same in all its plans. How it was asked for, and by whom, is not. */
  #read<T>(value: T): T {
    if (this.#own) this.#own.contextual = true;
    return value;
  }

  get name(): BindingConstraints['name'] {
    return this.#read(this.#qualifier?.name);
  }

  get tags(): BindingConstraints['tags'] {
    return this.#read(this.#qualifier?.tags ?? NO_TAGS);
  }

  getAncestor(): BindingConstraints | undefined {
    let asker = this.#read(this.#from);
    // Our aliases are transparent, but `toService` is its target's parent.
    while (asker?.planning?.lifetime === 'alias' && !asker.planning.redirects) asker = asker.parent;
    const parent = asker?.planning ?? asker?.consumer;
    return parent && new Constraints(parent.id, asker?.qualifier, asker?.parent, asker);
  }
}

/** Whether a record suits a request with no consumer. That is our invention, and its constraint need not be ready for it. */
export function acceptsOutsider(record: BindingRecord, qualifier?: Qualifier): boolean {
  try {
    return record.isSatisfiedBy(new Constraints(record.serviceIdentifier, qualifier));
  } catch {
    return false;
  }
}

/** How well a record suits a request. Its constraint is specific if it turns down one with no name, tag or consumer. */
export function fitOf(record: BindingRecord, asker: Asker, qualifier?: Qualifier): number {
  const id = record.serviceIdentifier;
  if (!whileLookingUp(asker, id, () => record.isSatisfiedBy(new Constraints(id, qualifier, asker)))) return NO_FIT;
  return acceptsOutsider(record) ? PLAIN_FIT : SPECIFIC_FIT;
}
