import type { ComponentProps, ReactNode } from 'react';
import { defineScope, provide, Scope, token, verify, type Live, type ScopeDefinition } from 'scopewell';
import { toMermaid } from 'scopewell/devtools';
import type { RouteScope } from 'scopewell/react-router';
import { expectTypeOf } from 'vitest';
import { Api, Clock, Count, Order, OrderId, Viewer } from './services.js';

const OnSaved = token<Live<(id: string) => void>>('OnSaved');
const Coupon = token<string | undefined>('Coupon');

const OrderScope = defineScope({
  name: 'order',
  values: { id: OrderId },
  live: { onSaved: OnSaved },
  initial: { order: Order },
});
const EveryKindOfId = defineScope({ values: { api: Api, clock: Clock, viewer: Viewer, coupon: Coupon } });
const Bare = defineScope({ children: [OrderScope, { provides: [Count] }] });

type OrderProps = ComponentProps<typeof OrderScope>;
expectTypeOf<keyof OrderProps>().toEqualTypeOf<'id' | 'onSaved' | 'order' | 'fallback' | 'children'>();
expectTypeOf<OrderProps['id']>().toEqualTypeOf<string>();
expectTypeOf<OrderProps['onSaved']>().toEqualTypeOf<(id: string) => void>();
expectTypeOf<OrderProps['order']>().toEqualTypeOf<Order | undefined>();
expectTypeOf(EveryKindOfId).toEqualTypeOf<
  ScopeDefinition<{
    readonly api: Api;
    readonly clock: Clock;
    readonly viewer: Viewer;
    readonly coupon: string | undefined;
  }>
>();

verify({ children: [OrderScope, Bare] });
toMermaid({ children: [{ children: [OrderScope] }] });
export const route: RouteScope = { children: [OrderScope] };

export function rightly(order: Order | undefined): ReactNode[] {
  return [
    <OrderScope key="a" id="7" onSaved={(id) => id.length} />,
    <OrderScope key="b" id="7" onSaved={() => {}} order={order} fallback="…">
      <Bare />
    </OrderScope>,
    <Scope key="c" initial={[provide(OrderId, '7')]} />,
    <Scope key="d" initial={order && [provide(Order, order)]} />,
  ];
}

declare function show(element: ReactNode): void;

export function wrongly(onSaved: () => void, api: Api, clock: Clock, viewer: Viewer): void {
  // @ts-expect-error: no value
  show(<OrderScope onSaved={onSaved} />);
  // @ts-expect-error: no live value
  show(<OrderScope id="7" />);
  // @ts-expect-error: a value that may be undefined is still required
  show(<EveryKindOfId api={api} clock={clock} viewer={viewer} />);
  // @ts-expect-error: wrong value
  show(<OrderScope id={7} onSaved={onSaved} />);
  // @ts-expect-error: undefined for a string
  show(<OrderScope id={undefined} onSaved={onSaved} />);
  // @ts-expect-error: wrong live value
  show(<OrderScope id="7" onSaved={(id: number) => id} />);
  // @ts-expect-error: wrong initial value
  show(<OrderScope id="7" onSaved={onSaved} order="7" />);
  // @ts-expect-error: no such prop
  show(<OrderScope id="7" onSaved={onSaved} ordre={undefined} />);
  // @ts-expect-error: no such prop
  show(<Bare modules={[]} />);
  // @ts-expect-error: not entries
  show(<Scope initial={[Order]} />);
}

// @ts-expect-error: reserved
defineScope({ values: { children: OrderId } });
// @ts-expect-error: reserved
defineScope({ live: { fallback: OnSaved } });
// @ts-expect-error: reserved
defineScope({ initial: { key: Order } });
// @ts-expect-error: reserved
defineScope({ values: { ref: OrderId } });
// @ts-expect-error: one name twice
defineScope({ values: { id: OrderId }, live: { id: OnSaved } });
// @ts-expect-error: one name twice
defineScope({ values: { id: OrderId }, initial: { id: Order } });
// @ts-expect-error: one name twice
defineScope({ live: { id: OnSaved }, initial: { id: Order } });
// @ts-expect-error: not the id of a live value
defineScope({ live: { id: OrderId } });
// @ts-expect-error: a strategy has no one build to stand in for
defineScope({ initial: { viewer: Viewer } });
// @ts-expect-error: a value in place of its id
defineScope({ values: { id: '7' } });
// @ts-expect-error: the form of <Scope values>
defineScope({ values: [provide(OrderId, '7')] });
// @ts-expect-error: no such option
defineScope({ provides: [OrderId] });
// @ts-expect-error: not a definition
defineScope({ children: [() => null] });
