import { useInRouterContext, useMatches, useOutlet, useOutletContext, useParams } from 'react-router';
import { invalid } from '../core/internal.js';
import { secondCopyHooks } from './second-copy.js';
import type { RouterHooks } from './types.js';

const publicHooks: RouterHooks = {
  usePageParams: () => useMatches()[0]?.params,
  useRouteParams: () => useParams(),
  useChildRoute: () => useOutlet(useOutletContext()),
};

export function useRouterHooks(): RouterHooks {
  if (useInRouterContext()) return publicHooks;
  const hooks = process.env.NODE_ENV !== 'production' ? secondCopyHooks() : undefined;
  if (hooks) return hooks;
  throw invalid(
    'A route with a scope is not under a <RouterProvider> of the react-router that scopewell imports. ' +
      'Look for a second copy of react-router.',
  );
}
