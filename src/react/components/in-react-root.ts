import { Component, createElement, type FunctionComponent, type ReactElement } from 'react';
import { fiberOf, reactRootOf, type ReactRoot } from '../react-internals.js';

/** What the body of a provider gets besides its own props. */
export interface InReactRoot {
  readonly reactRoot: ReactRoot | undefined;
}

/** Only a class can tell which React root it is in, and every search for a place starts there. */
class FindReactRoot extends Component<{ readonly Body: FunctionComponent<never>; readonly props: object }> {
  override render(): ReactElement {
    const { Body, props } = this.props;
    return createElement(Body as FunctionComponent<InReactRoot>, { ...props, reactRoot: reactRootOf(fiberOf(this)) });
  }
}

/** Renders `Body` with `props` and its React root. */
export function inReactRoot<P extends object>(Body: FunctionComponent<P & InReactRoot>, props: P): ReactElement {
  return createElement(FindReactRoot, { Body, props });
}
