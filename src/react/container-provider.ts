import { useContext, useInsertionEffect, type ReactElement, type ReactNode } from 'react';
import {
  checkList,
  checkValues,
  ignore,
  invalid,
  NONE,
  openRoot,
  ownerOf,
  type Interop,
  type RootScopeOptions,
  type ServiceScope,
  type Tree,
} from '../core/internal.js';
import type { Lease } from './lease.js';
import { connectHost } from './mounting.js';
import { noteSource } from './parking.js';
import { provideLease } from './scope.js';
import { LeaseContext, useLease } from './use-lease.js';

type Absent<T> = { readonly [K in keyof T]?: undefined };

/** The props of `<ContainerProvider>`: what to make a root scope from, or one to borrow. */
export type ContainerProviderProps = { readonly children?: ReactNode } & (
  | (RootScopeOptions & { readonly scope?: undefined })
  | ({
      /** A scope to show as it is. It stays yours, and is never disposed by the provider. */
      readonly scope: ServiceScope;
    } & Absent<RootScopeOptions>)
);

type RootKey = readonly [RootScopeOptions['container'], string | undefined, Tree['overrides'], Interop | undefined];

function openOwnRoot(lease: Lease): void {
  const [container, name, overrides, interop] = lease.subject as RootKey;
  lease.owner = openRoot(
    { container, name, modules: lease.modules as never, values: lease.values },
    interop,
    overrides,
  );
}

function openBorrowed(lease: Lease): void {
  lease.owner = ownerOf(lease.subject);
  lease.end = ignore;
}

/**
 * Gives the components below it a root scope. It makes and owns one, also inside another provider, unless
 * you lend it one as `scope`.
 *
 * @example
 * <ContainerProvider modules={[app]}>
 *   <App />
 * </ContainerProvider>
 */
export function ContainerProvider(props: ContainerProviderProps): ReactElement {
  return useProvider(props);
}

/** The body of a provider. `interop` lets its root read inversify code. */
export function useProvider(props: ContainerProviderProps, interop?: Interop): ReactElement {
  const { scope, container, name, modules = NONE, onError, passThrough, children } = props;
  checkList(modules, 'modules');
  const values = checkValues(props.values);
  if (scope && (container ?? name ?? onError ?? passThrough ?? props.modules ?? props.values)) {
    throw invalid('<ContainerProvider scope> takes no other options. Pass them to createRootScope().');
  }
  connectHost();

  const outer = useContext(LeaseContext);
  // A test's overrides also reach an app that brings its own provider.
  const subject = scope ?? ([container, name, outer?.owner?.shape.tree.overrides, interop] satisfies RootKey);
  const lease = useLease(scope ? openBorrowed : openOwnRoot, undefined, subject, modules, values, props);
  const tree = scope ? undefined : lease.owner?.shape.tree;
  if (!lease.holder) {
    if (outer?.free) noteSource(lease, outer);
    // A render that is abandoned can have errors to report too.
    if (tree) setHandlers(tree, onError, passThrough);
  }
  useInsertionEffect(() => tree && setHandlers(tree, onError, passThrough), [tree, onError, passThrough]);
  return provideLease(lease, values, children);
}

function setHandlers(tree: Tree, onError: Tree['onError'], passThrough: Tree['passThrough']): void {
  tree.passThrough = passThrough;
  tree.onError = onError;
}
