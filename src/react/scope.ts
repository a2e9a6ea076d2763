import { createElement, Suspense, type ReactElement, type ReactNode } from 'react';
import {
  checkList,
  checkValues,
  NONE,
  openChild,
  type Owner,
  type Provided,
  type ScopeOptions,
  type ValueEntry,
} from '../core/internal.js';
import type { Lease } from './lease.js';
import { LeaseContext, useLease, useLiveValues, useParent } from './use-lease.js';

/** The props of `<Scope>`. */
export interface ScopeProps extends ScopeOptions {
  /** Values that stand in for the build of their ids in this scope. They are read when it opens, and never disposed. */
  readonly initial?: readonly ValueEntry[] | undefined;
  /** Puts a Suspense boundary inside the scope, with this fallback. Adding or removing it remounts the children. */
  readonly fallback?: ReactNode;
  readonly children?: ReactNode;
}

function LiveValues({ lease, values }: { lease: Lease; values: readonly Provided[] }): null {
  useLiveValues(lease, values);
  return null;
}

function isLive({ live }: Provided): boolean {
  return !!live;
}

/** Makes `lease` the nearest scope of `children`. Live values come first, so the effects below see them updated. */
export function provideLease(lease: Lease, values: readonly Provided[], children: ReactNode): ReactElement {
  const live = values.some(isLive) && createElement(LiveValues, { lease, values });
  return createElement(LeaseContext.Provider, { value: lease }, live, children);
}

function withBoundary(lease: Lease, fallback: ReactNode, children: ReactNode): ReactElement {
  lease.hasBoundary = true;
  return createElement(Suspense, { fallback }, children);
}

function openScope(lease: Lease, props?: ScopeProps): void {
  lease.owner = openChild(
    lease.parent?.owner as Owner,
    lease.subject as string | undefined,
    lease.modules,
    lease.values,
    checkValues(props?.initial),
  );
}

/**
 * Opens a child scope for its children. It lasts while its parent, `modules` and `values` stay the same,
 * which inline arrays do, and is disposed after it unmounts or is replaced.
 *
 * @example
 * <Scope modules={[order]} values={[provide(OrderId, id)]}>
 *   <OrderPage />
 * </Scope>
 */
export function Scope(props: ScopeProps): ReactElement {
  const { name, modules = NONE, fallback, children } = props;
  checkList(modules, 'modules');
  const values = checkValues(props.values);
  const lease = useLease(openScope, useParent('<Scope>'), name, modules, values, props);
  return provideLease(lease, values, fallback === undefined ? children : withBoundary(lease, fallback, children));
}
