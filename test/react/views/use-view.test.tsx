import { useEffect, useState } from 'react';
import { BehaviorSubject } from 'rxjs';
import {
  ContainerProvider,
  defineModule,
  intercept,
  provide,
  Scope,
  token,
  useFactory,
  useInstance,
  useService,
  useStoreState,
  useView,
  ViewModel,
} from 'scopewell';
import { expect, test, vi } from 'vitest';
import { create } from 'zustand';
import { createStore } from 'zustand/vanilla';
import { Boundary, createStage, inEveryMode } from '../../support/stage.js';
import { Cart, shop } from './cart.js';
import * as fresh from './fresh.compiled.js';

const { Reading, ...buttons } = fresh;

/** Mounts a component that views `store`, and gives the view of each render. */
async function viewsOf(store) {
  const stage = createStage();
  const views = [];
  function Viewer({ of }) {
    views.push(useView(of));
    return null;
  }
  const render = (of = store) => stage.render(<Viewer of={of} />);
  await render();
  return { ...stage, render, views };
}

test('the components of these tests are compiled', () => {
  expect(String(buttons.Method)).toContain('$[0] !== cart');
});

inEveryMode((newStage) => {
  test.each(Object.keys(buttons))('under React Compiler, a view is never stale: %s', async (name) => {
    const stage = newStage();
    const Button = buttons[name];
    await stage.render(
      <ContainerProvider modules={[shop]}>
        <Button />
      </ContainerProvider>,
    );
    expect(stage.text()).toBe('empty');
    await stage.run(() => stage.element.querySelector('button').click());
    expect(stage.text()).toBe('pay');
  });
});

function frozenStore() {
  const inner = new ViewModel({ count: 0 });
  return Object.freeze({
    subscribe: (listener) => inner.subscribe(listener),
    getState: () => inner.state,
    set: (count) => inner.setState({ count }),
  });
}

const stateCount = (view) => view.getState().count;
const setCount = (store) => store.setState({ count: 1 });
const cartCount = (view) => view.count();
const addRow = (cart) => cart.add('a');

test.each([
  ['a Zustand store', () => createStore(() => ({ count: 0 })), stateCount, setCount],
  ['a Zustand hook', () => create(() => ({ count: 0 })), stateCount, setCount],
  ['a BehaviorSubject', () => new BehaviorSubject(0), (view) => view.value, (subject) => subject.next(1)],
  ['a frozen object', frozenStore, stateCount, (store) => store.set(1)],
  ['a frozen view model', () => Object.freeze(new Cart()), cartCount, addRow],
  ['an intercepted view model', () => intercept((call) => call.proceed())(new Cart()), cartCount, addRow],
])('a view follows %s', async (_, make, read, change) => {
  const stage = createStage();
  const store = make();
  await stage.render(<Reading store={store} read={read} />);
  expect(stage.text()).toBe('0');
  await stage.run(() => change(store));
  expect(stage.text()).toBe('1');
});

test('a view and its methods stay the same until the state or the store changes', async () => {
  const cart = new Cart();
  const { views, render, run } = await viewsOf(cart);
  await render();
  await run(() => cart.add('a'));
  await render(new Cart());
  const [first, again, changed, other] = views;
  expect([again === first, again.add === first.add]).toEqual([true, true]);
  expect([changed === first, changed.add === first.add]).toEqual([false, false]);
  expect([changed.total, other.total]).toEqual([5, 0]);
});

test('a view that a handler has kept reads the present, and leaves no subscription behind', async () => {
  const subject = new BehaviorSubject(0);
  const { views, unmount } = await viewsOf(subject);
  await unmount();
  views[0].next(1);
  expect([views[0].value, subject.observed]).toEqual([1, false]);
});

test.each([
  ['an ordinary', (cart) => cart],
  ['a frozen', Object.freeze],
])('a view looks like %s store', async (_, prepare) => {
  const cart = prepare(new Cart());
  const [view] = (await viewsOf(cart)).views;
  expect([view instanceof Cart, view.constructor, 'total' in view, 'nothing' in view]).toEqual([
    true,
    Cart,
    true,
    false,
  ]);
  expect(Object.keys(view)).toEqual(['currency', 'count', 'shortLabel']);
  expect(JSON.stringify(view)).toBe('{"currency":"EUR"}');
  view.only = 'a';
  expect(cart.rows).toEqual(['a']);
});

test('writes go to the store, and a frozen one refuses them', async () => {
  const cart = new Cart();
  const [view] = (await viewsOf(cart)).views;
  view.note = 'gift';
  delete view.currency;
  expect([cart.note, 'currency' in cart]).toEqual(['gift', false]);
  Object.freeze(cart);
  expect(() => (view.note = 'other')).toThrow(TypeError);
});

test('a component or a class that a store holds keeps its identity, and a callable field its members', async () => {
  const Icon = () => null;
  class Tab extends ViewModel {
    Icon = Icon;
    editor = Icon;
    make = Object.assign(() => 'made', { release: () => 'released' });
    get page() {
      return Icon;
    }
  }
  const [view] = (await viewsOf(new Tab({}))).views;
  expect([view.Icon, view.editor, view.page]).toEqual([Icon, Icon, Icon]);
  expect([view.make(), view.make.release()]).toEqual(['made', 'released']);
});

test('a method runs on the store, however it is spelt', async () => {
  class Client extends ViewModel {
    #base = '/api';
    GET(path) {
      return this.#base + path;
    }
  }
  const [{ GET }] = (await viewsOf(new Client({}))).views;
  expect(GET('/orders')).toBe('/api/orders');
});

test('a view that is passed to a method or a setter of a view arrives as its store', async () => {
  const cart = new Cart();
  const { views, run } = await viewsOf(cart);
  await run(() => {
    views[0].only = views[0];
    views[0].add(views[0]);
  });
  expect(cart.rows.map((row) => row === cart)).toEqual([true, true]);
});

test('a view that is passed to useStoreState or useView subscribes to the store once', async () => {
  const stage = createStage();
  const cart = new Cart();
  const subscribe = vi.spyOn(cart, 'subscribe');
  const Child = ({ view }) => `${useStoreState(view).rows.length} ${useView(view).total}`;
  const Parent = () => <Child view={useView(cart)} />;
  await stage.render(<Parent />);
  await stage.run(() => cart.add('a'));
  expect([stage.text(), subscribe.mock.calls.length]).toEqual(['1 5', 3]);
});

test('what is not a store is refused in the name of useView', async () => {
  const stage = createStage();
  let boundary;
  const Viewer = () => useView({ total: 1 }).total;
  await stage.render(
    <Boundary ref={(instance) => void (boundary ??= instance)}>
      <Viewer />
    </Boundary>,
  );
  expect(boundary.state.error).toMatchObject({
    code: 'INVALID',
    message: expect.stringMatching(/^useView\(\) needs a store/),
  });
});

const Owner = token('Owner');
class Badge {
  constructor(owner) {
    this.owner = owner;
  }
  dispose() {}
}
const badges = defineModule('badges', ({ bind }) => void bind(Badge).toSelf([Owner]).scoped());

test('a view that is provided stands for its store, so a change of state rebuilds nothing', async () => {
  const stage = createStage();
  const cart = new Cart();
  const built = new Set();
  function Inner() {
    built.add(useService(Badge));
    return null;
  }
  function Outer() {
    const view = useView(cart);
    built.add(useInstance(Badge, [provide(Owner, view)]));
    return (
      <Scope values={[provide(Owner, view)]}>
        {view.total}
        <Inner />
      </Scope>
    );
  }
  await stage.render(
    <ContainerProvider modules={[badges]}>
      <Outer />
    </ContainerProvider>,
  );
  await stage.run(() => cart.add('a'));
  expect(stage.text()).toBe('5');
  expect([...built].map(({ owner }) => owner === cart)).toEqual([true, true]);
});

test("a view's method that is provided is one function, so a change of state rebuilds nothing", async () => {
  const stage = createStage();
  const cart = new Cart();
  const built = new Set();
  function Form() {
    built.add(useInstance(Badge, [provide(Owner, useView(cart).add)]));
    return null;
  }
  await stage.render(
    <ContainerProvider modules={[badges]}>
      <Form />
    </ContainerProvider>,
  );
  for (const row of 'ab') await stage.run(() => [...built][0].owner(row));
  expect([built.size, cart.rows]).toEqual([1, ['a', 'b']]);
});

test('a factory takes a view as its store: as an argument, and to release', async () => {
  const stage = createStage();
  const dispose = vi.fn();
  const module = defineModule('editors', ({ bind, include }) => {
    include(badges);
    bind(Cart).toSelf().transient().onDispose(dispose);
  });
  let badge;
  function Editor({ cart, create }) {
    const view = useView(cart);
    const createBadge = useFactory(Badge, [Owner]);
    useEffect(() => void (badge = createBadge(view)), [createBadge, view]);
    return <button onClick={() => create.release(view)}>Close</button>;
  }
  function Page() {
    const create = useFactory(Cart);
    const [cart] = useState(() => create());
    return <Editor cart={cart} create={create} />;
  }
  await stage.render(
    <ContainerProvider modules={[module]}>
      <Page />
    </ContainerProvider>,
  );
  await stage.run(() => stage.element.querySelector('button').click());
  expect(dispose).toHaveBeenCalledOnce();
  expect(badge.owner === dispose.mock.calls[0][0]).toBe(true);
});
