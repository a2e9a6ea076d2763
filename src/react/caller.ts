import type { Handle } from './handle.js';
import type { Spot } from './spots.js';

/** What a component keeps in its state. A new one for the same caller renders it again. */
export interface CallerBox {
  readonly current: Caller;
}

/** The state of one provider, scope or hook in one component. React loses it if the first render does not commit. */
export class Caller implements CallerBox {
  // A hook that only reads a shared service gets none of these fields.
  declare handle?: Handle | undefined;
  declare isMounted?: boolean;
  /** Whether it checks, before its first commit, that nobody else has its handle. That is a hook, so it never changes. */
  declare checks?: boolean;
  declare setBox?: (box: CallerBox) => void;

  // Few callers get these fields, so that a scope for each table row stays small.
  /** React's id for its place in the server's HTML. */
  declare serverId?: string | undefined;
  /** Whether it asks React if that HTML is being hydrated. */
  declare asksIfHydrating?: boolean;
  /** It has committed ahead of its children, and may now take a handle that an earlier attempt parked. */
  declare hasCommittedFirst?: boolean;
  /** A mounted scope is trying to commit first, with its old children, or has given that up. */
  declare oldChildren?: 'tried' | 'stuck' | undefined;
  /** Its last commit had a stand-in, and it has asked for the real thing. */
  declare isCorrecting?: boolean;
  /** The commits whose effects have changed its key since another update last did; see echoes.ts. */
  declare echoes?: readonly number[];
  /** What its renders since the last commit have parked. */
  declare drafts?: Set<Spot>;

  /** A caller is its own first box. */
  get current(): Caller {
    return this;
  }

  renderAgain(): void {
    this.setBox?.({ current: this });
  }
}
