import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { button, go, heading, link, outageSwitch, POLICY, region, test } from '../demo/browser.ts';

const rows = (page) => page.locator('tbody tr');
const total = (page) => region(page, 'Summary').getByRole('definition').last();
const flag = (page, id) => button(page, `Flag order ${id}`);
const file = (page, name) => page.getByRole('link', { name });

async function setQuantity(page, quantity) {
  await button(page, 'Edit Safety knife').click();
  await page.getByLabel('Quantity').fill(quantity);
  await button(page, 'Save').click();
}

test('the policy is in force', async ({ page, messages }) => {
  expect((await page.goto('/')).headers()['content-security-policy']).toBe(POLICY);
  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' })),
  );
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  await expect.poll(() => messages).toContain('Blocked: inline');
  messages.length = 0;
});

test('the list keeps its filter through back, forward and reload', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('link', { name: 'To ship' }).click();
  await expect(rows(page)).toHaveCount(5);
  await link(page, 'All').click();
  await expect(rows(page)).toHaveCount(24);
  const search = page.getByRole('searchbox');
  await search.pressSequentially('customer 03');
  await expect(rows(page)).toHaveCount(3);
  await go(page, 'Order 1015');

  await page.goBack();
  await expect(search).toHaveValue('customer 03');
  await page.goBack();
  await expect(search).toHaveValue('');
  await expect(rows(page)).toHaveCount(5);
  await page.goForward();
  await page.reload();
  await expect(search).toHaveValue('customer 03');
  await expect(rows(page)).toHaveCount(3);

  await search.fill('no such thing');
  await link(page, 'show all orders').click();
  await expect(search).toHaveValue('');
  await expect(rows(page)).toHaveCount(24);
});

test('a row saves on its own, and the flag survives a search and a reload', async ({ page }) => {
  await page.goto('/orders');
  await outageSwitch(page).click();
  await flag(page, 1023).click();
  await expect(page.getByRole('alert')).toHaveCount(1);
  await outageSwitch(page.getByRole('alert')).click();
  await flag(page, 1024).click();
  await expect(flag(page, 1024)).toHaveAttribute('aria-pressed', 'true');
  await expect(flag(page, 1023)).toHaveAttribute('aria-pressed', 'false');

  await link(page, 'Shipped').click();
  await expect(flag(page, 1024)).toBeHidden();
  await page.goBack();
  await expect(flag(page, 1024)).toHaveAttribute('aria-pressed', 'true');
  await page.reload();
  await go(page, 'Dashboard');
  await expect(region(page, 'Flagged')).toContainText('1024');
});

test('two orders have separate state, and each is built anew on coming back', async ({ page }) => {
  await page.goto('/orders/1024');
  await setQuantity(page, '5');
  await expect(total(page)).toHaveText('€189.35');
  await link(page, 'Notes').click();
  await page.getByLabel('New note').fill('a draft');
  await link(page, 'Shipping').click();
  await expect(region(page, 'Carrier')).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel('New note')).toHaveValue('a draft');

  await link(page, 'Order 1015').click();
  await button(page, 'Cancel').click();
  await expect(page.getByLabel('New note')).toHaveValue('a draft');
  await link(page, 'Order 1015').click();
  await button(page, 'Discard').click();
  await expect(total(page)).toHaveText('€342.25');
  await link(page, 'Notes').click();
  await expect(page.getByLabel('New note')).toHaveValue('');

  // An order is "viewed" once for each visit, and not for a change of tab.
  await go(page, 'Dashboard');
  await expect(region(page, 'Activity').getByRole('listitem')).toContainText([
    'Order 1015: viewed',
    'Order 1024: changed a line',
    'Order 1024: viewed',
  ]);
  await expect(region(page, 'Activity').getByRole('listitem')).toHaveCount(3);

  await page.evaluate(() => history.go(-3));
  await expect(heading(page)).toHaveText('Order 1024');
  await expect(page.getByLabel('New note')).toHaveValue('');
  await page.reload();
  await expect(total(page)).toHaveText('€189.35');
});

test('an open dialog does not follow to another order', async ({ page }) => {
  await page.goto('/orders/1024');
  await go(page, 'Order 1015');
  await button(page, 'Add line').click();
  await page.goBack();
  await expect(heading(page)).toHaveText('Order 1024');
  await expect(page.getByRole('dialog')).toBeHidden();
});

test('an order is priced, packed and shipped', async ({ page }) => {
  await page.goto('/orders/1019/shipping');
  await expect(region(page, 'Summary')).toContainText('Trade discount-€13.46');
  await button(page, 'Mark as packed').click();
  await button(page, 'Mark as shipped').click();
  await expect(page.getByRole('alert')).toContainText('Choose a carrier');
  await page.getByRole('radio', { name: 'Pallet freight' }).click();
  await expect(total(page)).toHaveText('€172.14');
  await button(page, 'Edit address').click();
  await page.getByLabel('City').fill('Other City');
  await page.keyboard.press('Enter');
  await button(page, 'Mark as shipped').click();
  await button(page, 'Ship').click();
  await expect(heading(page)).toBeFocused();

  await page.reload();
  await expect(region(page, 'Deliver to')).toContainText('Other City');
  await expect(page.getByRole('radio', { checked: true })).toBeDisabled();
  await expect(button(page, 'Edit address')).toBeHidden();
});

test('the viewer follows the file, and lazy code loads only when it is needed', async ({ page }) => {
  const scripts = [];
  page.on('request', (request) =>
    scripts.push(...(request.url().match(/attachments\.route|table-viewer|devtools/) ?? [])),
  );
  await page.goto('/orders/1024');
  await expect(region(page, 'Lines')).toBeVisible();
  expect(scripts).toEqual([]);

  await link(page, 'Attachments').click();
  const preview = region(page, 'Preview');
  await expect(preview.getByRole('img')).toHaveJSProperty('naturalWidth', 480);
  await file(page, 'delivery.txt').click();
  await expect(preview).toContainText('Use gate 2.');
  await file(page, 'scanner.log').click();
  await expect(preview).toContainText('Too large to preview');
  await file(page, 'printer-job.zpl').click();
  await expect(preview).toContainText('No viewer for this type');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download printer-job.zpl').click(),
  ]);
  expect(await readFile(await download.path(), 'utf8')).toContain('^FD1024');
  expect(scripts).toEqual(['attachments.route']);

  await file(page, 'packing-list.csv').click();
  await expect(preview.getByRole('cell', { name: 'Paper tape, 50 m roll' })).toBeVisible();
  expect(scripts).toEqual(['attachments.route', 'table-viewer']);
  await page.goBack();
  await expect(preview).toContainText('Unknown type');
  await page.goForward();
  await page.reload();
  await expect(preview).toContainText('Table viewer');
});

test('a slow chunk shows a loading state', async ({ page }) => {
  const held = [];
  await page.route(/attachments\.route|table-viewer/, (route) => held.push(route));
  await page.goto('/orders/1024/attachments?file=1024-3', { waitUntil: 'commit' });
  for (const [index, label] of ['Loading', 'Loading the viewer'].entries()) {
    await expect(page.getByText(label, { exact: true })).toBeAttached();
    await expect(link(page, 'Dashboard')).toBeVisible();
    await expect.poll(() => held.length).toBe(index + 1);
    await held[index].continue();
  }
  await expect(region(page, 'Preview')).toContainText('Table viewer');
});

for (const chunk of ['attachments.route', 'table-viewer']) {
  test(`if ${chunk} cannot be fetched, the order stays and a reload mends the tab`, async ({ page, messages }) => {
    await page.route(new RegExp(chunk), (route) => route.abort());
    await page.goto('/orders/1024/attachments?file=1024-3');
    await expect(page.getByRole('alert')).toBeVisible();
    await expect(total(page)).toHaveText('€181.75');
    await page.unrouteAll();
    await button(page, 'Reload page').click();
    await expect(region(page, 'Preview')).toContainText('Table viewer');
    expect(messages.splice(0).filter((message) => !/ERR_FAILED|Failed to fetch/.test(message))).toEqual([]);
  });
}

test('markup that is typed or attached stays text', async ({ page }) => {
  const markup = '<b id="made">bold</b><img src=x>';
  const expectText = async (within) => {
    await expect(within).toContainText(markup);
    await expect(page.locator('#made')).toHaveCount(0);
  };
  await page.goto('/orders/1024');
  await button(page, 'Edit Safety knife').click();
  await page.getByLabel('Description').fill(markup);
  await button(page, 'Save').click();
  await expectText(page.getByRole('table'));

  await link(page, 'Notes').click();
  await page.getByLabel('New note').fill(markup);
  await button(page, 'Add note').click();
  await expectText(region(page, 'Notes').getByRole('listitem'));

  await link(page, 'Attachments').click();
  for (const [mimeType, label] of [
    ['text/html', 'Text viewer'],
    ['text/csv', 'Table viewer'],
  ]) {
    await page.getByLabel('Attach file').setInputFiles({ name: '<i>file', mimeType, buffer: Buffer.from(markup) });
    await expect(region(page, 'Preview')).toContainText(label);
    await page.reload();
    await expectText(region(page, 'Preview'));
  }
  await expect(file(page, '<i>file')).toHaveCount(2);

  await go(page, 'Orders');
  await page.getByRole('searchbox').fill(`${markup}!`);
  await expectText(page.getByRole('main'));
  await page.goto(`/orders/${encodeURIComponent(markup)}`);
  await expectText(page.getByRole('main'));
});

test('an image that is damaged says so', async ({ page }) => {
  await page.goto('/orders/1001/attachments');
  await page
    .getByLabel('Attach file')
    .setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: Buffer.from('no') });
  await expect(region(page, 'Preview')).toContainText('This image cannot be read');
});

test('a dialog works by keyboard, checks its fields and gives the focus back', async ({ page }) => {
  await page.goto('/orders/1024');
  await button(page, 'Add line').press('Enter');
  await expect(page.getByLabel('Description')).toBeFocused();
  await page.keyboard.type('Dropped');
  await page.keyboard.press('Escape');
  await button(page, 'Discard').press('Enter');
  await expect(button(page, 'Add line')).toBeFocused();
  await expect(page.locator('dialog')).toHaveCount(0);

  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Description')).toHaveValue('');
  await page.keyboard.type('Twine\n');
  await expect(page.getByLabel('Price each')).toBeFocused();
  await expect(page.getByLabel('Price each')).toHaveAccessibleDescription(/Enter an amount/);
  await page.keyboard.type('2,25');
  await page.keyboard.press('Tab');
  await page.keyboard.type('100\n');
  await expect(total(page)).toHaveText('€184.00');
  await expect(button(page, 'Add line')).toBeFocused();

  await button(page, 'Edit Twine').press('Enter');
  await button(page, 'Remove').press('Enter');
  await expect(total(page)).toHaveText('€181.75');
  await expect(heading(page)).toBeFocused();

  await link(page, 'Settings').press('Enter');
  await expect(page.getByRole('heading', { name: 'Settings' })).toBeFocused();
  await expect(page).toHaveTitle('Settings · Depot');
});

test('a failed save loses nothing', async ({ page }) => {
  await page.goto('/orders/1024');
  await outageSwitch(page).click();
  await setQuantity(page, '5');
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('alert')).toContainText('Not saved.');
  await expect(page.getByLabel('Quantity')).toHaveValue('5');
  await outageSwitch(dialog).click();
  await button(page, 'Save').click();
  await expect(total(page)).toHaveText('€189.35');

  // A tab that fails to load leaves the order, and its draft, alone.
  await link(page, 'Notes').click();
  await page.getByLabel('New note').fill('a draft');
  await outageSwitch(page).click();
  await button(page, 'Add note').click();
  await expect(page.getByRole('alert')).toContainText('Not saved.');
  await link(page, 'Attachments').click();
  await expect(button(page, 'Try again')).toBeVisible();
  await outageSwitch(page.getByRole('alert')).click();
  await button(page, 'Try again').click();
  await expect(region(page, 'Preview')).toBeVisible();
  await link(page, 'Notes').click();
  await button(page, 'Add note').click();
  await expect(region(page, 'Notes').getByRole('listitem')).toContainText('a draft');
});

test('the failure switch shows the error page, and retry brings the page back', async ({ page }) => {
  await page.goto('/orders');
  await outageSwitch(page).click();
  await go(page, 'Order 1024', 'Something went wrong');
  await page.reload();
  const alert = page.getByRole('alert');
  await expect(alert).toContainText('OrderViewModel → StoredOrder');
  await button(page, 'Try again').click();
  await expect(button(page, 'Try again')).toBeEnabled();
  await expect(alert).toContainText('simulated outage');

  await outageSwitch(alert).click();
  await button(page, 'Try again').click();
  await expect(heading(page)).toHaveText('Order 1024');
  await page.goBack();
  await expect(rows(page)).toHaveCount(24);
});

test('an address that leads nowhere says so', async ({ page }) => {
  for (const [path, text] of [
    ['/orders/9', 'There is no order 9.'],
    ['/orders/abc/notes', '“abc” is not an order number.'],
    ['/elsewhere', 'There is no page at this address.'],
  ]) {
    await page.goto(path);
    await expect(page.getByRole('main')).toContainText(text);
  }
  await go(page, 'look in the order list', 'Orders');
});

test("a guest's edits stay in memory, and an admin's in the browser", async ({ page }) => {
  const openOrder = async () => {
    await go(page, 'Orders');
    await go(page, 'Order 1024');
  };
  await page.goto('/orders/1024');
  await setQuantity(page, '5');
  await expect(total(page)).toHaveText('€189.35');

  await page.getByRole('link', { name: 'Switch role' }).click();
  await button(page, 'Switch to Guest').click();
  await expect(page.getByRole('banner')).toContainText('Guest');
  await expect(heading(page)).toBeFocused();
  await openOrder();
  await expect(total(page)).toHaveText('€181.75');
  await setQuantity(page, '6');
  await openOrder();
  await expect(total(page)).toHaveText('€196.95');
  await page.reload();
  await expect(total(page)).toHaveText('€181.75');

  await go(page, 'Settings');
  await button(page, 'Switch to Admin').click();
  await expect(page.getByRole('banner')).toContainText('Admin');
  await openOrder();
  await expect(total(page)).toHaveText('€189.35');

  await go(page, 'Settings');
  await button(page, 'Restore sample data').click();
  await button(page, 'Restore').click();
  await expect(page.getByText('Restored.')).toBeVisible();
  await openOrder();
  await expect(total(page)).toHaveText('€181.75');
});

test('the locale and the theme change at once, and are kept', async ({ page }) => {
  await page.goto('/orders/1024');
  await go(page, 'Settings');
  await page.getByLabel('Locale').selectOption('Germany');
  await expect(page.getByRole('main')).toContainText('1.234,56 € on 14.03.2026');
  await page.getByLabel('Theme').selectOption('Dark');
  await page.goBack();
  await expect(total(page)).toHaveText('181,75 €');
  await page.reload();
  await expect(total(page)).toHaveText('181,75 €');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(15, 23, 21)');
});
