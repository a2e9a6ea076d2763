import { createElement, useContext, type Context, type ReactNode } from 'react';
import { UNSAFE_DataRouterStateContext, UNSAFE_RouteContext } from 'react-router';
import { invalid } from '../core/internal.js';
import type { RenderedState } from './pages.js';

// No public hook gives the router's own matches, or an outlet as it is, so this file reads two of its contexts.

interface Fiber {
  readonly return: Fiber | null;
  /** A provider's type is its context in React 19, and refers to it in React 18. */
  readonly type: (Context<unknown> & { readonly _context?: Context<unknown> }) | null;
}

/**
 * Vitest gives a test one build of React Router and an installed package another, each with its own contexts.
 * In development an element knows the component that made it, and from there the test's provider can be found.
 */
function twinOf<T>(context: Context<T>): Context<T> {
  if (process.env.NODE_ENV !== 'production') {
    let fiber = (createElement('div') as { _owner?: Fiber | null })._owner;
    for (; fiber; fiber = fiber.return) {
      const candidate = fiber.type?._context ?? fiber.type;
      if (candidate?.Provider && candidate.displayName === context.displayName) return candidate as Context<T>;
    }
  }
  throw invalid(
    'A route with a scope is not under a <RouterProvider> of the react-router that scopewell imports. ' +
      'Look for a second copy of react-router.',
  );
}

function useRouterContext<T>(context: Context<T>): T {
  return useContext(useContext(UNSAFE_DataRouterStateContext) ? context : twinOf(context));
}

/** The state that this render shows, which `router.state` may be ahead of. */
export function useRenderedState(): RenderedState {
  return useRouterContext(UNSAFE_DataRouterStateContext) as RenderedState;
}

/** What the router renders for a route with no element. An `<Outlet>` would reset the outlet context. */
export function PassThrough(): ReactNode {
  return useRouterContext(UNSAFE_RouteContext).outlet;
}
