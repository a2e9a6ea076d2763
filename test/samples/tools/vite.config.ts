import react from '@vitejs/plugin-react';
import { scopewell } from 'scopewell/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [react(), scopewell({ verify: './src/wiring.ts', hooks: true })],
});
