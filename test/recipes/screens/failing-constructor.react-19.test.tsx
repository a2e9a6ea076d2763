import { fireEvent, render, screen } from '@testing-library/react';
import type { ReactNode } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { ContainerProvider, defineModule, retryServices, ServiceError, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';

const log = vi.fn<(error: unknown) => void>();

// #region recipe
function Sorry({ error, resetErrorBoundary }: FallbackProps) {
  function retry() {
    retryServices(error);
    resetErrorBoundary();
  }
  return (
    <p role="alert">
      This page could not be opened. <button onClick={retry}>Try again</button>
    </p>
  );
}

function logFailure(error: unknown): void {
  log(error instanceof ServiceError ? { path: error.path, cause: error.cause ?? error } : error);
}

function Page({ children }: { children: ReactNode }) {
  return (
    <ErrorBoundary FallbackComponent={Sorry} onError={logFailure}>
      {children}
    </ErrorBoundary>
  );
}
// #endregion

test('the user sees a friendly page, the log gets the cause, and retry works', () => {
  const cause = new Error('storage is full');
  let isFull = true;
  class Drafts {
    readonly title = 'Your drafts';
    constructor() {
      if (isFull) throw cause;
    }
  }
  const DraftList = () => useService(Drafts).title;
  const { container } = render(
    <ContainerProvider modules={[defineModule('drafts', ({ bind }) => void bind(Drafts).toSelf())]}>
      <Page>
        <DraftList />
      </Page>
    </ContainerProvider>,
    { onCaughtError() {} },
  );
  expect(container.textContent).toBe('This page could not be opened. Try again');
  expect(log.mock.calls).toEqual([[{ path: ['Drafts'], cause }]]);

  isFull = false;
  fireEvent.click(screen.getByRole('button'));
  expect(container.textContent).toBe('Your drafts');
});
