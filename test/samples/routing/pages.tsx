import { Form, isRouteErrorResponse, useLocation, useNavigate, useRouteError } from 'react-router';
import { retryServices, useViewModel } from 'scopewell';
import { OrderViewModel } from './services.js';

export function OrderPage() {
  const [{ note }, order] = useViewModel(OrderViewModel);
  return (
    <Form method="post">
      <h1>
        Order {order.id}: {note}
      </h1>
      <input name="note" aria-label="Note" />
      <button>Save</button>
    </Form>
  );
}

// #region retry
export function ErrorPage() {
  const error = useRouteError();
  const location = useLocation();
  const navigate = useNavigate();
  if (isRouteErrorResponse(error)) return <h1>Error {error.status}</h1>;

  function retry() {
    retryServices(error);
    void navigate(location, { replace: true });
  }
  return <button onClick={retry}>Try again</button>;
}
// #endregion
