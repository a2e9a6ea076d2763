import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, normalizePath, type Alias, type Plugin, type UserConfig } from 'vite';
import { demo } from './demo/vite.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const manifest = JSON.parse(readFileSync(here('package.json'), 'utf8')) as { exports: Record<string, unknown> };
const entries = Object.keys(manifest.exports).filter((entry) => !entry.endsWith('.json'));

/** The demo and the tests import the package by name, as a user does, and get its source. */
export const sourceAliases: Alias[] = [
  { find: /^scopewell$/, replacement: here('src/index.ts') },
  { find: /^scopewell\/(.+)$/, replacement: `${here('src')}/$1/index.ts` },
];

const DEVELOPMENT_CHECK = "process.env.NODE_ENV !== 'production'";
const FLAG_IS_SET = "typeof __SCOPEWELL_DEVELOPMENT__ === 'boolean'";

/** Makes each development check safe where there is no `process`. See src/development.ts. */
const guardProcess: Plugin = {
  name: 'guard-process',
  enforce: 'pre',
  transform(code, id) {
    const flag = normalizePath(here('src/development.ts'));
    if (id === flag) return { moduleSideEffects: true };
    if (id.startsWith(normalizePath(here('src/vite/')))) return undefined;
    if (code.replaceAll(DEVELOPMENT_CHECK, '').includes('process.env')) {
      this.error(`A browser may have no process. Read it only as ${DEVELOPMENT_CHECK}.`);
    }
    if (!code.includes(DEVELOPMENT_CHECK)) return undefined;
    // Without the `? :`, esbuild and webpack keep the `typeof` wherever the result is used as a value.
    const guarded = code.replaceAll(DEVELOPMENT_CHECK, `(${FLAG_IS_SET} && ${DEVELOPMENT_CHECK} ? true : false)`);
    // At the end, so that 'use client' stays first.
    return `${guarded}\nimport ${JSON.stringify(flag)};`;
  },
};

/** Ships a CommonJS file as it is, since a bundled one would lose its `require`. */
const keepCommonJs: Plugin = {
  name: 'keep-commonjs',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !source.endsWith('.cjs')) return undefined;
    const path = join(dirname(importer), source);
    this.emitFile({ type: 'asset', fileName: normalizePath(relative(here('src'), path)), source: readFileSync(path) });
    return { id: source, external: 'absolute' };
  },
};

const library: UserConfig = {
  plugins: [guardProcess, keepCommonJs],
  publicDir: false,
  oxc: { jsx: { runtime: 'automatic', development: false } },
  build: {
    target: 'es2022',
    minify: false,
    lib: {
      // No module imports the last one: the Vite plugin starts it as a process.
      entry: [...entries.map((entry) => here(`src/${entry}/index.ts`)), here('src/vite/child/main.ts')],
      formats: ['es'],
    },
    rolldownOptions: {
      // With one file for each module, 'use client' stays where it is written.
      onwarn: (warning, warn) => (warning.code === 'MODULE_LEVEL_DIRECTIVE' ? undefined : warn(warning)),
      external: /^[^./]/,
      // One file for each module: the entries share one core, and a bundler can drop what is not used.
      output: { preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js' },
    },
  },
};

export default defineConfig(({ mode }) =>
  mode === 'library' ? library : { ...demo, resolve: { alias: sourceAliases } },
);
