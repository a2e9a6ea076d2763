import { expect } from '@playwright/test';
import { button, go, heading, link, region, test } from '../demo/browser.ts';

test.use({ viewport: { width: 1280, height: 1600 } });

test('after 200 navigations there are as many live scopes as at the start', async ({ page }) => {
  test.setTimeout(400_000);
  await page.goto('/settings');
  await page.getByRole('switch', { name: 'Show devtools' }).click();
  await button(page, 'Open scopewell devtools').click();
  const liveScopes = page.getByRole('status', { name: 'Live scopes' });
  // The root, the workspace and the settings page.
  await expect(liveScopes).toHaveText('3');

  // The count does move: each row of the list has a scope of its own.
  await go(page, 'Orders');
  await expect(liveScopes).toHaveText(String(3 + 24));
  await go(page, 'Settings');
  await expect(liveScopes).toHaveText('3');

  // Counts what the browser's history saw, and not the clicks.
  await page.evaluate(() => {
    window.navigations = 0;
    navigation.addEventListener('currententrychange', () => window.navigations++);
  });
  for (let round = 0; round < 20; round++) {
    await go(page, 'Dashboard');
    await go(page, 'Orders');
    await go(page, 'Order 1024');
    await button(page, 'Add line').click();
    await page.keyboard.press('Escape');
    await link(page, 'Attachments').click();
    await page.getByRole('link', { name: 'packing-list.csv' }).click();
    await expect(region(page, 'Preview')).toContainText('Table viewer');
    await go(page, 'Order 1015');
    await page.goBack();
    await expect(heading(page)).toHaveText('Order 1024');
    await page.getByRole('link', { name: 'Admin Switch role' }).dispatchEvent('click');
    await button(page, /Continue as Admin/).dispatchEvent('click');
    await expect(heading(page)).toHaveText('Dashboard');
    await go(page, 'Settings');
  }
  expect(await page.evaluate(() => window.navigations)).toBeGreaterThanOrEqual(200);
  await expect(liveScopes).toHaveText('3');
});
