import type { Container } from 'inversify';
import { createElement, useContext, useState, type ReactElement, type ReactNode } from 'react';
import { wrongArgument } from '../core/internal.js';
import { isContainer } from '../inversify/containers.js';
import { containerOf } from '../inversify/level.js';
import { ContainerProvider } from '../container-provider.js';
import {
  inReactRoot,
  ScopeContext,
  useHandle,
  useProviderCaller,
  warnOfUnknownProps,
  type Handle,
  type InReactRoot,
} from '../react/internal.js';
import { join } from './join.js';

/** The props of `<Provider>`. */
export interface ProviderProps {
  /** A container, or a function that makes one when the provider mounts. It gets the container above, if any. */
  readonly container: Container | ((parent: Container | undefined) => Container);
  /** Hides the providers above from the components below. */
  readonly standalone?: boolean | undefined;
  readonly children?: ReactNode;
}

function openContainer(handle: Handle): void {
  const [given, parent] = handle.subject as [ProviderProps['container'], Container | undefined];
  const own = typeof given === 'function' ? given(parent) : given;
  if (!isContainer(own)) {
    throw wrongArgument('<Provider container>', 'an inversify 8 Container, or a function that returns one', own);
  }
  handle.result = parent ? join(own, parent) : own;
}

/**
 * Gives the components below it an inversify container, and a root scope on that container for scopewell's
 * own hooks. What a nested provider's container lacks comes from the providers above.
 *
 * @example
 * <Provider container={container}>
 *   <App />
 * </Provider>
 */
export function Provider(props: ProviderProps): ReactElement {
  return inReactRoot(ProviderBody, { props });
}

function ProviderBody({ props, reactRoot }: { readonly props: ProviderProps } & InReactRoot): ReactElement {
  const { container, standalone, children } = props;
  const caller = useProviderCaller(reactRoot);
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownProps('<Provider>', props, ['container', 'standalone', 'children'], caller);
  }
  const outer = useContext(ScopeContext)?.owner;
  const parent = standalone ? undefined : outer && containerOf(outer.shape);
  // An inline function is a new one on every render, and is not meant as a new container.
  const [first] = useState(() => container);
  const given = typeof container === 'function' && typeof first === 'function' ? first : container;
  const { result } = useHandle(openContainer, undefined, [given, parent], caller);
  return createElement(ContainerProvider, { container: result as Container }, children);
}
