import { index, route, type RouteConfig } from '@react-router/dev/routes';

export default [
  index('home.ts'),
  route('orders/:id', 'order.ts', [route('lines/:line', 'line.ts')]),
] satisfies RouteConfig;
