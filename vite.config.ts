import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig, type Alias, type UserConfig } from 'vite';
import { scopewell } from './src/vite/index.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const manifest = JSON.parse(readFileSync(here('package.json'), 'utf8')) as { exports: Record<string, unknown> };
const entries = Object.keys(manifest.exports).filter((entry) => !entry.endsWith('.json'));

/** The demo and the tests import the package by name, as a user does, and get its source. */
export const sourceAliases: Alias[] = [
  { find: /^scopewell$/, replacement: here('src/index.ts') },
  { find: /^scopewell\/(.+)$/, replacement: `${here('src')}/$1/index.ts` },
];

const library: UserConfig = {
  publicDir: false,
  oxc: { jsx: { runtime: 'automatic', development: false } },
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry: entries.map((entry) => here(`src/${entry}/index.ts`)), formats: ['es'] },
    rolldownOptions: {
      // With one file for each module, 'use client' stays where it is written.
      onwarn: (warning, warn) => (warning.code === 'MODULE_LEVEL_DIRECTIVE' ? undefined : warn(warning)),
      external: /^[^./]/,
      // One file for each module: the entries share one core, and a bundler can drop what is not used.
      output: { preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js' },
    },
  },
};

const demo: UserConfig = {
  plugins: [react(), scopewell({ verify: './demo/wiring.ts' })],
  resolve: { alias: sourceAliases },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1' },
  // Errors and the devtools name a class id by its `name`.
  build: {
    outDir: 'demo/dist',
    rolldownOptions: {
      output: {
        keepNames: true,
        codeSplitting: { groups: [{ name: 'react', test: /node_modules\/(react|react-dom|react-router)\// }] },
      },
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'library' ? library : demo));
