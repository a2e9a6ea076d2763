// Slips of the hand: a click too many, a click too early, and leaving with something unsaved.
import { expect } from '@playwright/test';
import { button, go, heading, link, outageSwitch, region, test } from '../demo/browser.ts';

const status = (page) => page.locator('.page-title output');
const question = (page, name = 'Leave without saving?') => page.getByRole('dialog', { name });

/** A double-click whose second half comes once the first has had its effect, on whatever is then under the pointer. */
async function doubleClick(page, control, effect) {
  await control.click();
  await effect();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

/** With a carrier, nothing stands between an order and its shipping. */
async function openWithCarrier(page) {
  await page.goto('/orders/1024/shipping');
  await page.getByRole('radio', { name: 'Ground' }).click();
  await expect(page.getByRole('radio', { name: 'Ground' })).toBeChecked();
}

function wouldAskOnReload(page) {
  return page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
}

test('a double-click does one thing', async ({ page }) => {
  await openWithCarrier(page);
  await doubleClick(page, button(page, 'Mark as packed'), () => expect(status(page)).toHaveText('Packed'));
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await link(page, 'Notes').click();
  await page.getByLabel('New note').fill('once');
  await button(page, 'Add note').dblclick();
  await expect(region(page, 'Notes').getByRole('listitem')).toHaveText([/once/]);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await go(page, 'Orders');
  const flag = button(page, 'Flag order 1024');
  await doubleClick(page, flag, () => expect(flag).toHaveAttribute('aria-pressed', 'true'));
  await go(page, 'Dashboard');
  await expect(region(page, 'Flagged').getByRole('listitem').first()).toHaveText(/1024.*Packed/);
});

test('Enter, held down or pressed again and again, ships nothing', async ({ page }) => {
  await openWithCarrier(page);
  await button(page, 'Mark as packed').focus();
  await page.keyboard.down('Enter');
  await expect(status(page)).toHaveText('Packed');
  await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await page.keyboard.press('Enter');
  await expect(question(page, 'Ship order 1024?')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.reload();
  await expect(status(page)).toHaveText('Packed');
});

for (const [from, name, to] of [
  ['/orders/1024', 'Shipping', '/orders/1024/shipping'],
  ['/orders/1024/notes', 'Lines', '/orders/1024'],
  ['/orders/1024/attachments', 'packing-list.csv', '/orders/1024/attachments?file=1024-3'],
  ['/orders', 'Packed', '/orders?status=packed'],
]) {
  test(`"${name}" leads where it says, also just after leaving ${from}`, async ({ page }) => {
    await page.goto(from);
    const target = await page.getByRole('link', { name }).elementHandle();
    // The second click comes when the router has moved, and React has not yet shown it.
    await link(page, 'Settings').evaluate(
      (settings, late) =>
        new Promise((resolve) => {
          const click = () => setTimeout(() => resolve(late.click()));
          navigation.addEventListener('currententrychange', click, { once: true });
          settings.click();
        }),
      target,
    );
    await expect(page).toHaveURL(to);
  });
}

test('a file that was not saved is not dropped without a word', async ({ page }) => {
  await page.goto('/orders/1024/attachments');
  await region(page, 'Preview').waitFor();
  await outageSwitch(page).click();
  await page
    .getByLabel('Attach file')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('hi') });
  await expect(page.getByRole('alert')).toContainText('Not saved.');
  expect(await wouldAskOnReload(page)).toBe(true);
  await link(page, 'Notes').click();
  await expect(question(page)).toContainText('Not attached yet: a.txt.');
  await button(question(page), 'Cancel').click();

  await page.getByRole('link', { name: 'delivery.txt' }).click();
  await outageSwitch(page.getByRole('alert')).click();
  await button(page, 'Try again with a.txt').click();
  await expect(region(page, 'Preview').locator('pre')).toHaveText('hi');
  expect(await wouldAskOnReload(page)).toBe(false);
  await go(page, 'Orders');
});

for (const [tab, opener, field] of [
  ['Lines', 'Add line', 'Description'],
  ['Shipping', 'Edit address', 'City'],
]) {
  test(`Back, Escape and a reload ask before they drop what was typed in "${opener}"`, async ({ page }) => {
    await page.goto('/orders/1024/notes');
    await link(page, tab).click();
    await button(page, opener).click();
    expect(await wouldAskOnReload(page)).toBe(false);
    await page.getByLabel(field).fill('typed');
    expect(await wouldAskOnReload(page)).toBe(true);

    // A browser lets a page refuse only so many in a row.
    for (let count = 0; count < 3; count++) {
      await page.keyboard.press('Escape');
      await expect(question(page, 'Discard your changes?')).toBeVisible();
      await page.keyboard.press('Escape');
      await expect(question(page, 'Discard your changes?')).toBeHidden();
    }
    await page.evaluate(() => history.back());
    await button(question(page), 'Cancel').click();
    await expect(page.getByLabel(field)).toHaveValue('typed');
    await page.evaluate(() => history.back());
    await button(question(page), 'Discard').click();
    await expect(page.getByLabel('New note')).toBeVisible();
  });
}

test('a dialog stays open if more was typed while it saved', async ({ page }) => {
  await page.goto('/orders/1024/shipping');
  await button(page, 'Edit address').click();
  await page.getByLabel('City').fill('New');
  await page.getByLabel('City').evaluate((input) => {
    input.form.requestSubmit();
    document.execCommand('insertText', false, 'port');
  });
  await expect(region(page, 'Deliver to').locator('p').first()).toContainText(/New$/);
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(region(page, 'Deliver to')).toContainText('Newport');
});

test("a guest's edits end only with a change of role or a reload, and both ask", async ({ page }) => {
  await page.goto('/settings');
  await button(page, 'Switch to Guest').click();
  await expect(button(page, 'Switch to Admin')).toBeVisible();
  await go(page, 'Orders');
  expect(await wouldAskOnReload(page)).toBe(false);
  await button(page, 'Flag order 1024').click();
  await go(page, 'Settings');
  expect(await wouldAskOnReload(page)).toBe(true);
  await button(page, 'Switch to Admin').click();
  await button(question(page, 'Switch to Admin?'), 'Cancel').click();
  await go(page, 'Dashboard');
  await expect(region(page, 'Flagged')).toContainText('1024');

  await go(page, 'Settings');
  await button(page, 'Switch to Admin').click();
  await button(page, 'Discard').click();
  await expect(page.getByRole('banner')).toContainText('Admin');
  expect(await wouldAskOnReload(page)).toBe(false);
});

test('a total that has lost its carrier says so, wherever it shows', async ({ page }) => {
  await openWithCarrier(page);
  await link(page, 'Lines').click();
  await button(page, 'Edit Safety knife').click();
  await page.getByLabel('Grams each').fill('50,000');
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText(/too heavy for .*The total leaves out shipping/);
  await expect(region(page, 'Summary')).toContainText('Before shipping');
  await go(page, 'Orders');
  await expect(page.getByRole('row', { name: 'Order 1024' })).toContainText('before shipping');
  await go(page, 'Dashboard');
  await expect(page.getByRole('main')).toContainText('need a carrier (8)');

  await go(page, 'Orders');
  await go(page, 'Order 1024');
  await link(page, 'Choose another carrier').click();
  await page.getByRole('radio', { name: 'Pallet freight' }).click();
  await expect(page.getByRole('alert')).toBeHidden();
  await expect(heading(page)).toHaveText('Order 1024');
});

test('a setting that the browser will not store says so', async ({ page }) => {
  await page.goto('/settings');
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await page.getByLabel('Theme').selectOption('Dark');
  await expect(page.getByRole('alert')).toContainText('last only until you reload');
});

test('a tab that is being left takes no input, until the user returns to it', async ({ page }) => {
  await page.goto('/orders/1024');
  const addLine = await button(page, 'Add line').boundingBox();
  // The attachments' chunk never arrives.
  await page.route('**/*.js', () => {});
  await link(page, 'Attachments').click();
  await expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'true');
  await page.mouse.click(addLine.x + addLine.width / 2, addLine.y + addLine.height / 2);
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await link(page, 'Lines').click();
  await button(page, 'Add line').click();
  await expect(page.getByRole('dialog')).toBeVisible();
});
