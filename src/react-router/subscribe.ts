import type { DataRouter, RouterState } from 'react-router';
import type { Fetchers } from './fetchers.js';

type Subscriber = Parameters<DataRouter['subscribe']>[0];

/**
 * Gives each update to `fetchers`, to `listener` and then to the other subscribers. As the router does, it saves
 * an update for the first of those, which is how `<RouterProvider>` learns of a load that ended before it mounted.
 */
export function subscribeFirst(router: DataRouter, fetchers: Fetchers, listener: (state: RouterState) => void): void {
  const others = new Set<Subscriber>();
  let missed: Parameters<Subscriber>[1] | undefined;
  router.subscribe((state, details) => {
    const [shown, deletedFetchers] = fetchers.filter(state, details.deletedFetchers);
    listener(state);
    if (!others.size)
      missed = { ...details, deletedFetchers, viewTransitionOpts: undefined as never, flushSync: false };
    for (const subscriber of new Set(others)) subscriber(shown, { ...details, deletedFetchers });
  });
  router.subscribe = (subscriber) => {
    const details = missed;
    others.add(subscriber);
    missed = undefined;
    if (details) subscriber(router.state, details);
    return () => others.delete(subscriber);
  };
}
