import { NONE, sameDependency, sameList, sameValues, type Cell, type Owner, type Provided } from '../core/internal.js';

/** Each way of using a lease is one of these: it fills in a new lease from the lease's key. */
export type Opener = (lease: Lease, props?: object) => void;

/** One mounted component's hold on one lease at a time. */
export interface Holder {
  lease: Lease | undefined;
  /** What renders since the last commit have asked for instead. React's unfinished work keeps them alive. */
  drafts: WeakRef<Lease>[] | undefined;
  /** How often it has taken a parked lease that an identical sibling committed first. */
  losses: number;
  /** The shared service that a hook without a lease last read, from where, and by which id. */
  shared: unknown;
  source: Owner | undefined;
  id: unknown;
}

const released: Lease[] = [];

function endReleased(): void {
  try {
    // Ending a lease can release its parent, which then joins the list.
    for (const lease of released) lease.endIfUnused();
  } finally {
    released.length = 0;
  }
}

/**
 * What a provider, a scope or a hook has from the core. React refers to the lease and the core never
 * does, so the garbage collector can tell when React has dropped a render that never committed.
 */
export class Lease {
  // The key: a render that asks for the same again gets this lease.
  declare readonly open: Opener;
  declare readonly parent: Lease | undefined;
  declare readonly subject: unknown;
  declare readonly modules: readonly unknown[];
  declare readonly values: readonly Provided[];

  /** The scope or frame that it shows. A hook that only reads shared services has none. */
  owner: Owner | undefined = undefined;
  /** What a hook gives. */
  result: unknown = undefined;
  /** What a hook used that has to be woken when it commits. */
  used: Cell[] | undefined = undefined;
  holder: Holder | undefined = undefined;
  /** Replaces disposal, for a scope that is borrowed. */
  end: (() => void) | undefined = undefined;
  /** Whether it has a Suspense boundary inside it, so that a load below does not stop it from committing. */
  hasBoundary = false;
  /** Effects and leases below that still use it; -1 once it has ended. */
  #users = 0;
  /** The dependency list of its effects. */
  readonly deps: readonly unknown[] = [this];

  constructor(
    open: Opener,
    parent: Lease | undefined,
    subject: unknown,
    modules: readonly unknown[],
    values: readonly Provided[],
  ) {
    this.open = open;
    this.parent = parent;
    this.subject = subject;
    this.modules = modules;
    this.values = values;
  }

  matches(
    open: Opener,
    parent: Lease | undefined,
    subject: unknown,
    modules: readonly unknown[],
    values: readonly Provided[],
  ): boolean {
    return (
      this.parent === parent &&
      this.open === open &&
      sameDependency(this.subject, subject) &&
      sameList(this.modules, modules) &&
      sameValues(this.values, values)
    );
  }

  /** Whether a render may still take it. */
  get free(): boolean {
    return !this.holder && !this.owner?.disposed;
  }

  /** The first commit makes it one component's. From then on it keeps its parent from ending. */
  claim(holder: Holder): void {
    this.holder = holder;
    if (this.parent) this.parent.#users++;
    this.owner?.commit();
    // Older drafts have been overtaken. A newer one may belong to a transition that is still waiting.
    const { drafts } = holder;
    for (const draft of drafts?.splice(0, drafts.findIndex((reference) => reference.deref() === this) + 1) ?? NONE) {
      // Another component may be claiming it in this same commit.
      queueMicrotask(() => draft.deref()?.abandon());
    }
    holder.lease = this;
  }

  abandon(): void {
    if (!this.holder && !this.end) this.owner?.discard();
  }

  /** An effect: the lease lasts at least until its cleanup. */
  readonly retain = (): (() => void) => {
    this.#users++;
    return this.#release;
  };

  readonly #release = (): void => {
    // A parent's effects clean up before its children's, and StrictMode sets up again at once, so wait a microtask.
    if (--this.#users === 0 && released.push(this) === 1) queueMicrotask(endReleased);
  };

  endIfUnused(): void {
    if (this.#users) return;
    this.#users = -1;
    if (this.end) this.end();
    else this.owner?.discard();
    if (this.parent) this.parent.#release();
  }
}
