import { Suspense, useLayoutEffect } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import {
  all,
  ContainerProvider,
  deferred,
  defineModule,
  defineScope,
  factory,
  optional,
  provide,
  provideLive,
  Scope,
  strategy,
  token,
  useInstance,
  useScope,
  useService,
  verify,
} from 'scopewell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { probe } from '../../support/probe.js';
import { createStage, inEveryMode } from '../../support/stage.js';
import { gate } from '../../support/time.js';

const OrderId = token('OrderId');
const Order = token('Order');
const Editor = token('Editor');

const moduleOf = (define) => defineModule('test', (binder) => void define(binder));
const unowned = (name) => expect.objectContaining({ code: 'INVALID', message: expect.stringContaining(name) });

/** Each gives a component with the props `id` and `order`. */
const forms = {
  '<Scope>':
    (options) =>
    ({ id, order, ...rest }) => (
      <Scope {...options} values={[provide(OrderId, id)]} initial={[provide(Order, order)]} {...rest} />
    ),
  defineScope: (options) => defineScope({ ...options, values: { id: OrderId }, initial: { order: Order } }),
};

describe.each(Object.entries(forms))('%s', (form, define) => {
  /** An order that loads, and an editor that needs it. */
  function orderPage() {
    const [orders, editors] = [probe(), probe()];
    const module = moduleOf(({ bind }) => {
      bind(Order).toAsync(orders.load, [OrderId]);
      bind(Editor).to(editors.Service, [Order]);
    });
    const OrderScope = define({ modules: [module] });
    const Title = () => useService(Editor).id.id;
    const page = (id, order) => (
      <ContainerProvider>
        <OrderScope id={id} order={order} fallback="loading">
          <Title />
        </OrderScope>
      </ContainerProvider>
    );
    return { orders, editors, page };
  }

  inEveryMode((newStage) => {
    test('it stands in for the load, is no part of the identity, and is neither mounted nor disposed', async () => {
      const { orders, editors, page } = orderPage();
      const stage = newStage();
      await stage.render(page(1, new orders.Service('first')));
      expect(stage.text()).toBe('first');
      const [editor] = editors.mounted();

      await stage.render(page(1, new orders.Service('again')));
      await stage.render(page(1, undefined));
      expect(stage.text()).toBe('first');
      expect(editors.mounted()).toEqual([editor]);

      await stage.render(page(2, new orders.Service('second')));
      expect(stage.text()).toBe('second');
      await stage.unmount();
      expect(orders.loads).toEqual([]);
      expect(orders.instances).toMatchObject(Array(3).fill({ mounts: 0, disposals: 0 }));
      expect(editors.instances).toMatchObject([{ disposals: 1 }, { disposals: 1 }]);
    });

    test('with undefined the scope loads and owns the result, and a value that comes later is not read', async () => {
      const { orders, page } = orderPage();
      const stage = newStage();
      await stage.render(page(1, undefined));
      await stage.shows('loading');
      await stage.render(page(1, { id: 'late' }));
      await stage.run(() => orders.loads[0].finish());
      await stage.shows('1');
      await stage.unmount();
      expect(orders.instances).toMatchObject([{ disposals: 1 }]);
    });

    test('a retry keeps its scope though the value is a new object each time', async () => {
      const { Service, loads, load } = probe();
      const module = moduleOf(({ bind }) => {
        bind(Order).toResultOf(() => 'built');
        bind(Service).toAsync(load, [Order]);
      });
      const OrderScope = define({ modules: [module] });
      const Title = () => useService(Service).id.lines[0];
      const Page = () => (
        <OrderScope id={1} order={{ lines: ['tea'] }}>
          <Title />
        </OrderScope>
      );
      const stage = newStage();
      await stage.render(
        <ContainerProvider>
          <Suspense fallback="loading">
            <Page />
          </Suspense>
        </ContainerProvider>,
      );
      await stage.run(() => loads[0].finish());
      await stage.shows('tea');
      expect(loads).toHaveLength(1);
    });

    test('siblings that differ only in it each show their own, also after suspending', async () => {
      const gates = { a: gate(), b: gate(), c: gate() };
      const module = moduleOf(({ bind }) => {
        bind(Order).toResultOf(() => 'built');
        bind(Editor).toAsync((order) => gates[order].promise.then(() => order), [Order]);
      });
      const OrderScope = define({ modules: [module] });
      const committed = [];
      function Row({ expected }) {
        const order = useService(Editor);
        useLayoutEffect(() => void committed.push([expected, order]));
        return order;
      }
      const Rows = () =>
        ['a', 'b', 'c'].map((order) => (
          <OrderScope key={order} id={1} order={order}>
            <Row expected={order} />
          </OrderScope>
        ));
      const stage = newStage();
      await stage.render(
        <ContainerProvider>
          <Suspense fallback="loading">
            <Rows />
          </Suspense>
        </ContainerProvider>,
      );
      for (const order of 'bca') await stage.run(gates[order].resolve);
      await stage.shows('abc');
      expect(committed.filter(([expected, order]) => expected !== order)).toEqual([]);
    });

    test("a scope does not start from the value of another's abandoned render", async () => {
      const { Service, loads, load } = probe();
      const module = moduleOf(({ bind }) => {
        bind(Order).toResultOf(() => 'built');
        bind(Service).toAsync(load, [Order]);
      });
      const OrderScope = define({ modules: [module] });
      const Title = () => useService(Service).id;
      const page = (order) => (
        <ContainerProvider>
          <Suspense key={order} fallback="loading">
            <OrderScope id={1} order={order}>
              <Title />
            </OrderScope>
          </Suspense>
        </ContainerProvider>
      );
      const stage = newStage();
      await stage.render(page('old'));
      await stage.render(page('new'));
      await stage.run(() => loads.forEach(({ finish }) => finish()));
      await stage.shows('new');
    });
  });

  test('the server and the browser both render from it, and neither loads', async () => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = false;
    // Only a test renders one context with two renderers in one process, which React remarks on.
    const consoleError = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => consoleError.mockRestore());
    const { orders, editors, page } = orderPage();
    const element = document.createElement('div');
    element.innerHTML = renderToString(page(1, { id: 'served' }));
    expect(element.textContent).toBe('served');

    const onRecoverableError = vi.fn();
    const root = hydrateRoot(element, page(1, { id: 'served' }), { onRecoverableError });
    await vi.waitFor(() => expect(editors.mounted()).toHaveLength(1), 10_000);
    root.unmount();
    expect(onRecoverableError).not.toHaveBeenCalled();
    expect(orders.loads).toEqual([]);
  });

  /** Mounts a scope named "order" that starts with `order`, below a root with `above`. */
  async function open({ above = () => {}, own = () => {} }, order, children?) {
    const scopes = {};
    const Grab = ({ name }) => void (scopes[name] = useScope());
    const OrderScope = define({ name: 'order', modules: [moduleOf(own)] });
    const stage = createStage();
    await stage.render(
      <ContainerProvider modules={[moduleOf(above)]}>
        <Grab name="root" />
        <OrderScope id={1} order={order}>
          <Grab name="scope" />
          {children}
        </OrderScope>
      </ContainerProvider>,
    );
    return { ...scopes, stage };
  }
  const bindOrder = ({ bind }) => bind(Order).toResultOf(() => 'built');
  const loadOrder = ({ bind }) => bind(Order).toAsync(async () => 'built');

  test.each([null, 0, false, ''])('%j is a value', async (value) => {
    const { scope } = await open({ own: loadOrder }, value);
    expect(scope.get(Order)).toBe(value);
  });

  test('every kind of dependency gets it at once, also in a scope below', async () => {
    const own = ({ bind }) => {
      loadOrder({ bind });
      bind(Editor).toResultOf(String, [Order]).transient();
    };
    const Private = () => useInstance(Editor);
    const { scope, stage } = await open({ own }, 'given', <Private />);
    const got = scope.createScope().get({
      one: optional(Order),
      every: all(Order),
      later: deferred(Order),
      create: factory(Editor),
    });
    expect([got.one, got.every, got.later(), got.create()]).toEqual(['given', ['given'], 'given', 'given']);
    expect(await scope.getAsync(Order)).toBe('given');
    expect(stage.text()).toBe('given');
  });

  test('what only its build needs is not built', async () => {
    const { Service, instances, loads, load } = probe();
    const own = ({ bind }) => {
      bind(Service).toSelf();
      bind(Editor).toAsync(load);
      bind(Order).toResultOf(() => 'built', [Service, Editor]);
    };
    const Title = () => useService(Order);
    const { scope, stage } = await open({ own }, 'given', <Title />);
    expect([stage.text(), scope.get(Order), instances, loads]).toEqual(['given', 'given', [], []]);
  });

  test('its binding has to be sound all the same, so that a scope without it works too', async () => {
    const own = ({ bind }) => {
      bind(Order).toAsync(async () => 'built', [token('Database')]);
      bind(Editor).toResultOf(String, [Order]);
    };
    const { scope } = await open({ own }, 'given');
    expect(() => scope.get(Editor)).toThrow(expect.objectContaining({ code: 'MISSING' }));
  });

  test('a factory for its id still builds a fresh one', async () => {
    const { scope } = await open({ own: bindOrder }, 'given');
    expect(scope.get(factory(Order))()).toBe('built');
  });

  test('neither onDispose nor a binding that hands it on disposes it', async () => {
    const { Service } = probe();
    const [given, onDispose] = [new Service(), vi.fn()];
    const own = ({ bind }) => {
      bindOrder({ bind }).onDispose(onDispose);
      bind(Editor).toResultOf((order) => order, [Order]);
    };
    const Page = () => void useService(Editor);
    const { scope, stage } = await open({ own }, given, <Page />);
    await stage.unmount();
    expect(scope.disposed).toBe(true);
    expect(given).toMatchObject({ mounts: 0, disposals: 0 });
    expect(onDispose).not.toHaveBeenCalled();
  });

  test('wraps apply to it, from above and from its own scope', async () => {
    const above = ({ wrap }) => wrap(Order, (inner) => `above(${inner})`);
    const own = ({ bind, wrap }) => {
      loadOrder({ bind });
      wrap(Order, (inner) => `own(${inner})`);
    };
    const [seeded, built] = [await open({ above, own }, 'built'), await open({ above, own }, undefined)];
    expect(seeded.scope.get(Order)).toBe(await built.scope.getAsync(Order));
    expect(seeded.scope.get(Order)).toMatch(/^\w+\(\w+\(built\)\)$/);
  });

  test('for an alias it stands in for the target, so the two stay one instance', async () => {
    const own = ({ bind }) => {
      bind(Editor).toAsync(async () => 'built');
      bind(Order).toAlias(Editor);
    };
    const { scope } = await open({ own }, 'given');
    expect([scope.get(Order), scope.get(Editor)]).toEqual(['given', 'given']);
  });

  test('for a .scoped() binding it is for this scope alone', async () => {
    const { root, scope } = await open({ above: (binder) => bindOrder(binder).scoped() }, 'given');
    expect([root, scope, scope.createScope()].map((each) => each.get(Order))).toEqual(['built', 'given', 'built']);
  });

  test('for a .scoped(name) binding it reaches down to the next scope of that name', async () => {
    const { scope } = await open({ above: (binder) => loadOrder(binder).scoped('order') }, 'given');
    expect(scope.createScope().get(Order)).toBe('given');
    expect(await scope.createScope({ name: 'order' }).getAsync(Order)).toBe('built');
  });

  describe.each([
    ['unbound', {}],
    ['a singleton above', { above: bindOrder }],
    ['a singleton above that this scope wraps', { above: bindOrder, own: ({ wrap }) => wrap(Order, String) }],
    ['scoped to another name', { above: (binder) => bindOrder(binder).scoped('root') }],
    ['transient', { own: (binder) => bindOrder(binder).transient() }],
    ['a value', { own: ({ bind }) => bind(Order).toValue('fixed') }],
    ['an alias of a value', { own: ({ bind }) => bind(Order).toAlias(OrderId) }],
    [
      'an alias of a singleton above',
      { above: ({ bind }) => bind(Editor).toResultOf(String), own: ({ bind }) => bind(Order).toAlias(Editor) },
    ],
  ])('an id that is %s', (_, { above = () => {}, own = () => {} }) => {
    const OrderScope = define({ name: 'order', modules: [moduleOf(own)] });
    const modules = [moduleOf(above)];

    test.each(['given', undefined])('is INVALID with the value %s', (order) => {
      const ui = (
        <ContainerProvider modules={modules}>
          <OrderScope id={1} order={order} />
        </ContainerProvider>
      );
      expect(() => renderToString(ui)).toThrow(unowned(form === 'defineScope' ? '"order" (Order)' : 'Order'));
    });

    if (form === 'defineScope') {
      test('is found by verify', () => {
        expect(verify({ modules, children: [OrderScope] })).toEqual([unowned('"order" (Order)')]);
      });
    }
  });
});

test.each([
  ['one entry for the list', provide(Order, 1), 'initial'],
  ['an id for an entry', [Order], 'initial'],
  ['an object', { order: 1 }, 'initial'],
  ['a live entry', [provideLive(Order, 1)], 'Order'],
  ['one id twice', [provide(Order, 1), provide(Order, 2)], 'Order'],
  ['an id that is also in values', [provide(OrderId, 2)], 'OrderId'],
  ['a strategy', [provide(strategy('Icon'), 1)], 'Icon'],
])('<Scope initial> with %s is INVALID', (_, initial, name) => {
  const module = moduleOf(({ bind }) => bind(Order).toResultOf(String));
  const ui = (
    <ContainerProvider>
      <Scope modules={[module]} values={[provide(OrderId, 1)]} initial={initial} />
    </ContainerProvider>
  );
  expect(() => renderToString(ui)).toThrow(unowned(name));
});
