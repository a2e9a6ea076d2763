import { render } from '@testing-library/react';
import { createElement, useEffect, useInsertionEffect } from 'react';

/**
 * Runs `callback` in Testing Library's next cleanup, after it has unmounted what is rendered so far.
 * The cleanup takes no listeners, so we give it an empty root to unmount. Without a DOM there is none.
 */
export function onCleanup(callback: () => void): void {
  if (typeof document === 'undefined') return;
  let unmounted = false;
  const noteUnmount = (): void => void (unmounted = true);

  function CleanupListener(): null {
    // StrictMode replays the passive effect but not this one, which in turn may not run a user's code.
    useInsertionEffect(() => noteUnmount, []);
    useEffect(() => () => (unmounted ? callback() : undefined), []);
    return null;
  }

  render(createElement(CleanupListener), { container: document.createElement('div') });
}
