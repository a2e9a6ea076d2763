import {
  all,
  constant,
  defineModule,
  intercept,
  optional,
  provide,
  provideLive,
  strategy,
  token,
} from 'scopewell/core';
import {
  createRootScope,
  type Binder,
  type ConfigurableModule,
  type Live,
  type Module,
  type Token,
} from 'scopewell/core';
import { expectTypeOf } from 'vitest';
import { Api, Clock, Count, HttpApi, Order, OrderId, PdfViewer, Viewer } from './services.js';

export function classes({ bind }: Binder): void {
  bind(Api).to(HttpApi);
  bind(Order).toSelf([Api, OrderId]);
  bind(Order).to(Order, [HttpApi, constant('7')]);
  bind(Api).toInjectable(HttpApi);
  bind(Order).toInjectable();
  // @ts-expect-error: not an Api
  bind(Api).to(PdfViewer);
  // @ts-expect-error: not an Api
  bind(Api).toInjectable(PdfViewer);
  // @ts-expect-error: a token has no class of its own
  bind(Api).toInjectable();
  // @ts-expect-error: a token cannot be constructed
  bind(Api).toSelf();
  // @ts-expect-error: nor can an abstract class
  bind(Clock).toSelf();
  // @ts-expect-error: wrong type
  bind(Order).toSelf([Api, Count]);
  // @ts-expect-error: wrong order
  bind(Order).to(Order, [OrderId, Api]);
  // @ts-expect-error: missing entry
  bind(Order).toSelf([Api]);
  // @ts-expect-error: no list
  bind(Order).toSelf();
  // @ts-expect-error: surplus entry
  bind(Order).toSelf([Api, OrderId, Count]);
  // @ts-expect-error: surplus entry
  bind(Api).to(HttpApi, [Count]);
  // @ts-expect-error: a value, not a dependency
  bind(Order).toSelf([Api, '7']);
  // @ts-expect-error: may be undefined
  bind(Order).toSelf([optional(Api), OrderId]);
  // @ts-expect-error: a bare string is not an id
  bind('Api');
}

export function parameters({ bind }: Binder): void {
  class Optional {
    constructor(
      readonly api?: Api,
      readonly count = 1,
    ) {}
  }
  bind(Optional).toSelf();
  bind(Optional).toSelf([optional(Api)]);
  bind(Optional).toSelf([Api, Count]);
  // @ts-expect-error: wrong type
  bind(Optional).toSelf([Api, OrderId]);
  // @ts-expect-error: undefined is not a dependency
  bind(Optional).toSelf([undefined, Count]);

  class Rest {
    readonly apis: Api[];
    constructor(
      readonly id: string,
      ...apis: Api[]
    ) {
      this.apis = apis;
    }
  }
  bind(Rest).toSelf([OrderId]);
  bind(Rest).toSelf([OrderId, Api, HttpApi]);
  // @ts-expect-error: wrong type
  bind(Rest).toSelf([OrderId, Api, Count]);

  class Fields {
    constructor(readonly deps: { api: Api; more: { apis: readonly Api[] }; count?: number }) {}
  }
  bind(Fields).toSelf([{ api: Api, more: { apis: all(Api) } }]);
  bind(Fields).toSelf([{ api: Api, more: { apis: all(Api) }, count: Count }]);
  // @ts-expect-error: missing field
  bind(Fields).toSelf([{ api: Api }]);
  // @ts-expect-error: wrong field
  bind(Fields).toSelf([{ api: Count, more: { apis: all(Api) } }]);

  class Overloaded {
    constructor(id: string);
    constructor(id: string, count: number);
    constructor(
      readonly id: string,
      readonly count?: number,
    ) {}
  }
  bind(Overloaded).toSelf([OrderId, Count]);
  // @ts-expect-error: no overload takes these
  bind(Overloaded).toSelf([Count, Count]);

  class Unions {
    constructor(
      readonly flag: boolean,
      readonly id: string | number,
      readonly api: Api | null,
    ) {}
  }
  bind(Unions).toSelf([token<boolean>('Flag'), token<string | number>('Id'), token<Api | null>('MaybeApi')]);
  bind(Unions).toSelf([constant(true), Count, Api]);
}

export class Box<T> {
  constructor(readonly content: T) {}
}

export function generics<T>({ bind }: Binder, Content: Token<T>, Boxed: Token<Box<T>>): void {
  const Counted = token<Box<number>>('Counted');
  bind(Counted).to(Box<number>, [Count]);
  bind(Counted).toResultOf((count) => new Box(count), [Count]);
  bind(Boxed).to(Box<T>, [Content]);
  bind(Boxed).toResultOf((content) => new Box(content), [Content]);
  // @ts-expect-error: wrong content
  bind(Counted).to(Box<number>, [OrderId]);
}

export function functions({ bind }: Binder): void {
  const createOrder = (api: Api, id: string): Order => new Order(api, id);
  const identity = <T>(value: T): T => value;
  bind(Order).toResultOf(createOrder, [Api, OrderId, Count]);
  bind(Count).toResultOf(identity, [Count]);
  bind(Order).toResultOf(
    (api, fields) => {
      expectTypeOf(api).toEqualTypeOf<Api>();
      expectTypeOf(fields).toEqualTypeOf<{ id: string | undefined }>();
      return createOrder(api, '');
    },
    [Api, { id: optional(OrderId) }],
  );
  bind(Order).toAsync(async (api, id) => createOrder(api, id), [Api, OrderId]);
  bind(Count).toAsync(async () => 1);
  // @ts-expect-error: missing entry
  bind(Order).toResultOf(createOrder, [Api]);
  // @ts-expect-error: no list
  bind(Order).toResultOf(createOrder);
  // @ts-expect-error: wrong type
  bind(Order).toAsync(createOrder, [Api, Count]);
  // @ts-expect-error: a promise needs toAsync
  bind(Count).toResultOf(async () => 1);
  // @ts-expect-error: wrong result
  bind(Count).toAsync(async () => '1');
}

export function valuesAndAliases({ bind }: Binder): void {
  bind(Clock).toValue({ now: Date.now });
  bind(Api).toAlias(HttpApi);
  provide(Count, 1);
  provideLive(token<Live<string>>('Locale'), 'en');
  // @ts-expect-error: wrong type
  bind(Count).toValue('1');
  // @ts-expect-error: wrong type
  bind(Api).toAlias(Count);
  // @ts-expect-error: a value has no lifetime
  bind(Count).toValue(1).scoped();
  // @ts-expect-error: wrong type
  provide(Count, '1');
  // @ts-expect-error: may be undefined
  provide(Count, undefined);
  // @ts-expect-error: not a live token
  provideLive(Count, 1);
}

export function modifiers({ bind }: Binder): void {
  bind(Api)
    .to(HttpApi)
    .scoped('page')
    .primary()
    .whenInjectedInto(Order)
    .onDispose((api) => api.url);
  bind(Order).toSelf([Api, OrderId]).given(OrderId);
  bind(Viewer).to(PdfViewer).when({ type: 'pdf' }).meta({ label: 'PDF' }).transient();
  bind(Viewer)
    .to(PdfViewer)
    .scoped()
    .when((file) => file.size > 1);
  bind(strategy<number, 'a' | 'b'>('Keyed')).toValue(1).when('a');
  // @ts-expect-error: misspelt key
  bind(strategy<number, 'a' | 'b'>('Keyed')).toValue(1).when('c');
  // @ts-expect-error: misspelt field
  bind(Viewer).to(PdfViewer).when({ kind: 'pdf' });
  // @ts-expect-error: wrong meta
  bind(Viewer).to(PdfViewer).otherwise().meta({ label: 1 });
  // @ts-expect-error: not a strategy
  bind(Api).to(HttpApi).when('pdf');
}

export function wrappers({ wrap }: Binder): void {
  wrap(
    Api,
    intercept((call) => call.proceed()),
  );
  wrap(Api, (inner, id) => ({ list: () => [id, ...inner.list()] }), [OrderId]);
  wrap(Viewer, (inner) => ({ render: () => inner.render().trim() }));
  wrap(Clock, (inner) => ({ now: () => inner.now() + 1 }));
  // @ts-expect-error: not an Api
  wrap(Api, () => 1);
  // @ts-expect-error: missing entry
  wrap(Api, (inner: Api, _id: string) => inner);
}

export function modules(): void {
  const plain = defineModule('plain', ({ bind }) => bind(Count).toValue(1));
  const counted = defineModule('counted', ({ bind }, options: { count: number }) => bind(Count).toValue(options.count));
  expectTypeOf(plain).toEqualTypeOf<Module>();
  expectTypeOf(defineModule('named', classes)).toEqualTypeOf<Module>();
  expectTypeOf(counted).toEqualTypeOf<ConfigurableModule<{ count: number }>>();
  createRootScope({
    modules: [plain, counted.with({ count: 1 }), defineModule('inline', ({ include }) => include(plain))],
  });
  // @ts-expect-error: needs options
  createRootScope({ modules: [counted] });
  // @ts-expect-error: wrong options
  counted.with({ count: '1' });
}

class Analytics {}

defineModule('eager', ({ bind }) => {
  bind(Analytics).toSelf().eager().primary();
  // @ts-expect-error a value is not built
  bind(Analytics).toValue(new Analytics()).eager();
});
