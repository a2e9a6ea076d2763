import { createElement, Suspense } from 'react';
import { renderToString } from 'react-dom/server';
import {
  ContainerProvider,
  defineModule,
  defineScope,
  provide,
  ServiceError,
  strategy,
  token,
  useService,
  useStoreState,
  useStrategy,
  verify,
} from 'scopewell';
import { toMermaid } from 'scopewell/devtools';
import { verifyRoutes } from 'scopewell/react-router';
import { describe, expect, test } from 'vitest';
import { probe } from '../support/probe.js';
import { inEveryMode } from '../support/stage.js';

const OrderId = token('OrderId');
const Order = token('Order');
const Label = token('Label');

const order = defineModule('order', ({ bind }) => void bind(Order).toResultOf((id) => `order ${id}`, [OrderId]));
const Show = ({ id }) => String(useService(id));
const html = (ui, modules = []) => renderToString(<ContainerProvider modules={modules}>{ui}</ContainerProvider>);

function expectInvalid(action, message) {
  expect(action).toThrow(ServiceError);
  expect(action).toThrow(expect.objectContaining({ code: 'INVALID', message: expect.stringContaining(message) }));
}

inEveryMode((newStage) => {
  test('a value prop opens a new scope when it changes, and a live prop does not', async () => {
    const { Service, instances, mounted } = probe();
    const module = defineModule('page', ({ bind }) => void bind(Service).toSelf([OrderId]));
    const PageScope = defineScope({ modules: [module], values: { id: OrderId }, live: { label: Label } });
    const Page = () => `${useService(Service).id} ${useStoreState(useService(Label))}`;
    const stage = newStage();
    const show = (id, label) =>
      stage.render(
        <ContainerProvider>
          <PageScope id={id} label={label}>
            <Page />
          </PageScope>
        </ContainerProvider>,
      );

    await show('1', 'a');
    const [first] = mounted();
    await show('1', 'b');
    expect(stage.text()).toBe('1 b');
    expect(mounted()).toEqual([first]);

    await show('2', 'b');
    expect(stage.text()).toBe('2 b');
    expect(first.disposals).toBe(1);
    await stage.unmount();
    expect(instances.map(({ disposals }) => disposals)).toEqual([1, 1]);
  });

  test.each(['inside', 'above'])('it loads once with the boundary %s', async (where) => {
    const { Service, loads, load } = probe();
    const module = defineModule('page', ({ bind }) => void bind(Service).toAsync(load, [OrderId]));
    const PageScope = defineScope({ modules: [module], values: { id: OrderId } });
    const Page = () => useService(Service).id;
    const stage = newStage();
    await stage.render(
      <ContainerProvider>
        <Suspense fallback="above">
          <PageScope id="7" fallback={where === 'inside' ? 'inside' : undefined}>
            <Page />
          </PageScope>
        </Suspense>
      </ContainerProvider>,
    );
    await stage.shows(where);
    await stage.run(() => loads[0].finish());
    await stage.shows('7');
    expect(loads).toHaveLength(1);
  });

  test('siblings from one definition share nothing', async () => {
    const { Service, mounted } = probe();
    const RowScope = defineScope({ modules: [defineModule('row', ({ bind }) => void bind(Service).toSelf())] });
    const row = (
      <RowScope>
        <Show id={Service} />
      </RowScope>
    );
    await newStage().render(createElement(ContainerProvider, {}, row, row));
    expect(mounted()).toHaveLength(2);
  });
});

test('its name is the one that .scoped(name) looks for', () => {
  const app = defineModule('app', ({ bind }) => void bind(Order).toResultOf(String, [OrderId]).scoped('order'));
  const Outer = defineScope({ name: 'order', values: { id: OrderId } });
  const Inner = defineScope({ values: { id: OrderId } });
  const ui = (
    <Outer id="outer">
      <Inner id="inner">
        <Show id={Order} />
      </Inner>
    </Outer>
  );
  expect(html(ui, [app])).toBe('outer');
});

test.each([undefined, null, 0, false])('%s is a value like any other', (value) => {
  const OrderScope = defineScope({ values: { id: OrderId } });
  expect(html(createElement(OrderScope, { id: value }, <Show id={OrderId} />))).toBe(String(value));
});

test('a value for a strategy stands for every case', () => {
  const Icon = strategy('Icon');
  const IconScope = defineScope({ values: { icon: Icon } });
  const Picture = () => useStrategy(Icon, 'pdf');
  expect(html(createElement(IconScope, { icon: 'one.svg' }, <Picture />))).toBe('one.svg');
});

test('a prop may have a name that every object inherits', () => {
  const Seeded = defineScope({ modules: [order], values: { id: OrderId }, initial: { constructor: Order } });
  expect(html(createElement(Seeded, { id: 7 }, <Show id={Order} />))).toBe('order 7');
  expectInvalid(() => html(createElement(defineScope({ values: { valueOf: OrderId } }))), '"valueOf"');
});

test('a key, and a hyphenated prop that a build tool adds, are no mistakes', () => {
  const OrderScope = defineScope({ values: { id: OrderId } });
  expect(html(createElement(OrderScope, { id: 7, key: 'a', 'data-source': 'page' }, <Show id={OrderId} />))).toBe('7');
});

describe('bad props', () => {
  const OrderScope = defineScope({ name: 'order', values: { id: OrderId }, live: { label: Label } });

  test.each([
    [{ label: '' }, 'The scope "order" needs the prop "id", which gives it OrderId.'],
    [{ id: 1 }, 'needs the prop "label"'],
    [{ ID: 1, label: '' }, 'The scope "order" has no prop "ID". It takes id, label, fallback, children.'],
    [{ id: 1, label: '', modules: [] }, 'has no prop "modules"'],
    [{ id: 1, label: '', stray: undefined }, 'has no prop "stray"'],
  ])('%j', (props, message) => {
    expectInvalid(() => html(createElement(OrderScope, props)), message);
  });

  test('no provider', () => {
    const ui = <OrderScope id={1} label="" />;
    expect(() => renderToString(ui)).toThrow(expect.objectContaining({ code: 'NO_PROVIDER' }));
  });
});

describe('bad definitions', () => {
  const groups = ['values', 'live', 'initial'];

  test.each(groups.flatMap((group) => ['children', 'fallback', 'key', 'ref'].map((prop) => [prop, group])))(
    'a prop named %s in %s',
    (prop, group) => expectInvalid(() => defineScope({ [group]: { [prop]: OrderId } }), `"${prop}" in "${group}"`),
  );

  test.each(groups)('%s that are not ids by name', (group) => {
    expectInvalid(() => defineScope({ [group]: [provide(OrderId, 1)] }), '{ propName: Id }');
    expectInvalid(() => defineScope({ [group]: null }), '{ propName: Id }');
    expectInvalid(() => defineScope({ [group]: { id: provide(OrderId, 1) } }), `"id" in "${group}" needs a token`);
    expectInvalid(() => defineScope({ [group]: { id: undefined } }), 'circular import');
  });

  test.each([
    ['no options', undefined, 'defineScope() needs'],
    ['a list for options', [order], 'defineScope() needs'],
    ['a module for options', order, 'defineScope() needs'],
    ['an unknown option', { provides: [OrderId] }, 'no option "provides"'],
    ['a name that is no string', { name: 7 }, 'a name'],
    ['one module for the list', { modules: order }, 'an array'],
    ['a module that is undefined', { modules: [undefined] }, 'circular import'],
    ['one child for the list', { children: {} }, 'an array'],
    ['a child that is undefined', { children: [undefined] }, 'circular import'],
    ['a plain component as a child', { children: [Show] }, 'scopes from defineScope()'],
    ['an element as a child', { children: [<Show key="a" />] }, 'scopes from defineScope()'],
    ['one name twice', { values: { id: OrderId }, live: { id: Label } }, 'same name as "id" in "values"'],
    ['one id twice', { values: { a: OrderId, b: OrderId } }, '"b" in "values" has the same id as "a"'],
    ['an id as a value and as initial', { values: { a: Order }, initial: { b: Order } }, '"b" in "initial"'],
    ['a strategy as initial', { initial: { icon: strategy('Icon') } }, '"icon" in "initial"'],
  ])('%s', (_, options, message) => expectInvalid(() => defineScope(options), message));
});

describe('as a description', () => {
  const line = defineModule('line', ({ bind }) => void bind(token('Line')).toResultOf(String, [Order, Label]));
  const LineScope = defineScope({ name: 'line', modules: [line], live: { label: Label } });
  const OrderScope = defineScope({ name: 'order', modules: [order], values: { id: OrderId }, children: [LineScope] });
  const byHand = {
    name: 'order',
    modules: [order],
    provides: [OrderId],
    children: [{ name: 'line', modules: [line], provides: [Label] }],
  };

  test('verify sees its values, its live values and its children', () => {
    expect(verify({ children: [OrderScope] })).toEqual([]);
    expect(verify({ children: [{ children: [LineScope] }] })).toMatchObject([
      { code: 'MISSING', path: ['Line', 'Order'] },
    ]);
  });

  test('an initial value may be left out, so its binding has to be sound without it', () => {
    const Seeded = defineScope({ modules: [order], initial: { order: Order } });
    expect(verify({ children: [Seeded] })).toMatchObject([{ code: 'MISSING', path: ['Order', 'OrderId'] }]);
  });

  test('toMermaid draws what it draws for the same tree written by hand', () => {
    expect(toMermaid({ children: [OrderScope] })).toBe(toMermaid({ children: [byHand] }));
  });

  test("a route's children take it", async () => {
    expect(await verifyRoutes({}, [{ path: '/', scope: { children: [OrderScope] } }])).toEqual([]);
    expect(await verifyRoutes({}, [{ path: '/', scope: { children: [LineScope] } }])).toMatchObject([
      { code: 'MISSING' },
    ]);
  });
});
