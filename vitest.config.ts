import { fileURLToPath } from 'node:url';
import babel from '@rolldown/plugin-babel';
import type { Alias } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { sourceAliases } from './vite.config.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

// Left to itself, Node would load one copy of React Router for each of its two entries.
const routerAliases: Alias[] = [
  { find: /^react-router$/, replacement: here('node_modules/react-router/dist/development/index.mjs') },
  { find: /^react-router\/dom$/, replacement: here('node_modules/react-router/dist/development/dom-export.mjs') },
];

export const react18Aliases: Alias[] = [
  { find: /^react-dom\/server$/, replacement: here('test/react-18/node_modules/react-dom/server.node.js') },
  {
    find: /^(react|react-dom|react-compiler-runtime|scheduler)(\/.*)?$/,
    replacement: `${here('test/react-18/node_modules')}/$1$2`,
  },
  // Its `require` would pass these aliases by.
  { find: './optional-peer.cjs', replacement: here('test/react-18/testing-library.js') },
  {
    find: /^@testing-library\/react$/,
    replacement: here('node_modules/@testing-library/react/dist/@testing-library/react.esm.js'),
  },
];

/** Compiles each `*.compiled.tsx` with React Compiler, and fails rather than leave a component out. */
function reactCompiler(target: '18' | '19'): ReturnType<typeof babel> {
  const compiler = ['babel-plugin-react-compiler', { target, panicThreshold: 'all_errors' }];
  return babel({ include: /\.compiled\.tsx$/, plugins: [compiler] });
}

/** A `.tsx` test runs in jsdom, once for each React version. A `.ts` test runs in plain Node. */
function reactProject(name: string, aliases: Alias[], exclude: string[]): TestProjectInlineConfiguration {
  return {
    extends: true,
    plugins: [reactCompiler(name.includes('18') ? '18' : '19')],
    resolve: { alias: aliases },
    test: {
      name,
      include: ['test/**/*.test.tsx'],
      exclude,
      environment: 'jsdom',
      setupFiles: ['test/support/setup.ts'],
      server: {
        deps: {
          inline: [
            /react-router/,
            /@testing-library\/react/,
            /zustand/,
            /@tanstack\/react-query/,
            /react-error-boundary/,
          ],
        },
      },
    },
  };
}

/** `npm test` is quick: it leaves the long suites to `npm run test:long`. */
function projects(isQuick: boolean): TestProjectInlineConfiguration[] {
  // `npm run test:lifecycle` runs React's long suites, on every build of React.
  const exclude = ['**/node_modules/**', isQuick ? '**/*.long.test.*' : 'test/react/**/*.long.test.tsx'];
  return [
    {
      extends: true,
      test: {
        name: 'node',
        include: ['test/**/*.test.ts'],
        exclude: [...exclude, 'test/package/**', 'test/demo/**'],
        isolate: !isQuick,
        setupFiles: ['test/support/fresh-modules.ts'],
      },
    },
    // These put a fake database on the global object, so they share no worker.
    { extends: true, test: { name: 'demo', include: ['test/demo/*.test.ts'], exclude } },
    {
      extends: true,
      test: {
        name: 'package',
        include: ['test/package/*.test.ts'],
        globalSetup: 'test/package/pack.ts',
        testTimeout: 600_000,
        hookTimeout: 600_000,
      },
    },
    reactProject('react-19', [], exclude),
    reactProject('react-18', react18Aliases, [...exclude, '**/*.react-19.test.tsx']),
  ];
}

export default defineConfig(({ mode }) => ({
  resolve: { alias: [...sourceAliases, ...routerAliases] },
  test: {
    execArgv: ['--expose-gc'],
    testTimeout: 30_000,
    hookTimeout: 30_000,
    expect: { poll: { timeout: 15_000 } },
    // The default leaves a core free, and so uses one of two. These tests often wait for timers.
    maxWorkers: '100%',
    // React 19.3 throws this by itself when a promise settles after the hidden <Activity> that waited on it is gone.
    onUnhandledError: (error) => (error.message.includes("null (reading '_retryCache')") ? false : undefined),
    projects: projects(mode === 'quick'),
  },
}));
