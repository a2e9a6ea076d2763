import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'vite';

const EXTERNAL = ['react', 'react/jsx-runtime'];

/** Each gives the minified bundle of `input`, without React. esbuild and webpack are those installed in `app`. */
export const bundlers = {
  async Vite(app, input, mode) {
    const { output } = await build({
      root: app,
      configFile: false,
      logLevel: 'silent',
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
      build: { write: false, rolldownOptions: { input, external: EXTERNAL, preserveEntrySignatures: 'strict' } },
    });
    return output[0].code;
  },

  async esbuild(app, input, mode) {
    const { outputFiles } = await createRequire(input)('esbuild').build({
      absWorkingDir: app,
      entryPoints: [input],
      external: EXTERNAL,
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    return outputFiles[0].text;
  },

  async webpack(app, input, mode) {
    const stats = await promisify(createRequire(input)('webpack'))({
      mode: 'production',
      context: app,
      entry: input,
      externals: EXTERNAL,
      optimization: { nodeEnv: mode },
      experiments: { outputModule: true },
      output: { path: join(app, 'out'), filename: 'main.js', library: { type: 'module' } },
    });
    if (stats.hasErrors()) throw new Error(stats.toString());
    return readFileSync(join(app, 'out/main.js'), 'utf8');
  },
};
