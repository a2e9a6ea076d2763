import { createElement, useEffect, useInsertionEffect } from 'react';
import { ServiceError } from '../core/internal.js';
import { peer } from './optional-peer.cjs';

const [major = 0, minor = 0] = peer.version?.split('.').map(Number) ?? [];
const library = major > 16 || (major === 16 && minor >= 1) ? peer.library : undefined;

/** Testing Library, or an error that says why it cannot be used. */
export function testingLibrary(): NonNullable<typeof library> {
  if (library) return library;
  const found = peer.library ? `${peer.version} is installed` : 'it could not be loaded';
  const reason = process.env.NODE_ENV !== 'production' ? found : 'that cannot run in a production build';
  const message = `renderWithServices() needs @testing-library/react 16.1 or later, but ${reason}.`;
  throw new ServiceError('INVALID', `${message} createTestScope() works without it.`, [], { cause: peer.error });
}

/**
 * Runs `callback` in Testing Library's next cleanup, after it has unmounted what is rendered so far.
 * The cleanup takes no listeners, so we give it an empty root to unmount. Gives false if there is no cleanup.
 */
export function onCleanup(callback: () => void): boolean {
  if (!library || typeof document === 'undefined') return false;
  let unmounted = false;
  function CleanupListener(): null {
    // StrictMode replays the passive effect but not this one, which in turn may not run a user's code.
    useInsertionEffect(() => () => void (unmounted = true), []);
    useEffect(() => () => (unmounted ? callback() : undefined), []);
    return null;
  }

  library.render(createElement(CleanupListener), { container: document.createElement('div') });
  return true;
}
