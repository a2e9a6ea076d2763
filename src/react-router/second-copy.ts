import { createElement, useContext, type Context, type ReactNode } from 'react';
import type { Params } from 'react-router';
import type { RouterHooks } from './types.js';

/*
 * Development only. Vitest gives a test one build of React Router and an installed package another, each with its
 * own contexts, and no public API reaches across. An element knows the component that made it, though, and from
 * there the providers of the test's build can be found.
 */

interface Fiber {
  readonly return: Fiber | null;
  /** A provider's type is its context in React 19, and refers to it in React 18. */
  readonly type: (Context<unknown> & { readonly _context?: Context<unknown> }) | null;
}

interface Matched {
  readonly matches: readonly { readonly params: Params }[];
  readonly outlet?: ReactNode;
}

function contextAbove(name: string): Context<Matched> | undefined {
  for (let fiber = (createElement('div') as { _owner?: Fiber | null })._owner; fiber; fiber = fiber.return) {
    const candidate = fiber.type?._context ?? fiber.type;
    if (candidate?.Provider && candidate.displayName === name) return candidate as Context<Matched>;
  }
  return undefined;
}

/** The `RouterHooks` of the copy of React Router that the rendering component is under, if there is one. */
export function secondCopyHooks(): RouterHooks | undefined {
  const [state, route] = ['DataRouterState', 'Route'].map(contextAbove);
  if (!state || !route) return undefined;
  return {
    usePageParams() {
      // A change of errors reaches only this context in React Router 8.
      useContext(route);
      return useContext(state).matches[0]?.params;
    },
    useRouteParams: () => useContext(route).matches.at(-1)?.params ?? {},
    useChildRoute: () => useContext(route).outlet,
  };
}
