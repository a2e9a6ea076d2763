import type { DataRouter } from 'react-router';

type Subscriber = Parameters<DataRouter['subscribe']>[0];

/**
 * A router with no subscriber saves its last update for the first one, which is how `<RouterProvider>` learns
 * of a load that ended before it mounted. Our subscription turns that off, so this does it instead.
 */
export function subscribeUnnoticed(router: DataRouter, listener: Subscriber): void {
  const subscribe = router.subscribe.bind(router);
  const others = new Set<Subscriber>();
  let missed: Parameters<Subscriber>[1] | undefined;
  subscribe((state, details) => {
    if (!others.size)
      missed = { ...details, deletedFetchers: [], viewTransitionOpts: undefined as never, flushSync: false };
    listener(state, details);
  });
  router.subscribe = (subscriber) => {
    const unsubscribe = subscribe(subscriber);
    const details = missed;
    others.add(subscriber);
    missed = undefined;
    if (details) subscriber(router.state, details);
    return () => {
      others.delete(subscriber);
      unsubscribe();
    };
  };
}
