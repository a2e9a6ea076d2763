import { Outlet, Route, Routes, useParams } from 'react-router';
import { provide, Scope, useService } from 'scopewell';
import { order, OrderId, OrderViewModel } from './services.js';

function Summary() {
  return <h1>Order {useService(OrderViewModel).id}</h1>;
}

function Notes() {
  return <h1>Notes on order {useService(OrderViewModel).id}</h1>;
}

// #region routes
function OrderScope() {
  const { id = '' } = useParams();
  return (
    <Scope name="order" modules={[order]} values={[provide(OrderId, id)]}>
      <Outlet />
    </Scope>
  );
}

export function Pages() {
  return (
    <Routes>
      <Route index element={<h1>Orders</h1>} />
      <Route path="orders/:id" element={<OrderScope />}>
        <Route index element={<Summary />} />
        <Route path="notes" element={<Notes />} />
      </Route>
    </Routes>
  );
}
// #endregion
