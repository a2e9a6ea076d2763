// What the demo's browser tests in test/browser share.
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { projectRoot, serveBuild, watchConsole } from '../browser/support/servers.ts';

export const demoConfig = { root: projectRoot, configFile: join(projectRoot, 'vite.config.ts') };

export const POLICY = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'";

/** Runs against the production build, under `POLICY`. Anything in `messages` fails a test, a violation of it too. */
export const test = base.extend({
  server: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern
    async ({}, provide) => {
      const server = await serveBuild({ ...demoConfig, preview: { headers: { 'Content-Security-Policy': POLICY } } });
      await provide(server);
      await server.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ server }, provide) => provide(server.url),
  messages: [
    async ({ page }, provide) => {
      // A blocked eval that the page catches is in no console.
      await page.addInitScript(() => {
        addEventListener('securitypolicyviolation', (event) => console.error(`Blocked: ${event.blockedURI}`));
      });
      const messages = watchConsole(page);
      await provide(messages);
      expect(messages).toEqual([]);
    },
    { auto: true },
  ],
});

export const link = (page, name) => page.getByRole('link', { name, exact: true });
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const heading = (page) => page.getByRole('heading', { level: 1 });
export const outageSwitch = (within) => within.getByRole('switch', { name: 'Simulate outage' });

/** Follows a link and waits for the page with this heading. */
export async function go(page, name, title = name) {
  await link(page, name).first().click();
  await expect(heading(page)).toHaveText(title);
}
