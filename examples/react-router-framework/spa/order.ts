import type { ClientActionFunctionArgs, ClientLoaderFunctionArgs } from 'react-router';
import { ErrorPage } from '../app/pages/error-page';
import { OrderPage, type OrderData } from '../app/pages/order-page';
import { orderScope } from '../app/scopes';
import { OrderId, OrderStore } from '../app/services/orders';
import { OrderViewModel } from '../app/services/view-models';

export const clientMiddleware = [orderScope.clientMiddleware];

export async function clientLoader(args: ClientLoaderFunctionArgs): Promise<OrderData> {
  const scope = orderScope.of(args);
  const { order } = await scope.getAsync(OrderViewModel);
  const store = scope.get(OrderStore);
  const shipped = store.list().some(({ id, shipped }) => id === order.id && shipped);
  return { order, shipped, estimate: store.deliveryEstimate(order.id) };
}

export async function clientAction(args: ClientActionFunctionArgs): Promise<void> {
  const scope = orderScope.of(args);
  const note = (await args.request.formData()).get('note');
  if (typeof note === 'string') scope.get(OrderViewModel).addNote(note);
  else await scope.get(OrderStore).ship(scope.get(OrderId));
}

export default orderScope.wrap(OrderPage);
export const ErrorBoundary = orderScope.wrap(ErrorPage);
