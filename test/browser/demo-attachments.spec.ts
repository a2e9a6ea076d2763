import { expect } from '@playwright/test';
import { region, test } from '../demo/browser.ts';

async function attach(page, name, mimeType, buffer) {
  await page.getByLabel('Attach file').setInputFiles({ name, mimeType, buffer });
  await expect(page.getByRole('button', { name: `Download ${name}` })).toBeVisible();
  return region(page, 'Preview');
}

test.beforeEach(({ page }) => page.goto('/orders/1001/attachments'));

test('a table shows as its cells, however a spreadsheet saved it', async ({ page }) => {
  for (const [name, buffer] of [
    ['semicolons.csv', Buffer.from('Größe;Preis\r\nMüsli;3,50 \x80\r\n', 'latin1')],
    ['declared.csv', Buffer.from('\ufeffsep=;\r\nGröße;Preis\r\nMüsli;3,50 €\r\n')],
    ['unicode.csv', Buffer.from('\ufeffGröße\tPreis\r\nMüsli\t3,50 €\r\n', 'utf16le')],
    ['unmarked.csv', Buffer.from('Größe,Preis\nMüsli,"3,50 €"', 'utf16le').swap16()],
  ]) {
    const preview = await attach(page, name, 'application/vnd.ms-excel', buffer);
    await expect(preview.locator('th, td')).toHaveText(['Größe', 'Preis', 'Müsli', '3,50 €']);
  }
});

test('the reader can correct a guess of the encoding or the separator', async ({ page }) => {
  const text = await attach(page, 'price.txt', 'text/plain', Buffer.from([0xd6, 0xe5, 0xed, 0xe0]));
  await expect(text.locator('pre')).toHaveText('Öåíà');
  await text.getByLabel('Encoding').selectOption('windows-1251');
  await expect(text.locator('pre')).toHaveText('Цена');

  const table = await attach(page, 'either.csv', 'text/csv', Buffer.from('a,b;c'));
  await table.getByLabel('Separator').selectOption({ label: 'Commas' });
  await expect(table.locator('th')).toHaveText(['a', 'b;c']);
});

test('what cannot be shown as cells says why', async ({ page }) => {
  for (const [name, content, message] of [
    ['workbook.csv', 'PK\x03\x04\x14\0\0\0\x08\0\x01\x02', 'This file is not text'],
    ['blank.csv', '\r\n\r\n', 'This table has no cells'],
    ['quotes.csv', 'a,b\n"x,1\ny,2', 'The quotation marks on line 2 do not pair up'],
  ]) {
    await expect(await attach(page, name, 'text/csv', Buffer.from(content))).toContainText(message);
  }
});

test('UTF-16 that its first characters do not give away can be chosen', async ({ page }) => {
  const heading = '商品名称'.repeat(5);
  const littleEndian = Buffer.from(`${heading},数量\n胶带,5\n`, 'utf16le');
  await page.goto('/orders/1024/attachments');
  for (const [encoding, buffer] of [
    ['utf-16le', littleEndian],
    ['utf-16be', Buffer.from(littleEndian).swap16()],
  ]) {
    await page.getByLabel('Attach file').setInputFiles({ name: `${encoding}.csv`, mimeType: 'text/csv', buffer });
    await page.getByRole('button', { name: `Download ${encoding}.csv` }).waitFor();
    await page.getByLabel('Encoding').selectOption(encoding);
    await expect(page.getByRole('table').locator('th, td')).toHaveText([heading, '数量', '胶带', '5']);
  }
});
