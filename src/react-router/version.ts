import * as Router from 'react-router';
import { invalid } from '../core/internal.js';

/**
 * React Router exports no version number, so this looks for what the adapter uses. To let an older one get this far,
 * our files import it as a namespace: a missing named import would fail first, and not name the cause.
 */
export function checkVersion(router?: Router.DataRouter): void {
  if (Router.RouterContextProvider && (!router || router.manifest)) return;
  throw invalid(
    'scopewell/react-router needs React Router 7.18 or 8, and an older one is installed. Upgrade react-router.',
  );
}
