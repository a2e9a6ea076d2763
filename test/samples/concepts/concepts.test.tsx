import { fireEvent, render, screen } from '@testing-library/react';
import type { ReactNode } from 'react';
import {
  abortSignal,
  choose,
  ContainerProvider,
  createRootScope,
  defineModule,
  factory,
  intercept,
  optional,
  provide,
  Scope,
  strategy,
  token,
  useInstance,
  useStoreState,
  verify,
  ViewModel,
} from 'scopewell';
import { expect, test, vi } from 'vitest';

class HttpOrdersApi {
  constructor(readonly baseUrl: string) {}
  async totalOf(id: string) {
    return id.length;
  }
}
class OrderViewModel {
  disposed = false;
  constructor(
    readonly api: OrdersApi,
    readonly id: string,
  ) {}
  dispose() {
    this.disposed = true;
  }
}

// #region ids
interface OrdersApi {
  totalOf(id: string): Promise<number>;
}
const Api = token<OrdersApi>('Api');
const OrderId = token<string>('OrderId');
// #endregion

// #region modules
const http = defineModule('http', ({ bind }, options: { baseUrl: string }) => {
  bind(Api).toResultOf(() => new HttpOrdersApi(options.baseUrl));
});
const app = defineModule('app', ({ include }) => {
  include(http.with({ baseUrl: '/api' }));
});
const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([Api, OrderId]);
});
// #endregion

// #region scopes
function App({ id, children }: { id: string; children: ReactNode }) {
  return (
    <ContainerProvider modules={[app]}>
      <Scope modules={[order]} values={[provide(OrderId, id)]}>
        {children}
      </Scope>
    </ContainerProvider>
  );
}
// #endregion

test('a scope outside React builds a service and disposes it', async () => {
  // #region plain-scopes
  const root = createRootScope({ modules: [app] });
  const page = root.createScope({ modules: [order], values: [provide(OrderId, '7')] });
  const vm = page.get(OrderViewModel);
  await root.dispose(); // disposes page too
  // #endregion
  expect(vm).toMatchObject({ id: '7', api: { baseUrl: '/api' }, disposed: true });
});

test("a service's dependencies come from the scope that owns it", () => {
  const root = createRootScope({ modules: [app, order], values: [provide(OrderId, 'outer')] });
  expect(root.createScope({ values: [provide(OrderId, 'inner')] }).get(OrderViewModel).id).toBe('outer');
});

test('dependencies of several kinds make one request', () => {
  const scope = createRootScope({ modules: [app] });
  // #region dependencies
  const { api, id, signal } = scope.get({ api: Api, id: optional(OrderId), signal: abortSignal() });
  // #endregion
  expect([api, id, signal.aborted]).toEqual([scope.get(Api), undefined, false]);
});

test('a factory builds from its arguments, and releases', () => {
  const scope = createRootScope({ modules: [app, order] });
  // #region factories
  const create = scope.get(factory(OrderViewModel, [OrderId])); // (id: string) => OrderViewModel
  const vm = create('7');
  create.release(vm);
  // #endregion
  expect(vm).toMatchObject({ id: '7', disposed: true });
  expect(create('8').id).toBe('8');
});

test('a strategy gives the first match, nearest scope first', () => {
  // #region strategies
  const Icon = strategy<string, { type: string; size: number }>('Icon');

  const icons = defineModule('icons', ({ bind }) => {
    bind(Icon)
      .toValue('empty.svg')
      .when((file) => file.size === 0);
    bind(Icon).toValue('pdf.svg').when({ type: 'pdf' });
    bind(Icon).toValue('file.svg').otherwise();
  });
  // #endregion
  const root = createRootScope({ modules: [icons] });
  const themed = defineModule('themed', ({ bind }) => void bind(Icon).toValue('red.svg').when({ type: 'pdf' }));
  const child = root.createScope({ modules: [themed] });
  expect(root.get(choose(Icon, { type: 'pdf', size: 0 }))).toBe('empty.svg');
  expect(child.get(choose(Icon, { type: 'pdf', size: 0 }))).toBe('red.svg');
  expect(child.get(choose(Icon, { type: 'zip', size: 1 }))).toBe('file.svg');
});

test('a wrapper in a child scope leaves the root alone', async () => {
  const log = vi.fn();
  // #region wrappers
  const traced = intercept((call) => {
    log(call.method, call.args);
    return call.proceed();
  });
  const tracing = defineModule('tracing', ({ wrap }) => wrap(Api, traced));
  // #endregion
  const root = createRootScope({ modules: [app] });
  await root
    .createScope({ modules: [tracing] })
    .get(Api)
    .totalOf('traced');
  await root.get(Api).totalOf('not traced');
  expect(log.mock.calls).toEqual([['totalOf', ['traced']]]);
});

const Start = token<number>('Start');

class Counter extends ViewModel<{ count: number }> {
  constructor(start: number) {
    super({ count: start });
  }

  increment(): void {
    this.setState(({ count }) => ({ count: count + 1 }));
  }
}

const counters = defineModule('counters', ({ bind }) => {
  bind(Counter).toSelf([Start]).given(Start);
});

function Count({ start }: { start: number }) {
  const counter = useInstance(Counter, [provide(Start, start)]);
  const count = useStoreState(counter, (state) => state.count);
  return <button onClick={() => counter.increment()}>{count}</button>;
}

test('each component has a counter of its own', () => {
  const { container } = render(
    <App id="7">
      <Scope modules={[counters]}>
        <Count start={1} />
        <Count start={5} />
      </Scope>
    </App>,
  );
  fireEvent.click(screen.getByText('1'));
  expect(container.textContent).toBe('25');
  expect(verify({ modules: [counters] })).toEqual([]);
});

test('the tree is sound', () => {
  // #region verify
  const problems = verify({
    modules: [app],
    children: [{ modules: [order], provides: [OrderId] }],
  });
  // #endregion
  expect(problems).toEqual([]);
});
