import {
  optional,
  provide,
  useFactory,
  useInstance,
  useScope,
  useService,
  useStoreState,
  useStrategy,
} from 'scopewell';
import { useViewModel, ViewModel, type ServiceScope } from 'scopewell';
import { expectTypeOf } from 'vitest';
import { Api, Count, Order, OrderId, Viewer, type FileInfo } from './services.js';

class Counter extends ViewModel<{ count: number }> {}

export function useRightly(file: FileInfo): void {
  expectTypeOf(useService(Order)).toEqualTypeOf<Order>();
  expectTypeOf(useService({ api: optional(Api) })).toEqualTypeOf<{ api: Api | undefined }>();
  expectTypeOf(useFactory(Order, [OrderId])('7')).toEqualTypeOf<Order>();
  expectTypeOf(useFactory(Viewer, { count: Count })(file, { count: 1 })).toEqualTypeOf<Viewer>();
  expectTypeOf(useStrategy(Viewer, file)).toEqualTypeOf<Viewer>();
  expectTypeOf(useInstance(Order, [provide(OrderId, '7')])).toEqualTypeOf<Order>();
  expectTypeOf(useScope()).toEqualTypeOf<ServiceScope>();
  const [state, counter] = useViewModel(Counter);
  expectTypeOf(state).toEqualTypeOf<{ count: number }>();
  expectTypeOf(counter).toEqualTypeOf<Counter>();
  expectTypeOf(useViewModel(Counter, ({ count }) => count > 0)[0]).toEqualTypeOf<boolean>();
  expectTypeOf(useStoreState(counter, ({ count }) => count)).toEqualTypeOf<number>();
}

export function useWrongly(counter: Counter): void {
  // @ts-expect-error: a plain request for a strategy
  useService(Viewer);
  // @ts-expect-error: wrong argument
  useFactory(Order, [OrderId])(7);
  // @ts-expect-error: incomplete criteria
  useStrategy(Viewer, { type: 'pdf' });
  // @ts-expect-error: not value entries
  useInstance(Order, [OrderId]);
  // @ts-expect-error: not a store
  useViewModel(Order);
  // @ts-expect-error: no such field
  useStoreState(counter, ({ total }) => total);
  // @ts-expect-error: wrong patch
  counter.setState({ count: '1' });
}
