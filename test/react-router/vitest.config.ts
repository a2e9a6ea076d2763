import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { sourceAliases } from '../../vite.config.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const build = `${root}node_modules/react-router-8/dist/development`;

/** The adapter's tests on React Router 8, which needs React 19. `npm test` runs them on 7. */
export default defineConfig({
  root,
  resolve: {
    alias: [
      ...sourceAliases,
      { find: /^react-router$/, replacement: `${build}/index.js` },
      { find: /^react-router\/dom$/, replacement: `${build}/dom-export.js` },
    ],
  },
  test: {
    execArgv: ['--expose-gc'],
    testTimeout: 30_000,
    maxWorkers: '100%',
    // The random walk also drives TanStack Router, which is the same here as in `npm run test:long`.
    testNamePattern: /^(?!TanStack Router)/,
    projects: [
      { extends: true, test: { name: 'node', include: ['test/react-router/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'jsdom',
          include: ['test/react-router/**/*.test.tsx', 'test/routing/*.test.tsx'],
          environment: 'jsdom',
          setupFiles: ['test/support/setup.ts'],
          server: { deps: { inline: [/react-router/] } },
        },
      },
    ],
  },
});
