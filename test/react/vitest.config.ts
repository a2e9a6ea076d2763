import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { sourceAliases } from '../../vite.config.ts';
import { react18Aliases } from '../../vitest.config.ts';

// The lifecycle suite, on each build of React that an app may have.

function project(major: 18 | 19, build: 'development' | 'production'): TestProjectInlineConfiguration {
  return {
    extends: true,
    resolve: { alias: major === 18 ? react18Aliases : [] },
    define: { 'process.env.NODE_ENV': JSON.stringify(build) },
    oxc: { jsx: { development: false } },
    test: {
      name: `${major}-${build}`,
      env: { NODE_ENV: build },
      server: { deps: { inline: [/@tanstack/] } },
    },
  };
}

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  resolve: { alias: sourceAliases },
  test: {
    include: ['test/react/**/*.long.test.tsx', 'test/react/{eager,on-start}.test.tsx'],
    environment: 'jsdom',
    execArgv: ['--expose-gc'],
    testTimeout: 30_000,
    // The default leaves a core free, and so uses one of two. These tests often wait for timers.
    maxWorkers: '100%',
    // React 19.3 throws this by itself when a promise settles after the hidden <Activity> that waited on it is gone.
    onUnhandledError: (error) => (error.message.includes("null (reading '_retryCache')") ? false : undefined),
    projects: [
      project(19, 'development'),
      project(19, 'production'),
      project(18, 'development'),
      project(18, 'production'),
    ],
  },
});
