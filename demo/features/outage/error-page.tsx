import type { ReactElement } from 'react';
import { Link, useLocation, useNavigate, useNavigation, useRouteError } from 'react-router';
import { retryServices, ServiceError } from 'scopewell';
import { messageOf, NotFoundError, rootCause } from '../../common/errors.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { OutageRemedy } from './outage-switch.tsx';

/** Takes the place of a page that failed. */
export function ErrorPage(): ReactElement {
  const cause = rootCause(useRouteError());
  if (cause instanceof NotFoundError) return <NotFoundPage message={cause.message} />;
  return (
    <>
      <PageHeader title="Something went wrong" />
      <ErrorPanel />
    </>
  );
}

export function NotFoundPage({ message = 'There is no page at this address.' }: { message?: string }): ReactElement {
  return (
    <>
      <PageHeader title="Not found" />
      <div className="card">
        <EmptyState icon="search" title={message}>
          Check the address, or <Link to="/orders">look in the order list</Link>.
        </EmptyState>
      </div>
    </>
  );
}

/** A route's failure, with a way to try again. */
export function ErrorPanel(): ReactElement {
  const error = useRouteError();
  const location = useLocation();
  const navigate = useNavigate();
  const busy = useNavigation().state !== 'idle';
  const retry = (): void => {
    retryServices(error);
    // Not revalidate(): the router's boundary keeps its error if that is over before React has rendered it.
    void navigate(location, { replace: true });
  };
  const actions = (
    <>
      <OutageRemedy />
      {/* A browser remembers a script that it could not fetch, until the page is loaded again. */}
      <button className="button" onClick={() => window.location.reload()}>
        Reload page
      </button>
      <button className="button primary" aria-disabled={busy} onClick={retry}>
        Try again
      </button>
    </>
  );
  return (
    <div className="card failure" role="alert">
      <EmptyState icon="alert" title={messageOf(error)} actions={actions}>
        If trying again does not help, reload the page.
      </EmptyState>
      {error instanceof ServiceError && (
        <details>
          <summary>Details for developers</summary>
          <pre>{`${error.code}: ${error.message}`}</pre>
        </details>
      )}
    </div>
  );
}
