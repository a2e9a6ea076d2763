import * as Router from 'react-router';
import { invalid } from '../core/internal.js';
import { secondCopyHooks } from './second-copy.js';
import type { RouterHooks } from './types.js';

const publicHooks: RouterHooks = {
  usePageParams: () => Router.useMatches()[0]?.params,
  useRouteParams: () => Router.useParams(),
  useChildRoute: () => Router.useOutlet(Router.useOutletContext()),
};

export function useRouterHooks(): RouterHooks {
  if (Router.useInRouterContext()) return publicHooks;
  const hooks = process.env.NODE_ENV !== 'production' ? secondCopyHooks() : undefined;
  if (hooks) return hooks;
  throw invalid(
    'A route with a scope is not under a <RouterProvider> of the react-router that scopewell imports. ' +
      'Look for a second copy of react-router.',
  );
}
