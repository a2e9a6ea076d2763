import type { Container } from 'inversify';
import { createElement, useContext, useState, type ReactElement, type ReactNode } from 'react';
import { NONE, provide, token, wrongArgument } from '../core/internal.js';
import { isContainer } from '../inversify/containers.js';
import { containerOf } from '../inversify/level.js';
import { ContainerProvider } from '../container-provider.js';
import type { Lease } from '../react/lease.js';
import { noteSource } from '../react/parking.js';
import { LeaseContext, useLease } from '../react/use-lease.js';
import { join } from './join.js';

/** The props of `<Provider>`. */
export interface ProviderProps {
  /** A container, or a function that makes one when the provider mounts. It gets the container above, if any. */
  readonly container: Container | ((parent: Container | undefined) => Container);
  /** Hides the providers above from the components below. */
  readonly standalone?: boolean | undefined;
  readonly children?: ReactNode;
}

interface Source {
  readonly container: Container;
}

/** A scope that suspends before its first commit is kept for the retry with its values, and so with this container. */
const ContainerSource = token<Source>('Provider');

function openContainer(lease: Lease): void {
  const [given, parent] = lease.subject as [ProviderProps['container'], Container | undefined];
  const own = typeof given === 'function' ? given(parent) : given;
  if (!isContainer(own)) {
    throw wrongArgument('<Provider container>', 'an inversify 8 Container, or a function that returns one', own);
  }
  const result: Source = { container: parent ? join(own, parent) : own };
  noteSource(result, lease);
  lease.result = result;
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
export function Provider({ container, standalone, children }: ProviderProps): ReactElement {
  const outer = useContext(LeaseContext)?.owner;
  const parent = standalone ? undefined : outer && containerOf(outer.shape);
  // An inline function is a new one on every render, and is not meant as a new container.
  const [first] = useState(() => container);
  const given = typeof container === 'function' && typeof first === 'function' ? first : container;
  const source = useLease(openContainer, undefined, [given, parent], NONE, NONE).result as Source;
  return createElement(ContainerProvider, { ...source, values: [provide(ContainerSource, source)] }, children);
}
