import { HomePage } from '../pages/home-page';
import { rootScope } from '../scopes';
import { OrderStore, type Order } from '../services/orders';
import type { Route } from './+types/home';

export function loader(args: Route.LoaderArgs): Order[] {
  return rootScope.of(args).get(OrderStore).list();
}

export default HomePage;
