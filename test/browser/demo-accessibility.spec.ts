import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { button, heading, outageSwitch, region, test } from '../demo/browser.ts';

async function failToSave(page) {
  await outageSwitch(page).click();
  await button(page, 'Edit Safety knife').click();
  await button(page, 'Save').click();
  await page.getByRole('alert').waitFor();
}

/** Each page and state, and how to reach it. The outage stays on for the last. */
const STATES = [
  ['/'],
  ['/orders'],
  ['/orders?q=nothing'],
  ['/orders/1017/shipping'],
  ['/orders/1001/shipping'],
  ['/orders/1024/attachments'],
  ['/orders/1024/attachments?file=1024-3', (page) => region(page, 'packing-list.csv').waitFor()],
  ['/orders/1024/notes', (page) => button(page, 'Add note').click()],
  ['/orders/1024'],
  ['/orders/9'],
  ['/settings'],
  ['/settings', (page) => button(page, 'Restore sample data').click()],
  ['/orders/1024', failToSave],
  ['/orders', (page) => page.getByText('Details for developers').click()],
];

// The theme decides the colours and the width decides the layout, so two runs see all of both.
for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`${colorScheme}, ${width} px wide: no serious axe finding and no sideways scroll`, async ({ page }) => {
    test.setTimeout(300_000);
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    for (const [path, reach] of STATES) {
      await page.goto(path);
      await heading(page).waitFor();
      await reach?.(page);
      // Legacy mode does without a second page for each scan, which only frames need.
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const findings = violations
        .filter(({ impact }) => ['serious', 'critical'].includes(impact))
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      expect.soft(findings, path).toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), path).toBeLessThanOrEqual(width);
    }
  });
}
