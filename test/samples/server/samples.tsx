import type { Writable } from 'node:stream';
import type { ReactNode } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { ContainerProvider, createRootScope, defineModule, provide, Scope, token, useService } from 'scopewell';
import type { Module } from 'scopewell';

// #region request
export function respond(app: Module, page: ReactNode, response: Writable): void {
  const root = createRootScope({ modules: [app] });
  response.once('close', () => root.dispose().catch(console.error));
  const { pipe } = renderToPipeableStream(<ContainerProvider scope={root}>{page}</ContainerProvider>, {
    onShellReady: () => pipe(response),
    onShellError: () => response.destroy(),
  });
}
// #endregion

interface Order {
  title: string;
}
const OrderId = token<string>('OrderId');
const Order = token<Order>('Order');

const order = defineModule('order', ({ bind }) => {
  bind(Order).toAsync(async (id) => ({ title: `Order ${id}, loaded here` }), [OrderId]);
});

function OrderTitle(): ReactNode {
  return useService(Order).title;
}

// #region initial
export function OrderPage({ id, loaded }: { id: string; loaded?: Order }): ReactNode {
  return (
    <Scope modules={[order]} values={[provide(OrderId, id)]} initial={loaded && [provide(Order, loaded)]}>
      <OrderTitle />
    </Scope>
  );
}
// #endregion
