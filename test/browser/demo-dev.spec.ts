import { expect, test } from '@playwright/test';
import { button, demoConfig, go, link, region } from '../demo/browser.ts';
import { serveDev, watchConsole } from './support/servers.ts';

let server;
test.beforeAll(async () => (server = await serveDev(demoConfig)));
test.afterAll(() => server.close());

test('on the dev server, StrictMode disposes nothing early and nothing twice', async ({ page }) => {
  const messages = watchConsole(page);
  await page.goto(`${server.url}orders`);
  await button(page, 'Flag order 1024').click();
  await expect(button(page, 'Flag order 1024')).toHaveAttribute('aria-pressed', 'true');
  await go(page, 'Order 1024');
  await button(page, 'Edit Safety knife').click();
  await page.getByLabel('Quantity').fill('5');
  await button(page, 'Save').click();
  await expect(button(page, 'Edit Safety knife')).toBeFocused();
  await link(page, 'Attachments').click();
  await page.getByRole('link', { name: 'packing-list.csv' }).click();
  await expect(region(page, 'Preview')).toContainText('Table viewer');

  await go(page, 'Dashboard');
  await expect(region(page, 'Activity').getByRole('listitem')).toHaveText([/1024: changed a line/, /1024: viewed/]);
  await go(page, 'Settings');
  await button(page, 'Switch to Guest').click();
  await expect(button(page, 'Switch to Admin')).toBeVisible();
  await go(page, 'Dashboard');
  await expect(region(page, 'Activity').getByRole('listitem')).toHaveCount(0);
  expect(messages).toEqual([]);
});
