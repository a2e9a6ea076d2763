import babel from '@rolldown/plugin-babel';
import react, { reactCompilerPreset } from '@vitejs/plugin-react';
import type { UserConfig } from 'vite';
import { scopewell } from '../src/vite/index.ts';

/** The demo's part of the Vite config. */
export const demo: UserConfig = {
  plugins: [
    react(),
    // The demo's own files only. scopewell's source, which it imports, is not written for the compiler.
    babel({
      include: /[\\/]demo[\\/](app|features|ui)[\\/].*(\.tsx|use-[\w-]+\.ts)$/,
      presets: [reactCompilerPreset()],
    }),
    scopewell({ verify: './demo/wiring.ts', hooks: true }),
  ],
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
