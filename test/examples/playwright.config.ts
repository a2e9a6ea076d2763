import { defineConfig } from '@playwright/test';
import browserTests from '../browser/playwright.config.ts';

// One spec for each app in examples/. See support/example.ts for how one is installed, built and served.
export default defineConfig(browserTests, {
  globalSetup: './support/pack.ts',
  outputDir: '../../test-results/examples',
});
