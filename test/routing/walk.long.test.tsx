import { describe } from 'vitest';
import { framework } from './drivers/framework.js';
import { reactRouter } from './drivers/react-router.js';
import { tanStackRouter } from './drivers/tanstack-router.js';
import { walkWith } from './walk.js';

describe('React Router, data mode', () => walkWith(reactRouter));

describe('React Router, framework mode with a server', () => walkWith(framework({ ssr: true })));

describe('React Router, framework mode as an SPA', () => walkWith(framework({ ssr: false })));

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
