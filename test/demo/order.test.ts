import { factory } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { ActivityLog } from '../../demo/features/activity/activity-log.ts';
import { AttachmentsViewModel } from '../../demo/features/attachments/attachments-view-model.ts';
import { attachmentsModule } from '../../demo/features/attachments/attachments.module.ts';
import { formatsFor, LOCALES } from '../../demo/features/locale/formats.ts';
import { AddressEditor } from '../../demo/features/order/delivery/address-editor.ts';
import { LineEditor } from '../../demo/features/order/lines/line-editor.ts';
import { NoteComposer } from '../../demo/features/order/notes/note-composer.ts';
import { EditedLine } from '../../demo/features/order/order.module.ts';
import { Preferences } from '../../demo/features/settings/preferences.ts';
import { openOrder, setOutage } from './support.ts';

function editLine(scope, line, texts = {}) {
  const editor = scope.get(factory(LineEditor, [EditedLine]))(line);
  for (const [field, text] of Object.entries(texts)) editor.type(field, text);
  return editor;
}

const crate = { description: ' Crate ', quantity: '2', unitCents: '10,5', unitGrams: '300' };

describe('a line editor', () => {
  test('adds one line, however often it is submitted', async () => {
    const { scope, order } = await openOrder(1024);
    const before = order.totals.subtotal;
    const editor = editLine(scope, null, crate);
    expect(await Promise.all([editor.submit(), editor.submit()])).toEqual([true, false]);
    await editor.submit();
    expect(order.state.order.lines.at(-1)).toMatchObject({ description: 'Crate', quantity: 2, unitCents: 1050 });
    expect(order.totals.subtotal).toBe(before + 2100);
  });

  test.each([
    ['description', ['', '  ', 'x'.repeat(81)]],
    ['quantity', ['', '0', '-1', '1.5', '1e2', '1000', 'two']],
    ['unitCents', ['', '-1', '1.234', '1.234,50', '1,23.00', '1,234,50', '100000', 'NaN']],
    ['unitGrams', ['0', '50001']],
  ])('refuses a bad %s, until it is typed again', async (field, texts) => {
    const { scope, order } = await openOrder(1024);
    const before = order.state.order;
    for (const text of texts) {
      const editor = editLine(scope, null, { ...crate, [field]: text });
      expect(await editor.submit(), text).toBe(false);
      expect(Object.keys(editor.state.errors)).toEqual([field]);
      editor.type(field, '1');
      expect(editor.state.errors[field]).toBeUndefined();
    }
    expect(order.state.order).toBe(before);
  });

  test('keeps what was typed when the save fails, and saves it on the next try', async () => {
    const { scope, order } = await openOrder(1024);
    const [line] = order.state.order.lines;
    const editor = editLine(scope, line, { quantity: '77' });
    setOutage(scope, true);
    expect(await editor.submit()).toBe(false);
    expect(editor.state).toMatchObject({ texts: { quantity: '77' }, failure: expect.stringContaining('outage') });
    expect(order.state.order.lines[0]).toEqual(line);

    setOutage(scope, false);
    expect(await editor.submit()).toBe(true);
    expect(order.state.order.lines[0]).toEqual({ ...line, quantity: 77 });
  });

  test('writes the price as the locale of the moment does, and reads it back', async () => {
    const { scope, order } = await openOrder(1024);
    const line = { ...order.state.order.lines[0], unitCents: 123450 };
    expect(editLine(scope, line).state.texts.unitCents).toBe('1234.50');
    scope.get(Preferences).change({ locale: 'de-DE' });
    const editor = editLine(scope, line);
    expect(editor.state.texts.unitCents).toBe('1234,50');
    editor.type('unitCents', '1234,50');
    await editor.submit();
    expect(order.state.order.lines[0]).toEqual(line);
  });

  test.each(Object.keys(LOCALES))('reads numbers as %s prints them', async (locale) => {
    const { scope, order } = await openOrder(1024);
    scope.get(Preferences).change({ locale });
    for (const unitCents of [5, 999_00, 1234_50, 99_999_99]) {
      const printed = formatsFor(locale).money(unitCents);
      for (const typed of [printed, printed.replace('€', '').replace(/\s/g, ' ')]) {
        const unitGrams = (12_500).toLocaleString(locale);
        expect(await editLine(scope, null, { ...crate, unitCents: typed, unitGrams }).submit(), typed).toBe(true);
        expect(order.state.order.lines.at(-1)).toMatchObject({ unitCents, unitGrams: 12_500 });
      }
    }
  });
});

describe('an order', () => {
  test('is not packed without a line', async () => {
    const { scope, order } = await openOrder(1024);
    for (const line of order.state.order.lines) await editLine(scope, line).remove();
    expect(await order.markAs('packed')).toBe(false);
    expect(order.state).toMatchObject({ order: { status: 'open', lines: [] }, failure: 'Add a line first.' });
  });

  test('ships only with a carrier that takes its weight', async () => {
    const { scope, order } = await openOrder(1024);
    const choose = (id) => order.chooseCarrier(order.quotes.find(({ carrier }) => carrier.id === id));
    await order.markAs('packed');
    await choose('ground');
    expect(order.carrierProblem).toBeUndefined();
    await editLine(scope, null, { ...crate, unitGrams: '50000' }).submit();
    expect(order.carrierProblem).toMatch(/^This order is too heavy for /);
    expect(await order.markAs('shipped')).toBe(false);
    expect(order.state.failure).toContain('Choose a carrier');

    await choose('freight');
    expect(await order.markAs('shipped')).toBe(true);
    expect(order.state.order.status).toBe('shipped');
  });

  test("keeps another tab's edit, and refuses a change once that tab has shipped it", async () => {
    const [here, there] = [await openOrder(1017), await openOrder(1017)];
    const count = here.order.state.order.lines.length;
    await editLine(there.scope, null, crate).submit();
    await editLine(here.scope, null, crate).submit();
    expect(here.order.state.order.lines).toHaveLength(count + 2);

    await there.order.markAs('shipped');
    const late = editLine(here.scope, null, crate);
    expect(await late.submit()).toBe(false);
    expect(late.state.failure).toContain('has shipped');
  });

  test("keeps another tab's edit of another field of a line or the address", async () => {
    const [here, there] = [await openOrder(1024), await openOrder(1024)];
    const { lines, address } = here.order.state.order;
    const editAddress = ({ scope }, field, text) => {
      const editor = scope.get(AddressEditor);
      editor.type(field, text);
      return editor.submit();
    };
    await editLine(there.scope, lines[0], { quantity: '9' }).submit();
    await editLine(here.scope, lines[0], { description: 'Knife' }).submit();
    expect(here.order.state.order.lines[0]).toEqual({ ...lines[0], quantity: 9, description: 'Knife' });
    await editAddress(there, 'city', 'There');
    await editAddress(here, 'street', 'Here');
    expect(here.order.state.order.address).toEqual({ ...address, city: 'There', street: 'Here' });
  });

  test('stays packed, however often it is marked so', async () => {
    const { order } = await openOrder(1024);
    await Promise.all([order.markAs('packed'), order.markAs('packed')]);
    expect(order.state.order.status).toBe('packed');
  });

  test('takes the last carrier that was chosen, also during a save', async () => {
    const { order } = await openOrder(1024);
    expect(await Promise.all(order.quotes.map((quote) => order.chooseCarrier(quote)))).toEqual([true, true, true]);
    expect(order.state).toMatchObject({ order: { carrierId: order.quotes.at(-1).carrier.id }, saving: false });
  });

  test('has a draft of its own, and leaving it is no activity', async () => {
    const first = await openOrder(1024);
    const second = await openOrder(1023, first.workspace);
    first.scope.get(NoteComposer).type('text', 'draft');
    expect(second.scope.get(NoteComposer).state.texts.text).toBe('');
    await first.scope.dispose();
    expect(first.workspace.get(ActivityLog).state.entries).toEqual([]);
  });

  test('keeps what is typed into a note while it is being saved', async () => {
    const { scope, order } = await openOrder(1024);
    const composer = scope.get(NoteComposer);
    composer.type('text', 'first');
    const saving = composer.submit();
    composer.type('text', 'second');
    await saving;
    expect([order.state.order.notes[0].text, composer.state.texts.text]).toEqual(['first', 'second']);
    await composer.submit();
    expect(composer.state.texts.text).toBe('');
  });
});

describe('attaching a file', () => {
  const openAttachments = async () => (await openOrder(1001)).scope.createScope({ modules: [attachmentsModule] });

  test.each([
    [0, 'a.bin is empty.'],
    [2_000_001, 'a.bin is larger than 2 MB.'],
  ])('refuses %i bytes', async (size, failure) => {
    const attachments = await (await openAttachments()).getAsync(AttachmentsViewModel);
    await attachments.attach(new File([new Uint8Array(size)], 'a.bin'));
    expect(attachments.state).toMatchObject({ files: [], unsaved: [], failure });
  });

  test('keeps the file when the save fails', async () => {
    const scope = await openAttachments();
    const attachments = await scope.getAsync(AttachmentsViewModel);
    setOutage(scope, true);
    expect(await attachments.attach(new File(['hi'], 'a.txt'))).toBeUndefined();
    setOutage(scope, false);
    const id = await attachments.attach(attachments.state.unsaved[0]);
    expect(attachments.state).toMatchObject({ files: [{ id, name: 'a.txt' }], unsaved: [] });
  });

  test('keeps each file that failed, whatever is picked after it', async () => {
    const scope = await openAttachments();
    const attachments = await scope.getAsync(AttachmentsViewModel);
    setOutage(scope, true);
    for (const name of ['a.txt', 'b.txt']) await attachments.attach(new File(['hi'], name));
    await attachments.attach(new File([], 'empty.txt'));
    expect(attachments.state.unsaved.map(({ name }) => name)).toEqual(['a.txt', 'b.txt']);

    setOutage(scope, false);
    await Promise.all(attachments.state.unsaved.map((file) => attachments.attach(file)));
    expect(attachments.state).toMatchObject({ files: [{ name: 'a.txt' }, { name: 'b.txt' }], unsaved: [] });
  });
});
