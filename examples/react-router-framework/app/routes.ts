import { index, route, type RouteConfig } from '@react-router/dev/routes';

export default [
  index('routes/home.ts'),
  route('orders/:id', 'routes/order.ts', [route('lines/:line', 'routes/line.ts')]),
] satisfies RouteConfig;
