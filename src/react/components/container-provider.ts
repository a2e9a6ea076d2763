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
} from '../../core/internal.js';
import { useHydrationWatch } from '../stores/hydration.js';
import type { Handle } from '../handles/handle.js';
import type { CommitFirst } from '../parking/repeats.js';
import { inReactRoot, type InReactRoot } from './in-react-root.js';
import { useScopeElement } from './scope-element.js';
import { ScopeContext, useHandleOf, useProviderCaller } from '../handles/use-handle.js';
import { warnOfUnknownProps } from '../development/warnings.js';

const PROPS = ['name', 'modules', 'values', 'container', 'scope', 'onError', 'passThrough', 'children'];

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

function openOwnRoot(handle: Handle): void {
  const [container, name, overrides, interop] = handle.subject as RootKey;
  handle.owner = openRoot(
    { container, name, modules: handle.modules as never, values: handle.values },
    interop,
    overrides,
  );
}

function openBorrowed(handle: Handle): void {
  handle.owner = ownerOf(handle.subject);
  handle.end = ignore;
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

interface RootScopeProps extends InReactRoot {
  readonly props: ContainerProviderProps;
  readonly interop: Interop | undefined;
}

/** The body of a provider. `interop` lets its root read inversify code. */
export function useProvider(props: ContainerProviderProps, interop?: Interop): ReactElement {
  return inReactRoot(RootScope, { props, interop });
}

function RootScope({ props, interop, reactRoot }: RootScopeProps): ReactElement {
  const { scope, container, name, modules = NONE, onError, passThrough, children } = props;
  checkList(modules, 'modules');
  const values = checkValues(props.values);
  if (scope && (container ?? name ?? onError ?? passThrough ?? props.modules ?? props.values)) {
    throw invalid('<ContainerProvider scope> takes no other options. Pass them to createRootScope().');
  }

  const outer = useContext(ScopeContext);
  // A test's overrides also reach an app that brings its own provider.
  const subject = scope ?? ([container, name, outer?.owner?.shape.tree.overrides, interop] satisfies RootKey);
  const caller = useProviderCaller(reactRoot);
  if (process.env.NODE_ENV !== 'production') warnOfUnknownProps('<ContainerProvider>', props, PROPS, caller);
  const open = scope ? openBorrowed : openOwnRoot;
  const handle = useHandleOf(caller, open, undefined, subject, modules, values, {}) as Handle | CommitFirst;
  const opened = typeof handle === 'function' ? undefined : handle;
  useHydrationWatch(opened?.owner?.shape.tree);
  const tree = scope ? undefined : opened?.owner?.shape.tree;
  // A render that is abandoned can have errors to report too.
  if (tree && !opened?.isCommitted) Object.assign(tree, { onError, passThrough });
  useInsertionEffect(() => tree && void Object.assign(tree, { onError, passThrough }), [tree, onError, passThrough]);
  return useScopeElement(caller, handle, values, children);
}
