import {
  abortSignal,
  all,
  asToken,
  candidates,
  choose,
  chooseBy,
  chooser,
  constant,
  consumerName,
} from 'scopewell/core';
import { deferred, factory, optional, qualified, type Binder, type ServiceScope } from 'scopewell/core';
import { expectTypeOf } from 'vitest';
import { Api, Clock, Count, File, Order, OrderId, Viewer, type FileInfo } from './services.js';

const pdf: FileInfo = { type: 'pdf', size: 1 };

export function whatEachGives(scope: ServiceScope): void {
  expectTypeOf(scope.get(Api)).toEqualTypeOf<Api>();
  expectTypeOf(scope.get(Clock)).toEqualTypeOf<Clock>();
  expectTypeOf(scope.get(asToken<Api>('Api'))).toEqualTypeOf<Api>();
  expectTypeOf(scope.getAsync(Order)).toEqualTypeOf<Promise<Order>>();
  expectTypeOf(scope.get({ api: Api, more: { id: OrderId } })).toEqualTypeOf<{ api: Api; more: { id: string } }>();
  expectTypeOf(scope.get(constant('a'))).toEqualTypeOf<'a'>();
  expectTypeOf(scope.get(optional(qualified(Api, { name: 'a' })))).toEqualTypeOf<Api | undefined>();
  expectTypeOf(scope.get(all(Clock))).toEqualTypeOf<Clock[]>();
  expectTypeOf(scope.get(all(Viewer))).toEqualTypeOf<Viewer[]>();
  expectTypeOf(scope.get(deferred(Api))()).toEqualTypeOf<Api>();
  expectTypeOf(scope.get(deferred(all(Api))).async()).toEqualTypeOf<Promise<Api[]>>();
  expectTypeOf(scope.get(choose(Viewer, pdf))).toEqualTypeOf<Viewer>();
  expectTypeOf(scope.get(chooseBy(Viewer, File))).toEqualTypeOf<Viewer>();
  expectTypeOf(scope.get(chooser(Viewer))(pdf)).toEqualTypeOf<Viewer>();
  expectTypeOf(scope.get(candidates(Viewer)).map(({ meta }) => meta.label)).toEqualTypeOf<string[]>();
  expectTypeOf(scope.get(candidates(Viewer)).map(({ get }) => get())).toEqualTypeOf<Viewer[]>();
  expectTypeOf(scope.get(consumerName())).toEqualTypeOf<string>();
  expectTypeOf(scope.get(abortSignal())).toEqualTypeOf<AbortSignal>();
}

export function factories(scope: ServiceScope): void {
  const create = scope.get(factory(Order, [OrderId, Count]));
  expectTypeOf(create).parameters.toEqualTypeOf<[string, number]>();
  expectTypeOf(create.async('7', 1)).toEqualTypeOf<Promise<Order>>();
  expectTypeOf(create.lease('7', 1).value).toEqualTypeOf<Order>();
  expectTypeOf(scope.get(factory(Order))).parameters.toEqualTypeOf<[]>();
  expectTypeOf(scope.get(factory(Order, { id: OrderId }))).parameters.toEqualTypeOf<[{ id: string }]>();
  expectTypeOf(scope.get(factory(Viewer, [Count]))).parameters.toEqualTypeOf<[FileInfo, number]>();
  // @ts-expect-error: not its product
  create.release('7');
  // @ts-expect-error: arguments are ids
  factory(Order, ['id']);
}

export function wrongRequests(scope: ServiceScope): void {
  // @ts-expect-error: a plain request for a strategy
  scope.get(Viewer);
  // @ts-expect-error: also in an object
  scope.get({ viewer: Viewer });
  // @ts-expect-error: or deferred
  deferred(Viewer);
  // @ts-expect-error: a bare string
  scope.get('Api');
  // @ts-expect-error: a bare symbol
  scope.get(Symbol('Api'));
  // @ts-expect-error: a list
  scope.get([Api]);
  // @ts-expect-error: wrong criteria
  choose(Viewer, { type: 'zip', size: 1 });
  // @ts-expect-error: wrong criteria
  chooseBy(Viewer, Count);
  // @ts-expect-error: wrong criteria
  scope.get(chooser(Viewer))('pdf');
  // @ts-expect-error: not a strategy
  candidates(Api);
  // @ts-expect-error: not a tag
  qualified(Api, { tag: 'a' });
}

declare function needing<T>(): new (dependency: T) => { dependency: T };

export function asParameters({ bind }: Binder): void {
  bind(needing<() => Api>()).toSelf([deferred(Api)]);
  bind(needing<(id: string) => Order>()).toSelf([factory(Order, [OrderId])]);
  bind(needing<(file: FileInfo) => Viewer>()).toSelf([chooser(Viewer)]);
  bind(needing<{ get(): Viewer }[]>()).toSelf([candidates(Viewer)]);
  bind(needing<Viewer>()).toSelf([chooseBy(Viewer, File)]);
  bind(needing<string[]>()).toSelf([constant(['a', 'b'])]);
  bind(needing<{ retries: number[] }>()).toSelf([constant({ retries: [1] })]);
  // @ts-expect-error: a function, not the service
  bind(needing<Api>()).toSelf([deferred(Api)]);
  // @ts-expect-error: a list, not the service
  bind(needing<Api>()).toSelf([all(Api)]);
  // @ts-expect-error: wrong argument
  bind(needing<(id: string) => Order>()).toSelf([factory(Order, [Count])]);
  // @ts-expect-error: a plain request for a strategy
  bind(needing<Viewer>()).toSelf([Viewer]);
  // @ts-expect-error: a string
  bind(needing<number>()).toSelf([consumerName()]);
  // @ts-expect-error: a signal
  bind(needing<AbortController>()).toSelf([abortSignal()]);
  // @ts-expect-error: wrong value
  bind(needing<number>()).toSelf([constant('1')]);
}
