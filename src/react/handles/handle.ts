import {
  inMicrotask,
  sameDependency,
  sameList,
  sameValues,
  type Box,
  type Cell,
  type Owner,
  type Plan,
  type Provided,
} from '../../core/internal.js';
import type { Ticket } from '../parking/parking.js';
import type { ReactRoot } from '../react-internals.js';
import type { Caller } from './caller.js';

/** Each way of using a handle is one of these: it fills in a new handle from the handle's key. */
export type Opener = (handle: Handle) => void;

/** What a `<Scope>` or a provider has besides its key. */
export interface ScopeDetails {
  readonly initial?: unknown;
}

/** A load and, once it has settled, how. It must not lead back to the handle, which could then never be collected. */
export interface WatchedLoad {
  readonly load: Promise<Box>;
  box?: Box;
  failure?: unknown;
}

/** A hook's result while it has none. */
export class Unresolved {
  declare readonly plan: () => Plan;
  watched: WatchedLoad | undefined;

  constructor(plan: () => Plan) {
    this.plan = plan;
  }
}

const released: Handle[] = [];

function endReleased(): void {
  try {
    // Ending a handle can release its parent, which then joins the list.
    for (const handle of released) handle.endIfUnused();
  } finally {
    released.length = 0;
  }
}

/**
 * What a provider, a scope or a hook has from the core. React refers to the handle and the core never
 * does, so the garbage collector can tell when React has dropped a render that never committed.
 */
export class Handle {
  // The key: a render that asks for the same again gets this handle.
  declare readonly open: Opener;
  declare readonly parent: Handle | undefined;
  declare readonly subject: unknown;
  declare readonly modules: readonly unknown[];
  declare readonly values: readonly Provided[];

  /** Who committed it; until then, who last rendered with it. */
  declare caller: Caller;
  /** Only a scope or a provider has these, and only until it commits. */
  declare details: ScopeDetails | undefined;
  /** The scope or frame that it shows. A hook that only reads shared services has none. */
  owner: Owner | undefined = undefined;
  /** What a hook gives. */
  result: unknown = undefined;
  isCommitted = false;
  /** Effects and handles below that still use it; -1 once it has ended. */
  users = 0;
  /** The dependency list of its effects. */
  readonly deps: readonly unknown[] = [this];

  /** What a hook used that has to be woken when it commits. */
  declare used?: Cell[] | undefined;
  /** Replaces disposal, for a scope that is borrowed. */
  declare end?: () => void;
  /** Set while it is parked. */
  declare ticket?: Ticket | undefined;

  constructor(
    caller: Caller,
    open: Opener,
    parent: Handle | undefined,
    subject: unknown,
    modules: readonly unknown[],
    values: readonly Provided[],
    details?: ScopeDetails,
  ) {
    this.caller = caller;
    this.open = open;
    this.parent = parent;
    this.subject = subject;
    this.modules = modules;
    this.values = values;
    this.details = details;
  }

  matches(
    open: Opener,
    parent: Handle | undefined,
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

  /** The React root of its provider. A server has none. */
  get reactRoot(): ReactRoot | undefined {
    return this.parent ? this.parent.reactRoot : this.caller.reactRoot;
  }

  /** Whether a render may still take it. */
  get isFree(): boolean {
    return !this.isCommitted && !this.owner?.disposed;
  }

  /** The first commit makes it one caller's. From then on it keeps its parent from ending. */
  commit(caller: Caller): void {
    this.isCommitted = true;
    this.caller = caller;
    this.details = undefined;
    if (this.parent) this.parent.users++;
    this.owner?.commit();
  }

  /** An effect: the handle lasts at least until its cleanup. */
  readonly retain: () => () => void = retain.bind(this);
  readonly release: () => void = release.bind(this);

  endIfUnused(): void {
    if (this.users) return;
    this.users = -1;
    if (this.end) this.end();
    else this.owner?.disposeAndReport();
    this.parent?.release();
  }
}

function retain(this: Handle): () => void {
  this.users++;
  return this.release;
}

function release(this: Handle): void {
  // A parent's effects clean up before its children's, and StrictMode sets up again at once, so wait a microtask.
  if (--this.users === 0 && released.push(this) === 1) inMicrotask(endReleased);
}
