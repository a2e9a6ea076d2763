import type { Fiber, Findable, ReactRoot } from '../react-internals.js';
import type { Handle } from './handle.js';

/** What a component keeps in its state. A new one for the same caller renders it again. */
export interface CallerBox {
  readonly current: Caller;
}

/** The state of one provider, scope or hook in one component. React loses it if the first render does not commit. */
export class Caller implements CallerBox, Findable {
  // A hook that only reads a shared service gets none of these fields.
  declare handle?: Handle | undefined;
  declare isMounted?: boolean;
  /** Where it was found in React's unfinished tree, until it commits. */
  declare fiber?: Fiber | undefined;
  declare hookIndex?: number;
  declare setBox?: (box: CallerBox) => void;

  // Few callers get these fields, so that a scope for each table row stays small.
  /** A provider's React root. */
  declare reactRoot?: ReactRoot | undefined;
  /** React's id for its place in the server's HTML. */
  declare serverId?: string | undefined;

  /** A caller is its own first box. */
  get current(): Caller {
    return this;
  }
}
