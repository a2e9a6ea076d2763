import { createElement, Suspense, type ReactElement, type ReactNode } from 'react';
import {
  checkList,
  checkValues,
  NONE,
  openChild,
  type Owner,
  type ScopeOptions,
  type ValueEntry,
} from '../../core/internal.js';
import type { Handle } from '../handles/handle.js';
import type { CommitFirst } from '../parking/repeats.js';
import { useScopeElement } from './scope-element.js';
import { useCallerState, useHandleOf, useParent } from '../handles/use-handle.js';
import { warnOfUnknownProps } from '../development/warnings.js';

const PROPS = ['name', 'modules', 'values', 'initial', 'fallback', 'children'];

/** The props of `<Scope>`. */
export interface ScopeProps extends ScopeOptions {
  /** Values that stand in for the build of their ids in this scope. They are read when it opens, and never disposed. */
  readonly initial?: readonly ValueEntry[] | undefined;
  /** Puts a Suspense boundary inside the scope, with this fallback. Adding or removing it remounts the children. */
  readonly fallback?: ReactNode;
  readonly children?: ReactNode;
}

function openScope(handle: Handle): void {
  const { parent, subject, modules, values, details } = handle;
  const initial = checkValues(details?.initial, 'initial');
  handle.owner = openChild(parent?.owner as Owner, subject as string | undefined, modules, values, initial);
}

/**
 * Opens a child scope for its children. It lasts while its parent, each module and each value stay the same,
 * and is disposed after it unmounts or is replaced.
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
  const parent = useParent('<Scope>');
  const caller = useCallerState();
  if (process.env.NODE_ENV !== 'production') warnOfUnknownProps('<Scope>', props, PROPS, caller);
  const handle = useHandleOf(caller, openScope, parent, name, modules, values, props) as Handle | CommitFirst;
  const content = fallback === undefined ? children : createElement(Suspense, { fallback }, children);
  return useScopeElement(caller, handle, values, content);
}
