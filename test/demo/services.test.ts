import { choose, factory } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { attachmentsModule, ViewerByFile } from '../../demo/features/attachments/attachments.module.ts';
import { parseCsv } from '../../demo/features/attachments/viewers/csv.ts';
import { Overview } from '../../demo/features/dashboard/overview.ts';
import { OrderListViewModel } from '../../demo/features/order-list/order-list-view-model.ts';
import { orderListModule } from '../../demo/features/order-list/order-list.module.ts';
import { OrderRowViewModel } from '../../demo/features/order-list/order-row-view-model.ts';
import { OrderId, parseOrderId } from '../../demo/features/orders/order-id.ts';
import { Pricing } from '../../demo/features/pricing/pricing.ts';
import { Preferences } from '../../demo/features/settings/preferences.ts';
import { sampleOrders } from '../../demo/features/storage/sample-orders.ts';
import { NotFoundError } from '../../demo/common/errors.ts';
import { memoryStorage, openWorkspace, setOutage } from './support.ts';

function orderOf(type, unitCents, rest = {}) {
  const lines = [{ id: '1', description: 'Item', quantity: 1, unitCents, unitGrams: 1001 }];
  return { ...sampleOrders()[0], customer: { name: 'Customer 01', type }, carrierId: null, lines, ...rest };
}

describe('pricing', () => {
  test.each([
    ['retail', 100_00, 100_00],
    ['trade', 100_05, 90_04],
    ['wholesale', 999_00, 849_15],
    ['wholesale', 1000_00, 800_00],
    ['charity', 100_00, 75_00],
    ['charity', 1000_00, 900_00],
  ])('a %s customer pays, of %i cents, %i', (type, subtotal, total) => {
    expect(openWorkspace().get(Pricing).totalsOf(orderOf(type, subtotal)).total).toBe(total);
  });

  test('shipping goes by the started kilogram, and is absent for a carrier that was removed', () => {
    const pricing = openWorkspace().get(Pricing);
    expect(pricing.totalsOf(orderOf('retail', 100, { carrierId: 'ground' }))).toMatchObject({
      shipping: 580,
      total: 680,
    });
    expect(pricing.totalsOf(orderOf('retail', 100, { carrierId: 'gone' }))).toMatchObject({
      shipping: undefined,
      total: 100,
    });
  });

  test('every sample order that is packed or shipped has a carrier that takes it', () => {
    const pricing = openWorkspace().get(Pricing);
    const unpriced = sampleOrders().filter((order) => pricing.totalsOf(order).shipping === undefined);
    expect(new Set(unpriced.map(({ status }) => status))).toEqual(new Set(['open']));
  });
});

test('the dashboard adds up orders by status and by day', () => {
  const pricing = openWorkspace().get(Pricing);
  const overview = new Overview(
    [
      orderOf('retail', 100, { status: 'open', placedOn: '2026-03-01' }),
      orderOf('retail', 200, { status: 'open', placedOn: '2026-03-01' }),
      orderOf('retail', 400, { status: 'packed', placedOn: '2026-02-27' }),
    ],
    pricing,
  );
  expect([overview.tally('open'), overview.tally()]).toEqual([
    { count: 2, cents: 300 },
    { count: 3, cents: 700 },
  ]);
  expect(overview.days.slice(-3).map(({ cents }) => cents)).toEqual([400, 0, 300]);
  expect(new Overview([], pricing).days).toEqual([]);
});

describe('the order list', () => {
  test.each([
    [{ query: '1007' }, [1007]],
    [{ query: ' CUSTOMER 03 ' }, [1024, 1015, 1006]],
    [{ query: 'customer 03', status: 'packed' }, [1015]],
    [{ query: '.*' }, []],
  ])('matches %o', (filter, ids) => {
    const list = new OrderListViewModel({ orders: sampleOrders().reverse() });
    expect(list.matching(filter).map(({ id }) => id)).toEqual(ids);
  });

  test('rows fail on their own, and a change outlasts its row', async () => {
    const scope = openWorkspace().createScope({ modules: [orderListModule] });
    const createRow = scope.get(factory(OrderRowViewModel, [OrderId])).async;
    const [first, second] = [await createRow(1024), await createRow(1023)];
    setOutage(scope, true);
    await first.toggleFlag();
    expect([first.state.failure, second.state.failure]).toEqual([expect.stringContaining('outage'), undefined]);

    setOutage(scope, false);
    await second.toggleFlag();
    expect([(await createRow(1024)).state.order.flagged, (await createRow(1023)).state.order.flagged]).toEqual([
      false,
      true,
    ]);
  });
});

test.each(['abc', '0', '01024', '1e3', '-1', '1024.0', '9'.repeat(20)])('%s is no order number', (text) => {
  expect(() => parseOrderId(text)).toThrow(NotFoundError);
});

test.each([
  ['image/png', 1_500_000, 'Image viewer'],
  ['text/csv', 100_000, 'Table viewer'],
  ['text/csv', 100_001, 'Large file'],
  ['text/html', 10, 'Text viewer'],
  ['', 10, 'Unknown type'],
])('a file of type "%s" and %i bytes gets: %s', async (type, size, label) => {
  const scope = openWorkspace().createScope({ modules: [attachmentsModule] });
  expect((await scope.getAsync(choose(ViewerByFile, { type, size }))).label).toBe(label);
});

test.each([
  ['', '[]'],
  ['a,b\r\n1,2\r\n', '[["a","b"],["1","2"]]'],
  ['a,\n,b,', '[["a",""],["","b",""]]'],
  ['"a,b","c\nd","e""f"', '[["a,b","c\\nd","e\\"f"]]'],
  ['"open,b', '[["\\"open","b"]]'],
])('CSV %j', (text, rows) => {
  expect(JSON.stringify(parseCsv(text))).toBe(rows);
});

describe('preferences', () => {
  const defaults = { role: 'admin', locale: 'en-GB', theme: 'system', outage: false, devtools: false };

  test.each(['{', 'null', '7', '{"role":"toString","locale":"xx","theme":1,"outage":"yes"}'])(
    '%s gives the defaults',
    (text) => {
      expect(new Preferences(memoryStorage(text)).state).toEqual(defaults);
    },
  );

  test('changes from two tabs are both kept', () => {
    const storage = memoryStorage();
    const [here, there] = [new Preferences(storage), new Preferences(storage)];
    here.change({ theme: 'dark' });
    there.change({ locale: 'de-DE' });
    expect(new Preferences(storage).state).toEqual({ ...defaults, theme: 'dark', locale: 'de-DE' });
  });

  test('work where storage is blocked', () => {
    const refuse = () => {
      throw new DOMException('Blocked', 'SecurityError');
    };
    const preferences = new Preferences({ getItem: refuse, setItem: refuse });
    preferences.change({ theme: 'dark' });
    expect(preferences.state).toEqual({ ...defaults, theme: 'dark' });
    expect(preferences.isStored).toBe(false);
  });
});
