import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { sourceAliases } from '../../vite.config.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const build = `${root}node_modules/react-router/dist/production`;

if (process.env.NODE_ENV !== 'production') throw new Error('Run this as `npm run test:routers-production`.');

/** The router adapters' tests on the production builds of React, the routers and scopewell. */
export default defineConfig({
  root,
  resolve: {
    alias: [
      ...sourceAliases,
      // Outside NODE_ENV=test, TanStack Router takes Node for a server.
      {
        find: '@tanstack/router-core/isServer',
        replacement: `${root}node_modules/@tanstack/router-core/dist/esm/isServer/client.js`,
      },
      { find: /^react-router$/, replacement: `${build}/index.mjs` },
      { find: /^react-router\/dom$/, replacement: `${build}/dom-export.mjs` },
    ],
  },
  test: {
    include: ['test/{routing,react-router,tanstack-router}/**/*.test.tsx'],
    // A second copy of React Router is bridged in development only.
    exclude: ['**/second-copy.test.tsx'],
    // React's production build has no act().
    testNamePattern: /^(?!.*(, act |overrides beat))/,
    environment: 'jsdom',
    setupFiles: ['test/support/setup.ts'],
    server: { deps: { inline: [/react-router/, /@tanstack/] } },
    execArgv: ['--expose-gc'],
    testTimeout: 30_000,
    maxWorkers: '100%',
  },
});
