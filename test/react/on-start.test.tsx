import { Suspense } from 'react';
import { renderToString } from 'react-dom/server';
import { ContainerProvider, defineModule, Scope, token, useInstance, useService } from 'scopewell';
import { expect, test } from 'vitest';
import { Activity, inEveryMode } from '../support/stage.js';
import { gate } from '../support/time.js';

const [Socket, Autosave, Draft] = ['Socket', 'Autosave', 'Draft'].map((name) => token(name));

/** An `Autosave` that needs a `Socket`. Both log their lives, and `members` replace the former's. */
function setUp(members = {}) {
  const log = [];
  const errors = [];
  const draft = gate();
  const logging = (name) => ({
    onStart: () => (log.push(`start ${name}`), () => log.push(`stop ${name}`)),
    onMount: () => (log.push(`mount ${name}`), () => log.push(`unmount ${name}`)),
    dispose: () => log.push(`dispose ${name}`),
  });
  const modules = [
    defineModule('editor', ({ bind }) => {
      bind(Socket).toResultOf(() => logging('socket'));
      bind(Autosave).toResultOf(() => ({ ...logging('autosave'), ...members }), [Socket]);
      bind(Draft).toAsync(() => draft.promise);
    }),
  ];
  return {
    log,
    errors,
    draft,
    /** What happened to one service, without StrictMode's extra mounts. */
    life: (name) =>
      log.filter((line) => line.endsWith(name) && line.startsWith('st')).map((line) => line.split(' ')[0]),
    scope: (children = <Editor />) => <Scope modules={modules}>{children}</Scope>,
    app: (children) => (
      <ContainerProvider onError={(error) => errors.push(error.message)}>
        <Suspense fallback="wait">{children}</Suspense>
      </ContainerProvider>
    ),
  };
}

const Editor = () => (useService(Autosave), 'editor');
const Text = () => useService(Draft);

inEveryMode((createStage, { strict }) => {
  test('onStart runs once before the first onMount, dependencies first, and its cleanup just before disposal', async () => {
    const { log, life, app, scope } = setUp();
    const stage = createStage();
    await stage.render(app(scope()));
    expect(log.slice(0, 4)).toEqual(['start socket', 'mount socket', 'start autosave', 'mount autosave']);
    expect(life('autosave')).toEqual(['start']);
    log.length = 0;
    await stage.render(app(null));
    expect(log.slice(0, 6)).toEqual([
      'unmount autosave',
      'unmount socket',
      'stop autosave',
      'dispose autosave',
      'stop socket',
      'dispose socket',
    ]);
    if (!strict) expect(log).toHaveLength(6);
  });

  test('it is enough by itself, also on a class that a component owns', async () => {
    class Timer {
      static running = 0;
      onStart() {
        Timer.running++;
        return () => Timer.running--;
      }
    }
    const modules = [defineModule('timer', ({ bind }) => bind(Timer).toSelf().transient())];
    const Row = () => (useInstance(Timer), null);
    const stage = createStage();
    await stage.render(<ContainerProvider modules={modules}>{<Row />}</ContainerProvider>);
    expect(Timer.running).toBe(1);
    await stage.render(<ContainerProvider modules={modules} />);
    expect(Timer.running).toBe(0);
  });

  test.runIf(Activity)(
    'it waits for a hidden tab to show, outlasts hiding, and stops when the tab is removed',
    async () => {
      const { log, life, app, scope } = setUp();
      const stage = createStage();
      const tab = (mode) => stage.render(app(<Activity mode={mode}>{scope()}</Activity>));
      await tab('hidden');
      expect(life('autosave')).toEqual([]);
      for (const mode of ['visible', 'hidden', 'visible', 'hidden']) await tab(mode);
      expect([life('autosave'), log.at(-1)]).toEqual([['start'], 'unmount socket']);
      await stage.render(app(null));
      expect(life('autosave')).toEqual(['start', 'stop']);
    },
  );

  test('a fallback does not stop it', async () => {
    const { life, draft, app, scope } = setUp();
    const stage = createStage();
    await stage.render(app(scope([<Editor key="editor" />])));
    await stage.render(app(scope([<Editor key="editor" />, <Text key="text" />])));
    await stage.shows('wait');
    await stage.run(() => draft.resolve('!'));
    await stage.shows('editor!');
    expect(life('autosave')).toEqual(['start']);
  });

  test('what a render built and never committed is not started', async () => {
    const { life, app, scope } = setUp();
    const stage = createStage();
    await stage.render(app(scope([<Editor key="editor" />, <Text key="text" />])));
    await stage.unmount();
    expect([life('socket'), life('autosave')]).toEqual([[], []]);
  });

  const fail = () => {
    throw new Error('broken');
  };
  test.each([
    ['throws', fail],
    ['rejects', async () => fail()],
    ['has a cleanup that throws', () => fail],
    ['has a cleanup that rejects', () => async () => fail()],
  ])('if it %s, onError hears of it once, and the service is still mounted and disposed', async (_, onStart) => {
    const { log, errors, app, scope } = setUp({ onStart });
    const stage = createStage();
    await stage.render(app(scope()));
    await stage.render(app(null));
    expect(errors).toEqual(['broken']);
    expect(log).toEqual(expect.arrayContaining(['mount autosave', 'dispose autosave']));
  });

  test.each(['before', 'after'])('a cleanup that an async one gives %s the disposal runs once', async (when) => {
    const started = gate();
    let stops = 0;
    const { log, app, scope } = setUp({ onStart: () => started.promise });
    const stage = createStage();
    const finish = () => stage.run(() => started.resolve(() => stops++));
    await stage.render(app(scope()));
    expect(log).toContain('mount autosave');
    if (when === 'before') await finish();
    expect(stops).toBe(0);
    await stage.render(app(null));
    await finish();
    expect(stops).toBe(1);
  });
});

test('onStart does not run on a server', () => {
  const { log, app, scope } = setUp();
  expect(renderToString(app(scope()))).toContain('editor');
  expect(log).toEqual([]);
});
