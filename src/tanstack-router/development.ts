import type { AnyRouter } from '@tanstack/react-router';
import type { Shape } from '../core/internal.js';
import type { Match } from './open-route-scope.js';
import { keptScopeOf, scopeOfMatch } from './tracker.js';

/** Development only. If a hook in `asker` has missed what a route on the page has, this names the route. */
export function fixForUnscopedPage(
  router: AnyRouter,
  asker: Shape,
  hasIt: (shape: Shape) => boolean,
): string | undefined {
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
