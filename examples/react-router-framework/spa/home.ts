import type { ClientLoaderFunctionArgs } from 'react-router';
import { HomePage } from '../app/pages/home-page';
import { rootScope } from '../app/scopes';
import { OrderStore, type Order } from '../app/services/orders';

export function clientLoader(args: ClientLoaderFunctionArgs): Order[] {
  return rootScope.of(args).get(OrderStore).list();
}

export default HomePage;
