import { reactRouter } from '@react-router/dev/vite';
import { scopewell } from 'scopewell/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [reactRouter(), scopewell({ verify: process.env.SPA ? './spa/wiring.ts' : './app/wiring.ts', hooks: true })],
});
