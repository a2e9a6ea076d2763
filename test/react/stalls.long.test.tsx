import { Suspense } from 'react';
import { defineModule, Scope, useInstance, useService } from 'scopewell';
import { expect, onTestFinished, test, vi } from 'vitest';
import { app, Loaded, usePromise } from '../support/pages.js';
import { Activity, hidesInternals, inEveryMode, isProduction } from '../support/stage.js';
import { gate, sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// A promise that is not a load of ours, and that waits for what onMount starts.

class Socket {
  #opened = gate();
  reply = this.#opened.promise;
  onMount() {
    this.#opened.resolve('open');
  }
}

class Chat {
  constructor(socket) {
    this.history = socket.reply;
  }
}

const chat = defineModule('chat', ({ bind }) => {
  bind(Socket).toSelf();
  bind(Chat).toSelf([Socket]);
});

const History = () => usePromise(useService(Chat).history);
const Status = () => (useService(Socket), 'up');
const Waits = ({ promise }) => usePromise(promise);
const inScope = (children, fallback) => (
  <Scope modules={[chat]} fallback={fallback}>
    {children}
  </Scope>
);

inEveryMode((createStage) => {
  /** A stage on which the timers of five seconds run when the test says so. */
  function createPatientStage() {
    const stage = createStage();
    const schedule = setTimeout;
    const timers = [];
    vi.stubGlobal('setTimeout', (action, delay) => (delay === 5000 ? timers.push(action) : schedule(action, delay)));
    onTestFinished(() => void vi.unstubAllGlobals());
    async function warningsLater() {
      await stage.during(() => sleep(20));
      for (const action of timers.splice(0)) action();
      return stage.logged.splice(0);
    }
    return { ...stage, warningsLater };
  }

  const named =
    isProduction || hidesInternals ? [] : [expect.stringMatching(/onMount\(\) of Socket does not.*toAsync/)];

  for (const [name, ui] of Object.entries({
    'below a boundary': app(inScope(<History />)),
    'inside <Scope fallback>': app(inScope(<History />, 'wait')),
    'in a scope that is on screen': app(<History />, [chat]),
  })) {
    test(`development names the service that a promise may wait for, ${name}`, async () => {
      const stage = createPatientStage();
      await stage.render(ui);
      expect(await stage.warningsLater()).toEqual(named);
      expect(await stage.warningsLater()).toEqual([]);
    });
  }

  test('it does so for a private instance in a transition, which shows no fallback', async () => {
    const Own = () => usePromise(useInstance(Socket).reply);
    const stage = createPatientStage();
    await stage.render(app('before', [chat]));
    await stage.transition(app(<Own />, [chat]));
    expect([await stage.warningsLater(), stage.text()]).toEqual([named, 'before']);
  });

  test('it names a running service that a fallback has stopped', async () => {
    const stage = createPatientStage();
    await stage.render(app(inScope([<Status key="status" />])));
    await stage.render(app(inScope([<Status key="status" />, <Waits key="waits" promise={gate().promise} />])));
    await stage.shows('wait');
    expect(await stage.warningsLater()).toEqual(named);
  });

  test('a wait that has ended, or whose page has gone, draws no warning', async () => {
    const [ends, stalls] = [gate(), gate()];
    const page = (key, promise) =>
      app(
        <Suspense key={key}>
          {inScope(
            <>
              <Status />
              <Waits promise={promise} />
            </>,
          )}
        </Suspense>,
      );
    const stage = createPatientStage();
    await stage.render(page(1, stalls.promise));
    await stage.render(page(2, ends.promise));
    await stage.run(() => ends.resolve('!'));
    await stage.shows('up!');
    expect(await stage.warningsLater()).toEqual([]);
  });

  test('nor does a slow load of ours', async () => {
    const slow = defineModule('slow', ({ bind }) => void bind(Loaded).toAsync(() => gate().promise, []));
    const Data = () => useService(Loaded);
    const stage = createPatientStage();
    await stage.render(
      app(
        inScope(
          <>
            <Status />
            <Data />
          </>,
        ),
        [slow],
      ),
    );
    expect(await stage.warningsLater()).toEqual([]);
  });

  test.runIf(Activity)('nor does a hidden tab', async () => {
    const stage = createPatientStage();
    for (const mode of ['visible', 'hidden'])
      await stage.render(app(<Activity mode={mode}>{inScope(<Status />)}</Activity>));
    expect(await stage.warningsLater()).toEqual([]);
  });
});
