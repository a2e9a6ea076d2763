import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './support/chromium.js';

// Each spec starts the server that it needs; see support/servers.ts.
export default defineConfig({
  testMatch: '**/*.spec.ts',
  outputDir: '../../test-results',
  // Files share no server, port or folder. The tests of one file run in order.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: { launchOptions: chromiumOptions() },
});
