import { constant, createRootScope, defineModule, provide, token } from 'scopewell';
import { expect, expectTypeOf, test } from 'vitest';

interface Customer {
  email: string;
}
interface Product {
  price: number;
}
type GetJson = (path: string) => Promise<unknown>;
const GetJson = token<GetJson>('GetJson');

// #region recipe
class Repository<Entity> {
  constructor(
    private readonly getJson: GetJson,
    private readonly collection: string,
  ) {}

  find(id: number): Promise<Entity> {
    return this.getJson(`/${this.collection}/${id}`) as Promise<Entity>;
  }
}

function defineRepository<Entity>(collection: string) {
  const id = token<Repository<Entity>>(`Repository<${collection}>`);
  const module = defineModule(collection, ({ bind }) => {
    bind(id).to(Repository<Entity>, [GetJson, constant(collection)]);
  });
  return [id, module] as const;
}

const [Customers, customers] = defineRepository<Customer>('customers');
const [Products, products] = defineRepository<Product>('products');
// #endregion

test('each entity has a typed token and a repository of its own', async () => {
  const server: Record<string, unknown> = { '/customers/1': { email: 'a@example.com' }, '/products/1': { price: 5 } };
  const values = [provide(GetJson, async (path) => server[path])];
  const root = createRootScope({ modules: [customers, products], values });

  const [customer, product] = [await root.get(Customers).find(1), await root.get(Products).find(1)];
  expect([customer, product]).toEqual([{ email: 'a@example.com' }, { price: 5 }]);
  expectTypeOf(customer).toEqualTypeOf<Customer>();
  expectTypeOf(product).toEqualTypeOf<Product>();
  // @ts-expect-error
  provide(Customers, root.get(Products));
});
