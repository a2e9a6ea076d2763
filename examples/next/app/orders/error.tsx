'use client';

import type { ReactNode } from 'react';
import { retryServices } from 'scopewell/lean';

export default function OrdersError({ error, retry }: { error: unknown; retry: () => void }): ReactNode {
  function tryAgain(): void {
    retryServices(error);
    retry();
  }
  return (
    <>
      <h1>That did not load</h1>
      <button onClick={tryAgain}>Try again</button>
    </>
  );
}
