import type { AnyRouter } from '@tanstack/react-router';
import type { Owner, Shape } from '../core/internal.js';
import { editedTrees } from '../react/internal.js';
import type { Match } from './open-route-scope.js';
import { keptScopeOf, scopeOfMatch } from './tracker.js';

/** If a hook in `asker` has missed what a route on the page has, this names the route. */
function fixForUnscopedPage(router: AnyRouter, asker: Shape, hasIt: (shape: Shape) => boolean): string | undefined {
  const seen = asker.lineage();
  const route = (router.state.matches as Match[]).find((match) => {
    const shape = keptScopeOf(scopeOfMatch(match))?.owner?.shape;
    return shape && !seen.includes(shape) && hasIt(shape);
  });
  return (
    route &&
    `The scope of the route "${route.routeId}" has it, but this component is outside that scope. ` +
      "Wrap the route's component, as in component: scoped(Page). A route above it cannot see that scope."
  );
}

/**
 * Explains a hook's missing binding, or mends one that an edit caused. The router's plugin replaces an edited route
 * apart from Fast Refresh, so for a moment a page and its scope come from two versions of the file.
 */
export function helpInDevelopment(router: AnyRouter, { shape: { tree } }: Owner): void {
  let hasLanded = false;
  router.subscribe('onLoad', () => (hasLanded = true));
  router.subscribe('onBeforeLoad', () => {
    hasLanded = false;
    if ((router as { _refreshNextLoad?: boolean })._refreshNextLoad) editedTrees.add(tree);
  });
  tree.routersFix = (asker, hasIt) => {
    const fix = fixForUnscopedPage(router, asker, hasIt);
    // As when an id was renamed. Only a load that is yet to land would reset the router's error boundary.
    if (!fix && hasLanded && editedTrees.has(tree)) location.reload();
    return fix;
  };
}
