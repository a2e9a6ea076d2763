import { Container, ContainerModule, inject, injectable, postConstruct, preDestroy } from 'inversify';
import { ContainerProvider, createRootScope, defineModule, Scope, useService, verify } from 'scopewell';
import { Provider } from 'scopewell/inversify-react';
import { expect, test, vi } from 'vitest';
import { inEveryMode } from '../support/stage.js';

/** An eager, decorated `Analytics` that needs a `Socket`, which `sockets` binds. Both log their lives. */
function setUp(connect = () => {}) {
  const log = [];
  const starting = (name) => (log.push(`start ${name}`), () => log.push(`stop ${name}`));
  @injectable()
  class Socket {
    @postConstruct() connect() {
      log.push('build socket');
      return connect();
    }
    onStart = () => starting('socket');
    @preDestroy() close() {
      log.push('destroy socket');
    }
  }
  @injectable()
  class Analytics {
    constructor(@inject(Socket) readonly socket) {}
    onStart = () => starting('analytics');
    @preDestroy() flush() {
      log.push('destroy analytics');
    }
  }
  const sockets = new ContainerModule(({ bind }) => void bind(Socket).toSelf().inSingletonScope());
  const analytics = defineModule('analytics', ({ bind }) => void bind(Analytics).toInjectable().eager());
  const container = new Container();
  container.load(sockets);
  return { log, Socket, sockets, analytics, container };
}

inEveryMode((createStage) => {
  async function live(app, log, lastStart) {
    const stage = createStage();
    await stage.render(app);
    await vi.waitFor(() => expect(log).toContain(lastStart));
    await stage.unmount();
  }

  test.each([
    ['at once', () => {}],
    ['later', async () => {}],
  ])(
    "an eager service starts a ContainerModule's that is ready %s, and both stop before @preDestroy",
    async (_, connect) => {
      const { log, sockets, analytics } = setUp(connect);
      await live(<ContainerProvider modules={[sockets, analytics]} />, log, 'start analytics');
      await vi.waitFor(() => expect(log).toContain('destroy socket'));
      expect(log).toEqual([
        'build socket',
        'start socket',
        'start analytics',
        'stop analytics',
        'destroy analytics',
        'stop socket',
        'destroy socket',
      ]);
    },
  );

  test("an eager service builds a container's singleton, which no scope starts or ends", async () => {
    const { log, analytics, container } = setUp();
    const app = (
      <Provider container={container}>
        <Scope modules={[analytics]} />
      </Provider>
    );
    await live(app, log, 'start analytics');
    await vi.waitFor(() => expect(log).toContain('destroy analytics'));
    expect(log).toEqual(['build socket', 'start analytics', 'stop analytics', 'destroy analytics']);
  });

  test("a container's transient starts and stops with the component that asked for it", async () => {
    const { log, Socket, container } = setUp();
    container.rebind(Socket).toSelf();
    const Status = () => (useService(Socket), null);
    const app = (
      <ContainerProvider container={container}>
        <Status />
      </ContainerProvider>
    );
    await live(app, log, 'start socket');
    await vi.waitFor(() => expect(log).toContain('stop socket'));
    expect(log.filter((line) => line.startsWith('st'))).toEqual(['start socket', 'stop socket']);
  });
});

test("verify builds nothing for an eager service, and a container's failure on the way to one goes to onError", async () => {
  const { log, analytics, container } = setUp(() => Promise.reject(new Error('offline')));
  expect([verify({ container, modules: [analytics] }), log]).toEqual([[], []]);
  const onError = vi.fn();
  createRootScope({ container, modules: [analytics], onError });
  await vi.waitFor(() => expect(onError).toHaveBeenCalledOnce());
  expect(onError.mock.calls[0][0]).toMatchObject({ code: 'CONSTRUCTION', path: ['Analytics', 'Socket'] });
});
