import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Suspense } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToPipeableStream, renderToString } from 'react-dom/server';
import {
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  Scope,
  token,
  useInstance,
  useService,
  useViewModel,
  ViewModel,
} from 'scopewell';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { collectUntil, sleep } from '../support/time.js';

// These run beside a DOM, as a server with a DOM shim does, which is the harder case.

const User = token('User');
let consoleError;
beforeEach(() => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  consoleError = vi.spyOn(console, 'error').mockImplementation(() => {});
});
afterEach(() => {
  // Only a test renders one context with two renderers in one process.
  const messages = consoleError.mock.calls.filter(([message]) => !String(message).includes('multiple renderers'));
  consoleError.mockRestore();
  expect(messages).toEqual([]);
});

function stream(ui, onError?) {
  const output = new PassThrough();
  const rendering = renderToPipeableStream(ui, { onError, onAllReady: () => rendering.pipe(output) });
  return text(output);
}

function asyncApp(lifetime) {
  const life = probe();
  const module = defineModule('app', ({ bind }) => void bind(life.Service).toAsync(life.load)[lifetime]());
  const Page = () => <p>{`service ${useService(life.Service).serial}`}</p>;
  const App = () => (
    <Suspense fallback="wait">
      <ContainerProvider modules={[module]}>
        <Scope>
          <Page />
        </Scope>
      </ContainerProvider>
    </Suspense>
  );
  return { ...life, module, Page, App };
}

test('renderToString renders state and mounts nothing, and the root for a request disposes what was built', async () => {
  const { Service, instances } = probe();
  const Greeting = token('Greeting');
  const page = defineModule('page', ({ bind }) => {
    bind(Service).toSelf([User]);
    bind(Greeting).toResultOf(({ id }) => new ViewModel({ name: id }), [Service]);
  });
  const Page = () => useViewModel(Greeting)[0].name;
  const root = createRootScope({ values: [provide(User, 'user 1')] });
  const html = renderToString(
    <ContainerProvider scope={root}>
      <Scope modules={[page]}>
        <Page />
      </Scope>
    </ContainerProvider>,
  );
  expect(html).toBe('user 1');
  await root.dispose();
  expect(instances).toMatchObject([{ mounts: 0, disposals: 1 }]);
});

test.each(['singleton', 'scoped', 'transient'])('two overlapping requests share no async %s', async (lifetime) => {
  const { App, loads, instances } = asyncApp(lifetime);
  const first = stream(<App />);
  await vi.waitFor(() => expect(loads).toHaveLength(1));
  const second = stream(<App />);
  await vi.waitFor(() => expect(loads).toHaveLength(2));
  loads[0].finish();
  expect(await first).toContain('service 1');
  const third = stream(<App />);
  await vi.waitFor(() => expect(loads).toHaveLength(3));
  loads[1].finish();
  loads[2].finish();
  expect(await second).toContain('service 2');
  expect(await third).toContain('service 3');
  expect(instances.map(({ mounts }) => mounts)).toEqual([0, 0, 0]);
});

test('nothing of a request is kept after it, also below a root that all requests share', async () => {
  const Loaded = token('Loaded');
  const module = defineModule('app', ({ bind }) => void bind(Loaded).toAsync(sleep).scoped());
  const shared = createRootScope({ modules: [module] });
  const Page = ({ data }) => (useService(Loaded), useInstance(Loaded), data.length);
  const references = [];
  async function request(provider) {
    const data = ['large'];
    references.push(new WeakRef(data));
    const html = await stream(
      <ContainerProvider {...provider}>
        <Suspense>
          <Scope>
            <Page data={data} />
          </Scope>
        </Suspense>
      </ContainerProvider>,
    );
    expect(html).toContain('1');
  }
  for (let count = 0; count < 10; count++) await request(count % 2 ? { scope: shared } : { modules: [module] });
  // React itself keeps the last one.
  expect(await collectUntil(() => references.slice(0, -1).every((reference) => !reference.deref()))).toBe(true);
  await shared.dispose();
});

test('the scopes of a request below a root that all requests share are disposed once it is collected', async () => {
  const { Service, instances } = probe();
  const shared = createRootScope({
    modules: [defineModule('app', ({ bind }) => void bind(Service).toSelf().scoped())],
  });
  const Page = () => (useService(Service), useInstance(Service), 'shown');
  const request = () =>
    stream(
      <ContainerProvider scope={shared}>
        <Scope>
          <Page />
        </Scope>
      </ContainerProvider>,
    );
  for (let count = 0; count < 5; count++) await request();
  expect(await collectUntil(() => instances.slice(0, 8).every(({ disposals }) => disposals === 1))).toBe(true);
  expect(instances).toHaveLength(10);
});

test('requests that keep coming do not keep the failure of a shared load', async () => {
  const Loaded = token('Loaded');
  const load = vi.fn().mockRejectedValueOnce(new Error('offline')).mockResolvedValue('back');
  const shared = createRootScope({ modules: [defineModule('app', ({ bind }) => void bind(Loaded).toAsync(load))] });
  const Page = () => useService(Loaded);
  const ui = (
    <ContainerProvider scope={shared}>
      <Suspense>
        <Page />
      </Suspense>
    </ContainerProvider>
  );
  await vi.waitFor(async () => expect(await stream(ui, () => {})).toContain('>back<'), 10_000);
  expect(load).toHaveBeenCalledTimes(2);
});

test('identical async transients on a server finish, also two in one component', async () => {
  const { Service, instances } = probe();
  const module = defineModule(
    'app',
    ({ bind }) =>
      void bind(Service)
        .toAsync(() => sleep().then(() => new Service()))
        .transient(),
  );
  const Row = () => <i>{useService(Service) === useService(Service) ? 'same' : 'two'}</i>;
  const html = await stream(
    <ContainerProvider modules={[module]}>
      <Suspense>
        <Row />
        <Row />
        <Row />
      </Suspense>
    </ContainerProvider>,
  );
  expect(html.match(/<i>two<\/i>/g)).toHaveLength(3);
  expect(instances.length).toBeLessThanOrEqual(6);
});

test('a load that fails on the server is reported once and not repeated', async () => {
  const { App, loads } = asyncApp('scoped');
  const onError = vi.fn();
  const html = stream(<App />, onError);
  await vi.waitFor(() => expect(loads).toHaveLength(1));
  loads[0].fail(new Error('offline'));
  expect(await html).toContain('wait');
  expect(onError.mock.calls.map(([error]) => error.code)).toEqual(['CONSTRUCTION']);
  expect(loads).toHaveLength(1);
});

test.each(['scoped', 'transient'])('hydration loads an async %s once and keeps the markup', async (lifetime) => {
  const server = asyncApp(lifetime);
  const html = stream(<server.App />);
  await vi.waitFor(() => server.loads[0].finish());
  const element = document.createElement('div');
  element.innerHTML = await html;
  const paragraph = element.querySelector('p');

  const client = asyncApp(lifetime);
  const onRecoverableError = vi.fn();
  const root = hydrateRoot(element, <client.App />, { onRecoverableError });
  await vi.waitFor(() => client.loads[0].finish());
  await vi.waitFor(() => expect(client.mounted()).toHaveLength(1));
  expect(client.loads).toHaveLength(1);
  expect(element.querySelector('p')).toBe(paragraph);
  expect(onRecoverableError).not.toHaveBeenCalled();
  root.unmount();
});

test('state that onMount sets does not break a boundary that hydrates later', async () => {
  class Cart extends ViewModel {
    constructor() {
      super({ count: 0 });
    }
    onMount() {
      this.setState({ count: 3 });
    }
  }
  const module = defineModule('app', ({ bind }) => void bind(Cart).toSelf());
  const Count = () => <b>{useViewModel(Cart)[0].count}</b>;
  const ui = (
    <ContainerProvider modules={[module]}>
      <Count />
      <Suspense>
        <Count />
      </Suspense>
    </ContainerProvider>
  );
  const element = document.createElement('div');
  element.innerHTML = renderToString(ui);
  const onRecoverableError = vi.fn();
  const root = hydrateRoot(element, ui, { onRecoverableError });
  await vi.waitFor(() => expect(element.textContent).toBe('33'), 10_000);
  root.unmount();
  expect(onRecoverableError).not.toHaveBeenCalled();
});
