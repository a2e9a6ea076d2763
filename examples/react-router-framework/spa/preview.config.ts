import { defineConfig } from 'vite';

// Any static server will do, if it answers unknown paths with index.html.
export default defineConfig({ build: { outDir: 'build/client' } });
