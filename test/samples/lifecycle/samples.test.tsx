import { ContainerProvider, defineModule, useService, useViewModel } from 'scopewell';
import { afterEach, expect, test, vi } from 'vitest';
import { probe } from '../../support/probe.js';
import { createStage } from '../../support/stage.js';
import { Clock, OrderPage, renderRequest, RetryBoundary } from './samples.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('the clock ticks once a second under StrictMode, and stops', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const module = defineModule('clock', ({ bind }) => void bind(Clock).toSelf());
  const Face = () => useViewModel(Clock)[0].seconds;
  const stage = createStage({ strict: true, acting: true });
  await stage.render(
    <ContainerProvider modules={[module]}>
      <Face />
    </ContainerProvider>,
  );
  await stage.run(() => vi.advanceTimersByTime(2000));
  expect(stage.text()).toBe('2');
  await stage.unmount();
  expect(vi.getTimerCount()).toBe(0);
});

test('an order that fails to load is shown after a retry', async () => {
  const responses = [new Response('', { status: 503 }), Response.json({ title: 'Order 7' })];
  vi.stubGlobal('fetch', async () => responses.shift());
  const stage = createStage({ strict: true });
  await stage.render(
    <ContainerProvider>
      <RetryBoundary>
        <OrderPage id="7" />
      </RetryBoundary>
    </ContainerProvider>,
  );
  await stage.shows('Try again');
  await stage.run(() => stage.element.querySelector('button').click());
  await stage.shows('Order 7');
});

test("a request's services are disposed after it", async () => {
  const { Service, instances } = probe();
  const Page = () => `service ${useService(Service).serial}`;
  const app = defineModule('app', ({ bind }) => void bind(Service).toSelf());
  // Only a test renders one context with two renderers in one process, which React remarks on.
  vi.stubGlobal('console', { ...console, error() {} });
  expect(await renderRequest(app, <Page />)).toBe('service 1');
  expect(instances).toMatchObject([{ mounts: 0, disposals: 1 }]);
});
