import { createRootScope, defineModule, provide, token } from 'scopewell';
import { expect, test } from 'vitest';

class Disposable {
  disposed = false;
  dispose() {
    this.disposed = true;
  }
}
class QueryClient extends Disposable {}
class MapsSdk extends Disposable {}
class StoreFinder extends Disposable {
  constructor(
    readonly queries: QueryClient,
    readonly maps: MapsSdk,
    readonly request: typeof fetch,
  ) {
    super();
  }
}
const [queryClient, mapsSdk] = [new QueryClient(), new MapsSdk()];

// #region recipe
const Fetch = token<typeof fetch>('Fetch');

const app = defineModule('app', ({ bind }) => {
  // A browser's fetch throws if it is called as another object's method.
  bind(Fetch).toValue(fetch.bind(globalThis));
  bind(MapsSdk).toValue(mapsSdk);
  bind(StoreFinder).toSelf([QueryClient, MapsSdk, Fetch]);
});

const root = createRootScope({ modules: [app], values: [provide(QueryClient, queryClient)] });
// #endregion

test('what was handed in is given out as it is, and never disposed', async () => {
  const finder = root.get(StoreFinder);
  expect(finder.queries).toBe(queryClient);
  expect(finder.maps).toBe(mapsSdk);
  expect(await (await finder.request('data:,hello')).text()).toBe('hello');
  await root.dispose();
  expect([finder.disposed, queryClient.disposed, mapsSdk.disposed]).toEqual([true, false, false]);
});
