import { scopewell } from 'scopewell/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [scopewell({ verify: './src/wiring.ts', hooks: true })],
});
