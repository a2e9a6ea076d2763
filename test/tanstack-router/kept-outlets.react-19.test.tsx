import { createApp } from './support.js';
import { Outlet, useMatches } from '@tanstack/react-router';
import { AnimatePresence, motion } from 'motion/react';
import { Activity, useState } from 'react';
import { expect, test } from 'vitest';

const outlet = <Outlet />;
const usePath = () => useMatches().at(-1).pathname;

function Tabs() {
  const path = usePath();
  const [paths, setPaths] = useState([path]);
  if (!paths.includes(path)) setPaths([...paths, path]);
  return paths.map((each) => (
    <Activity key={each} mode={each === path ? 'visible' : 'hidden'}>
      {outlet}
    </Activity>
  ));
}

function Fading() {
  return (
    <AnimatePresence mode="wait">
      <motion.div key={usePath()} exit={{ opacity: 0 }} transition={{ duration: 0.01 }}>
        {outlet}
      </motion.div>
    </AnimatePresence>
  );
}

test('a hidden page keeps its scope while the router moves on, and a return finds that scope', async () => {
  const app = createApp();
  await app.start([app.orderRoute()], '/orders/1');
  const render = (mode) => app.stage.render(<Activity mode={mode}>{app.ui()}</Activity>);
  await render('visible');
  await app.stage.shows('order 1');
  await render('hidden');
  for (const id of [2, 1]) {
    app.router.history.push(`/orders/${id}`);
    await app.stage.run(() => app.router.load());
  }
  await render('visible');
  await app.stage.shows('order 1');
  await app.hasLive('1');
  expect(app.loads).toEqual(['1', '2']);
});

test("tabs, whose outlets all follow this router's current route, show a loaded scope and leave none behind", async () => {
  const app = createApp();
  await app.start([{ id: 'tabs', component: Tabs, children: [app.orderRoute()] }], '/orders/1');
  await app.stage.shows('order 1');
  for (const id of [2, 3, 1]) await app.go(`/orders/${id}`, `order ${id}`);
  expect(app.mounted()).toEqual(['1']);
  await app.go('/', 'home');
  await app.hasLive();
});

test('an exit animation opens no other scope, and leaves none behind', async () => {
  const app = createApp({ strict: true });
  const customer = { path: 'customers/$id', component: () => 'customer' };
  await app.start([app.orderRoute(), customer], '/orders/1', { rootRoute: { component: Fading } });
  await app.go('/orders/2', 'order 2');
  await app.go('/customers/77', 'customer');
  await app.hasLive();
  expect(app.built()).toEqual(['1', '2']);
});
