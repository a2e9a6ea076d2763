import { Component, type ReactNode } from 'react';
import { isObject } from '../core/internal.js';
import { retryServices } from '../react/internal.js';
import type { Failure } from './kept-scope.js';

/** What services have thrown for a router. One that a component throws itself stays the app's own business. */
const fromServices = /* @__PURE__ */ new WeakSet<object>();

/** For an adapter's `passThrough`: gives `isForRouter` back, and remembers `thrown` if so. */
export function noteThrow(thrown: unknown, isForRouter: boolean): boolean {
  if (isForRouter && isObject(thrown)) fromServices.add(thrown);
  return isForRouter;
}

interface Props {
  /** When this changes, the children are tried again. */
  readonly resetKey: unknown;
  /** Does what the router would have done. Gives what to show meanwhile, or rejects with what a boundary is to get. */
  readonly follow: (thrown: unknown) => Promise<ReactNode>;
  readonly children?: ReactNode;
}

interface State {
  readonly resetKey?: unknown;
  readonly thrown?: unknown;
  readonly shown?: ReactNode;
  readonly failure?: Failure | undefined;
}

/** Routers follow a redirect or a 404 only from a loader. This follows one from a service that a hook builds. */
export class FollowThrows extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(thrown: unknown): State {
    if (!fromServices.has(thrown as object)) throw thrown;
    return { thrown };
  }

  static getDerivedStateFromProps({ resetKey }: Props, state: State): State | null {
    return resetKey === state.resetKey ? null : { resetKey, thrown: undefined, shown: undefined, failure: undefined };
  }

  override componentDidCatch(thrown: unknown): void {
    // Like a loader, the next visit builds the service anew: after a login, say, it need not redirect again.
    retryServices(thrown);
    const settle = (outcome: State): void => this.setState((state) => (state.thrown === thrown ? outcome : null));
    this.props.follow(thrown).then(
      (shown) => settle({ shown }),
      (error: unknown) => settle({ failure: { error } }),
    );
  }

  override render(): ReactNode {
    const { thrown, shown, failure } = this.state;
    if (failure) throw failure.error;
    return thrown ? shown : this.props.children;
  }
}
