import { ErrorPage } from '../pages/error-page';
import { OrderPage, type OrderData } from '../pages/order-page';
import { orderScope } from '../scopes';
import { LoadedOrder, OrderId, OrderStore } from '../services/orders';
import { OrderViewModel } from '../services/view-models';
import type { Route } from './+types/order';

// #region server
export const middleware = [orderScope.middleware];
export const clientMiddleware = [orderScope.clientMiddleware];

export async function loader(args: Route.LoaderArgs): Promise<OrderData> {
  const scope = orderScope.of(args);
  const order = await scope.getAsync(LoadedOrder);
  // Not awaited: it is streamed, and the request's scope lasts until it has been sent.
  const estimate = scope.get(OrderStore).deliveryEstimate(order.id);
  return { order, shipped: order.shipped, estimate };
}

export async function action(args: Route.ActionArgs): Promise<void> {
  const scope = orderScope.of(args);
  await scope.get(OrderStore).ship(scope.get(OrderId));
}
// #endregion

/** A note goes to the view model that the page shows. Shipping goes to the server. */
export async function clientAction(args: Route.ClientActionArgs): Promise<void> {
  const note = (await args.request.clone().formData()).get('note');
  if (typeof note === 'string') orderScope.of(args).get(OrderViewModel).addNote(note);
  else await args.serverAction();
}

export default orderScope.wrap(OrderPage);
export const ErrorBoundary = orderScope.wrap(ErrorPage);
