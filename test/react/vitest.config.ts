import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { sourceAliases } from '../../vite.config.ts';
import { react18Aliases } from '../../vitest.config.ts';

// The lifecycle suite without act(), on each build of React that an app may have.

const SUITE = [
  'lifecycle',
  'suspense',
  'retries',
  'unstable',
  'stand-ins',
  'typing',
  'typed-stores',
  'echoes',
  'transitions',
  'rows',
  'twins',
  'races',
  'pauses',
  'foreign',
  'loads',
  'stalls',
  'switching',
  'hydration',
  'model/model',
];

/** Makes the library look for React's internals under names that React does not have. */
const hideInternals: Plugin = {
  name: 'hide-react-internals',
  transform(code, id) {
    if (!id.endsWith('src/react/react-state.ts')) return undefined;
    const names = /\b(__CLIENT_INTERNALS|__SECRET_INTERNALS|_reactInternals)/g;
    if (new Set(code.match(names)).size !== 3) this.error('The internals have other names now. Update this plugin.');
    return code.replaceAll(names, 'moved$1');
  },
};

function project(
  major: 18 | 19,
  build: 'development' | 'production',
  hidden?: 'hidden',
): TestProjectInlineConfiguration {
  return {
    extends: true,
    plugins: hidden ? [hideInternals] : [],
    resolve: { alias: major === 18 ? react18Aliases : [] },
    define: { 'process.env.NODE_ENV': JSON.stringify(build) },
    oxc: { jsx: { development: false } },
    test: {
      name: [major, build, hidden].filter(Boolean).join('-'),
      env: { NODE_ENV: build, WITHOUT_ACT: '1', HIDE_REACT_INTERNALS: hidden ?? '' },
      server: { deps: { inline: [/@tanstack/] } },
    },
  };
}

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  resolve: { alias: sourceAliases },
  test: {
    include: SUITE.map((name) => `test/react/${name}.long.test.tsx`),
    environment: 'jsdom',
    execArgv: ['--expose-gc'],
    testTimeout: 30_000,
    // These run on React's real scheduler, where a stalled machine can cost a load more than a test allows.
    retry: 2,
    // React 19.3 throws this by itself when a promise settles after the hidden <Activity> that waited on it is gone.
    onUnhandledError: (error) => (error.message.includes("null (reading '_retryCache')") ? false : undefined),
    projects: [
      project(19, 'development'),
      project(19, 'production'),
      project(18, 'development'),
      project(18, 'production'),
      project(19, 'development', 'hidden'),
    ],
  },
});
