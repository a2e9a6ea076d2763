import { factory } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { ActivityLog } from '../../demo/features/activity/activity-log.ts';
import { AttachmentsViewModel } from '../../demo/features/attachments/attachments-view-model.ts';
import { attachmentsModule } from '../../demo/features/attachments/attachments.module.ts';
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
    ['unitCents', ['', '-1', '1.234', '1,234.00', '100000', 'NaN']],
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
    await editor.submit();
    expect(order.state.order.lines[0]).toEqual(line);
  });
});

describe('an order', () => {
  test('is not packed without a line', async () => {
    const { scope, order } = await openOrder(1024);
    for (const line of order.state.order.lines) await editLine(scope, line).remove();
    expect(await order.advance()).toBe(false);
    expect(order.state).toMatchObject({ order: { status: 'open', lines: [] }, failure: 'Add a line first.' });
  });

  test('ships only with a carrier that takes its weight', async () => {
    const { scope, order } = await openOrder(1024);
    const choose = (id) => order.chooseCarrier(order.quotes.find(({ carrier }) => carrier.id === id));
    await order.advance();
    await choose('ground');
    await editLine(scope, null, { ...crate, unitGrams: '50000' }).submit();
    expect(await order.advance()).toBe(false);
    expect(order.state.failure).toContain('Choose a carrier');

    await choose('freight');
    expect(await order.advance()).toBe(true);
    expect(order.state.order.status).toBe('shipped');
  });

  test("keeps another tab's edit, and refuses a change once that tab has shipped it", async () => {
    const [here, there] = [await openOrder(1017), await openOrder(1017)];
    const count = here.order.state.order.lines.length;
    await editLine(there.scope, null, crate).submit();
    await editLine(here.scope, null, crate).submit();
    expect(here.order.state.order.lines).toHaveLength(count + 2);

    await there.order.advance();
    const late = editLine(here.scope, null, crate);
    expect(await late.submit()).toBe(false);
    expect(late.state.failure).toContain('has shipped');
  });

  test('has a draft of its own, and is disposed alone', async () => {
    const first = await openOrder(1024);
    const second = await openOrder(1023, first.workspace);
    first.scope.get(NoteComposer).type('text', 'draft');
    expect(second.scope.get(NoteComposer).state.texts.text).toBe('');
    await first.scope.dispose();
    expect(first.workspace.get(ActivityLog).state.entries.map(({ text }) => text)).toEqual(['Order 1024: closed']);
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
    expect(attachments.state).toMatchObject({ files: [], unsaved: undefined, failure });
  });

  test('keeps the file when the save fails', async () => {
    const scope = await openAttachments();
    const attachments = await scope.getAsync(AttachmentsViewModel);
    setOutage(scope, true);
    expect(await attachments.attach(new File(['hi'], 'a.txt'))).toBeUndefined();
    setOutage(scope, false);
    const id = await attachments.attach(attachments.state.unsaved);
    expect(attachments.state).toMatchObject({ files: [{ id, name: 'a.txt' }], unsaved: undefined });
  });
});
