import react from '@vitejs/plugin-react';
import { scopewell } from 'scopewell/vite';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [react(), scopewell({ verify: './src/wiring.ts', hooks: true })],
  test: {
    environment: 'jsdom',
    globals: true,
    server: { deps: { inline: ['scopewell'] } },
  },
});
