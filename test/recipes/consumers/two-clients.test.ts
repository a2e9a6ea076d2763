import { constant, createRootScope, defineModule, token } from 'scopewell';
import { expect, test } from 'vitest';

class HttpClient {
  static count = 0;
  constructor(readonly options: { baseUrl: string; timeout: number }) {
    HttpClient.count++;
  }
}
class InvoiceGateway {
  constructor(readonly http: HttpClient) {}
}
class StockGateway {
  constructor(readonly http: HttpClient) {}
}

// #region recipe
const BillingHttp = token<HttpClient>('BillingHttp');
const WarehouseHttp = token<HttpClient>('WarehouseHttp');

const gateways = defineModule('gateways', ({ bind }) => {
  bind(BillingHttp).to(HttpClient, [constant({ baseUrl: '/billing', timeout: 30_000 })]);
  bind(WarehouseHttp).to(HttpClient, [constant({ baseUrl: '/warehouse', timeout: 2000 })]);
  bind(InvoiceGateway).toSelf([BillingHttp]);
  bind(StockGateway).toSelf([WarehouseHttp]);
});
// #endregion

test('each gateway has its own client, and there is one of each', () => {
  const root = createRootScope({ modules: [gateways] });
  expect(root.get(InvoiceGateway).http.options.baseUrl).toBe('/billing');
  expect(root.get(StockGateway).http.options.baseUrl).toBe('/warehouse');
  expect(root.createScope().get(BillingHttp)).toBe(root.get(InvoiceGateway).http);
  expect(root.createScope().get(WarehouseHttp)).toBe(root.get(StockGateway).http);
  expect(HttpClient.count).toBe(2);
});
