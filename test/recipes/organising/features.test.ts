import { all, constant, createRootScope, defineModule, token, verify } from 'scopewell';
import { expect, test } from 'vitest';

class Http {
  readonly baseUrl = '/api';
}
class InvoiceList {
  constructor(
    readonly http: Http,
    readonly pageSize: number,
  ) {}
}
class TicketList {
  constructor(readonly http: Http) {}
}

// #region recipe
// The package that the features share.
const MenuItem = token<string>('MenuItem');
const platform = defineModule('platform', ({ bind }) => {
  bind(Http).toSelf();
});

// One package for each feature.
const billing = defineModule('billing', ({ bind, include }, options: { pageSize: number }) => {
  include(platform);
  bind(InvoiceList).toSelf([Http, constant(options.pageSize)]);
  bind(MenuItem).toValue('Invoices');
});
const support = defineModule('support', ({ bind, include }) => {
  include(platform);
  bind(TicketList).toSelf([Http]);
  bind(MenuItem).toValue('Tickets');
});

// The app.
const app = defineModule('app', ({ include }) => {
  include(billing.with({ pageSize: 50 }), support);
});
// #endregion

test('each feature registers itself with its options, and the shared module loads once', () => {
  const root = createRootScope({ modules: [app] });
  expect(root.get(all(MenuItem))).toEqual(['Invoices', 'Tickets']);
  expect(root.get(InvoiceList).pageSize).toBe(50);
  expect(root.get(all(Http))).toHaveLength(1);
  expect(root.get(InvoiceList).http).toBe(root.get(TicketList).http);
  expect(verify({ modules: [app] })).toEqual([]);
});

test('a feature in a scope below reuses the shared module', () => {
  const root = createRootScope({ modules: [platform] });
  expect(root.createScope({ modules: [support] }).get(TicketList).http).toBe(root.get(Http));
});

test('a module with options cannot be listed without them', () => {
  // @ts-expect-error
  expect(() => createRootScope({ modules: [billing] })).toThrow('module.with(options)');
});
