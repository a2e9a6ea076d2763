import { defineConfig } from 'vitest/config';

// Node loads the installed package itself here, as it does in most projects.
export default defineConfig({ test: { environment: 'jsdom', globals: true } });
