import { describe } from 'vitest';
import { reactRouter } from './drivers/react-router.js';
import { tanStackRouter } from './drivers/tanstack-router.js';
import { walkWith } from './walk.js';

describe('React Router, data mode', () => walkWith(reactRouter));

describe('TanStack Router', () => walkWith(tanStackRouter()));

describe('TanStack Router, with data that never goes stale and a pending component', () =>
  walkWith(
    tanStackRouter({
      defaultStaleTime: Infinity,
      defaultPendingComponent: () => 'pending',
      defaultPendingMs: 1,
      defaultPendingMinMs: 2,
    }),
  ));
