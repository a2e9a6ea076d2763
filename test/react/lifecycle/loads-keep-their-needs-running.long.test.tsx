import { pass } from '../../support/slow-timers.js';
import { Suspense } from 'react';
import { ContainerProvider, defineModule, provide, Scope, token, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { app } from '../../support/pages.js';
import { Activity, inEveryMode, isProduction } from '../../support/stage.js';
import { gate } from '../../support/time.js';

// An `onMount` that is async, and loads that wait for what an `onMount` starts.

const Feed = token('Feed');

async function expectWarning(stage, pattern) {
  expect(await pass(stage, 5)).toEqual(isProduction ? [] : [expect.stringMatching(pattern)]);
}

/** A feed whose load gets an answer only while the socket is open. */
function socketFixture() {
  const events = [];
  const answer = gate();
  class Socket {
    #waiting = [];
    isOpen = false;
    onMount() {
      events.push('open');
      this.isOpen = true;
      this.#waiting.splice(0).forEach((resume) => resume());
      return () => (events.push('close'), (this.isOpen = false));
    }
    async ask() {
      await answer.promise;
      if (!this.isOpen) await new Promise((resume) => this.#waiting.push(resume));
      return 'news';
    }
  }
  return {
    Socket,
    events,
    answer,
    socket: defineModule('socket', ({ bind }) => void bind(Socket).toSelf()),
    feed: defineModule('feed', ({ bind }) => void bind(Feed).toAsync((socket) => socket.ask(), [Socket])),
  };
}

const News = () => useService(Feed);

function asyncMountFixture() {
  const mounts = [];
  class Model {
    async onMount() {
      const mount = { ...gate(), cleanups: 0 };
      mounts.push(mount);
      await mount.promise;
      return () => mount.cleanups++;
    }
  }
  const module = defineModule('page', ({ bind }) => void bind(Model).toSelf());
  const Page = () => (useService(Model), 'page');
  const finish = () => mounts.forEach(({ resolve }) => resolve());
  const running = () => mounts.filter(({ cleanups }) => cleanups !== 1).length;
  return {
    mounts,
    finish,
    running,
    page: (
      <Scope modules={[module]}>
        <Page />
      </Scope>
    ),
  };
}

inEveryMode((createStage, { strict, acting }) => {
  test('the cleanup that an async onMount resolves to runs when its owner goes', async () => {
    const { page, finish, running } = asyncMountFixture();
    const stage = createStage();
    await stage.render(app(page));
    await stage.run(finish);
    expect(running()).toBe(1);
    await stage.render(app(null));
    expect(running()).toBe(0);
  });

  test('it runs at once if the owner has gone before it resolves', async () => {
    const { page, finish, running, mounts } = asyncMountFixture();
    const stage = createStage();
    await stage.render(app(page));
    await stage.render(app(null));
    await stage.run(finish);
    expect(mounts).not.toEqual([]);
    expect(running()).toBe(0);
  });

  test.runIf(Activity)('it runs at once if the owner was hidden meanwhile, and spares the next mount', async () => {
    const { page, finish, running, mounts } = asyncMountFixture();
    const stage = createStage();
    for (const mode of ['visible', 'hidden', 'visible'])
      await stage.render(app(<Activity mode={mode}>{page}</Activity>));
    await stage.run(finish);
    expect([running(), mounts.at(-1).cleanups]).toEqual([1, 0]);
  });

  test('its rejection reaches onError, also after the owner has gone', async () => {
    const { page, mounts } = asyncMountFixture();
    const onError = vi.fn();
    const stage = createStage();
    await stage.render(<ContainerProvider onError={onError}>{page}</ContainerProvider>);
    await stage.render(<ContainerProvider onError={onError} />);
    const error = new Error('offline');
    await stage.run(() => mounts.at(-1).reject(error));
    expect(onError.mock.calls).toEqual([[error]]);
  });

  test('a load inside <Scope fallback> gets the socket that it needs, which then stays open', async () => {
    const { socket, feed, events, answer } = socketFixture();
    const stage = createStage();
    await stage.render(
      app(
        <Scope modules={[socket, feed]} fallback="own">
          <News />
        </Scope>,
      ),
    );
    await stage.run(answer.resolve);
    await stage.shows('news');
    expect(events).toEqual(['open']);
    await stage.render(app(null));
    expect(events).toEqual(['open', 'close']);
  });

  test('a fallback above does not stop a running socket that a load needs', async () => {
    const { Socket, socket, feed, events, answer } = socketFixture();
    const Status = () => (useService(Socket), 'online ');
    const ui = (more) =>
      app(
        <Scope modules={[socket, feed]}>
          <Status />
          {more}
        </Scope>,
      );
    const stage = createStage();
    await stage.render(ui(null));
    events.length = 0;
    await stage.render(ui(<News />));
    await stage.shows('wait');
    expect(events).toEqual([]);
    await stage.run(answer.resolve);
    await stage.shows('online news');
    // React 19's StrictMode runs the effects of what it reveals twice.
    expect(events).toEqual(strict && Activity ? ['close', 'open'] : []);
  });

  test("a scope that has not committed can load through the root's socket", async () => {
    const { socket, feed, answer } = socketFixture();
    const stage = createStage();
    await stage.render(
      app(
        <Scope modules={[feed]}>
          <News />
        </Scope>,
        [socket],
      ),
    );
    await stage.run(answer.resolve);
    await stage.shows('news');
  });

  test.runIf(!strict && !acting)(
    'its own socket does not mount, and development says why the load is stuck',
    async () => {
      const { socket, feed, events, answer } = socketFixture();
      const stage = createStage();
      await stage.render(
        app(
          <Suspense fallback="stuck">
            <Scope modules={[socket, feed]}>
              <News />
            </Scope>
          </Suspense>,
        ),
      );
      await stage.run(answer.resolve);
      await expectWarning(stage, /Feed.*Not mounted: Socket.*fallback/);
      expect([stage.text(), events]).toEqual(['stuck', []]);
    },
  );

  test.runIf(!strict && !acting && !isProduction)(
    'a provider that is stuck is told to put a boundary inside',
    async () => {
      const { socket, feed } = socketFixture();
      const stage = createStage();
      await stage.render(
        <ContainerProvider modules={[socket, feed]}>
          <News />
        </ContainerProvider>,
      );
      await expectWarning(stage, /Socket.*inside the provider/);
    },
  );

  test.runIf(!strict && !acting && !isProduction)(
    'a transition that is stuck asks for a key, which frees it',
    async () => {
      const { socket, feed, answer } = socketFixture();
      const Id = token('Id');
      const page = (id, key) =>
        app(
          <Scope key={key} modules={[socket, feed]} values={[provide(Id, id)]} fallback="wait">
            <News />
            {id}
          </Scope>,
        );
      const stage = createStage();
      await stage.render(page(1));
      await stage.run(answer.resolve);
      await stage.shows('news1');
      await stage.transition(page(2));
      await expectWarning(stage, /Socket.*a key/);
      await stage.transition(page(2, 2));
      await stage.shows('news2');
    },
  );
});
