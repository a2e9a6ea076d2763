import { expect } from '@playwright/test';
import { button, go, heading, link, outageSwitch, region, test } from '../demo/browser.ts';

test.use({ viewport: { width: 1280, height: 1600 } });

test('after 50 navigations there are as many live scopes as at the start', async ({ page }) => {
  await page.goto('/settings');
  await page.getByRole('switch', { name: 'Show devtools' }).click();
  await button(page, 'Open scopewell devtools').click();
  const liveScopes = page.getByRole('status', { name: 'Live scopes' });
  // The root, the workspace and the settings page.
  await expect(liveScopes).toHaveText('3');

  // Counts what the browser's history saw, and not the clicks.
  await page.evaluate(() => {
    window.navigations = 0;
    navigation.addEventListener('currententrychange', () => window.navigations++);
  });
  // No round switches role: that replaces the workspace, which would sweep up whatever had leaked below it.
  for (let round = 0; round < 5; round++) {
    await go(page, 'Dashboard');
    await go(page, 'Orders');
    await go(page, 'Order 1024');
    await link(page, 'Attachments').click();
    await page.getByRole('link', { name: 'packing-list.csv' }).click();
    await expect(region(page, 'Preview')).toContainText('Table viewer');
    // The count does move: the root, the workspace, the order and its attachments.
    await expect(liveScopes).toHaveText('4');
    await go(page, 'Order 1015');
    await page.goBack();
    await expect(heading(page)).toHaveText('Order 1024');
    await page.goForward();
    await expect(heading(page)).toHaveText('Order 1015');
    await outageSwitch(page).press('Space');
    await go(page, 'Order 1006', 'Something went wrong');
    await outageSwitch(page.getByRole('alert')).click();
    await go(page, 'Settings');
  }
  expect(await page.evaluate(() => window.navigations)).toBe(50);
  await expect(liveScopes).toHaveText('3');

  await page.getByRole('treeitem', { name: 'workspace' }).click();
  await button(page, 'Switch to Guest').click();
  await expect(page.getByRole('treeitem', { name: 'workspace' })).toHaveText([/"guest" from Preferences/]);
  await expect(liveScopes).toHaveText('3');
});

test('on a phone, the open devtools leave every page within reach', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto('/settings');
  await page.getByRole('switch', { name: 'Show devtools' }).click();
  await button(page, 'Open scopewell devtools').click();
  await expect(page.getByRole('region', { name: 'scopewell devtools' })).toBeVisible();
  for (const name of ['Dashboard', 'Orders', 'Settings']) await go(page, name);
});
