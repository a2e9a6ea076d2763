import * as React from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToPipeableStream } from 'react-dom/server';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { BehaviorSubject } from 'rxjs';
import {
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  Scope,
  token,
  useInstance,
  useScope,
  useService,
  useStoreState,
  useView,
  useViewModel,
  ViewModel,
} from 'scopewell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { reactIsIdle } from '../../support/stage.js';
import { sleep } from '../../support/time.js';

const { Suspense, useEffect, useLayoutEffect } = React;

class Theme extends ViewModel {
  #prefix = '';
  constructor() {
    super({ name: 'light' });
  }
  get label() {
    return this.#prefix + this.state.name;
  }
  darken() {
    this.setState({ name: 'dark' });
  }
}

class RestoredTheme extends Theme {
  onMount() {
    this.darken();
  }
}

const Starter = token('Starter');
const moduleOf = (register) => defineModule('app', ({ bind }) => void register(bind));
const plainTheme = moduleOf((bind) => bind(Theme).toSelf());
const restoredTheme = moduleOf((bind) => bind(Theme).to(RestoredTheme));

function Use({ id }) {
  useService(id);
  return null;
}

function Darken({ useSomeEffect = useEffect }) {
  const theme = useService(Theme);
  useSomeEffect(() => theme.darken(), [theme]);
  return null;
}

const ByState = () => useViewModel(Theme)[0].name;
const ByView = () => useView(useService(Theme)).label;

function AfterStarter() {
  useService(Starter);
  return <ByView />;
}

/**
 * Renders `page(Late)` on a server and hydrates it. In the browser, what is inside `<Late>` hydrates only once
 * all else has settled. Gives the text from the server, the text in the end, and the hydration errors.
 */
async function hydrate(page) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  // Only a test renders one context with two renderers in one process, which React complains of.
  const consoleError = vi.spyOn(console, 'error').mockImplementation(() => {});
  const Paragraph = ({ children }) => <p>{children}</p>;
  const lateFrom = (Inner) => (props) => (
    <Suspense>
      <Inner {...props} />
    </Suspense>
  );

  const output = new PassThrough();
  const rendering = renderToPipeableStream(page(lateFrom(Paragraph)), { onAllReady: () => rendering.pipe(output) });
  const element = document.createElement('div');
  element.innerHTML = await text(output);
  const server = element.textContent;
  const paragraph = element.querySelector('p');

  let arrive;
  const chunk = new Promise((resolve) => (arrive = resolve));
  const errors = [];
  const root = hydrateRoot(element, page(lateFrom(React.lazy(() => chunk))), {
    onRecoverableError: (error) => errors.push(error.message),
  });
  onTestFinished(() => {
    root.unmount();
    consoleError.mockRestore();
  });
  await reactIsIdle();
  arrive({ default: Paragraph });
  await vi.waitFor(() => expect(Object.keys(element.querySelector('p')).join()).toContain('__reactFiber'), {
    interval: 5,
    timeout: 10_000,
  });
  await reactIsIdle();
  return { server, browser: element.textContent, errors, isKept: paragraph === element.querySelector('p') };
}

const lightThenDark = { server: 'light', browser: 'dark', errors: [], isKept: true };
const darkThroughout = { ...lightThenDark, server: 'dark' };

const pageOf = (module, early, late) => (Late) => (
  <ContainerProvider modules={[module]}>
    {early}
    <Late>{late}</Late>
  </ContainerProvider>
);

function GetAndDarken() {
  const scope = useScope();
  useEffect(() => scope.get(Theme).darken(), [scope]);
  return null;
}

class SlowTheme extends Theme {
  async onMount() {
    await Promise.resolve();
    this.darken();
  }
}

const restorer = moduleOf((bind) => {
  bind(Theme).toSelf();
  bind(Starter).toResultOf((theme) => ({ onMount: () => theme.darken() }), [Theme]);
});

describe.each([
  ['useViewModel', ByState],
  ['useView', ByView],
])('a late reader with %s hydrates, and then shows a change made', (_, Reader) => {
  describe.each([
    ['in the shell', React.Fragment],
    ['in an earlier boundary', Suspense],
  ])('%s', (_, Early) => {
    test.each([
      ['by its own onMount', restoredTheme, <Use key="" id={Theme} />],
      ['by an async onMount', moduleOf((bind) => bind(Theme).to(SlowTheme)), <Use key="" id={Theme} />],
      ["by another service's onMount", restorer, <Use key="" id={Starter} />],
      ['by an effect', plainTheme, <Darken key="" />],
      ['by a layout effect', plainTheme, <Darken key="" useSomeEffect={useLayoutEffect} />],
      ['by an effect that builds it', plainTheme, <GetAndDarken key="" />],
    ])('%s', async (_, module, early) => {
      expect(await hydrate(pageOf(module, <Early>{early}</Early>, <Reader />))).toEqual(lightThenDark);
    });
  });
});

test.each([
  ['a Zustand store', () => createStore(() => 'light'), (store) => store.setState('dark'), (view) => view.getState()],
  ['a BehaviorSubject', () => new BehaviorSubject('light'), (store) => store.next('dark'), (view) => view.value],
])('%s that onMount changes hydrates late', async (_, make, darken, read) => {
  const Store = token('Store');
  const module = moduleOf((bind) => {
    bind(Store).toResultOf(make);
    bind(Starter).toResultOf((store) => ({ onMount: () => darken(store) }), [Store]);
  });
  function Reader() {
    const store = useService(Store);
    return [...new Set([useStoreState(store), read(useView(store))])].join();
  }
  expect(await hydrate(pageOf(module, <Use id={Starter} />, <Reader />))).toEqual(lightThenDark);
});

test.each([
  ['constructor', (binder) => binder.toResultOf(() => 'started', [Theme])],
  ['load', (binder) => binder.toAsync(() => sleep(), [Theme])],
])('a late %s that is given a changed store does not make that change the server’s', async (_, build) => {
  const module = moduleOf((bind) => {
    bind(Theme).toSelf();
    build(bind(Starter));
  });
  expect(await hydrate(pageOf(module, <Darken />, <AfterStarter />))).toEqual(lightThenDark);
});

test('a store in a field of a service hydrates late', async () => {
  class Settings {
    theme = new Theme();
    onMount() {
      this.theme.darken();
    }
  }
  const Reader = () => useView(useService(Settings).theme).label;
  const module = moduleOf((bind) => bind(Settings).toSelf());
  expect(await hydrate(pageOf(module, <Use id={Settings} />, <Reader />))).toEqual(lightThenDark);
});

describe.each([
  ['a field', (theme) => ({ theme }), (service) => service.theme],
  ['a field of a field', (theme) => ({ ui: { theme } }), (service) => service.ui.theme],
  ['a list', (theme) => ({ themes: [theme] }), (service) => service.themes[0]],
  ['a map', (theme) => new Map([['main', theme]]), (service) => service.get('main')],
  ['a field of a store', (theme) => Object.assign(new Theme(), { theme }), (service) => service.theme],
])('a store in %s', (_, hold, themeOf) => {
  const Settings = token('Settings');
  const make = () => hold(new Theme());
  const Reader = () => useStoreState(themeOf(useService(Settings))).name;
  function Change() {
    const theme = themeOf(useService(Settings));
    useLayoutEffect(() => theme.darken(), [theme]);
    return null;
  }

  test.each([
    ['the shell', React.Fragment],
    ['an earlier boundary', Suspense],
  ])('hydrates late after an effect in %s has changed it', async (_, Early) => {
    const module = moduleOf((bind) => bind(Settings).toResultOf(make));
    const early = (
      <Early>
        <Change />
      </Early>
    );
    expect(await hydrate(pageOf(module, early, <Reader />))).toEqual(lightThenDark);
  });

  test("of a scope's value hydrates late", async () => {
    const page = (Late) => (
      <ContainerProvider values={[provide(Settings, make())]}>
        <Change />
        <Late>
          <Reader />
        </Late>
      </ContainerProvider>
    );
    expect(await hydrate(page)).toEqual(lightThenDark);
  });

  test('keeps a change that a late constructor has made on the server too', async () => {
    const module = moduleOf((bind) => {
      bind(Settings).toResultOf(make);
      bind(Starter).toResultOf((settings) => themeOf(settings).darken(), [Settings]);
    });
    const Started = () => (useService(Starter), (<Reader />));
    expect(await hydrate(pageOf(module, <Use id={Settings} />, <Started />))).toEqual(darkThroughout);
  });
});

test('the search for stores runs no getter, and ends at a cycle', async () => {
  const get = vi.fn();
  const module = moduleOf((bind) =>
    bind(Starter).toResultOf(() => {
      const service = Object.defineProperty({ theme: new Theme() }, 'costly', { get, enumerable: true });
      return Object.assign(service, { self: service });
    }),
  );
  function Change() {
    const { theme } = useService(Starter);
    useEffect(() => theme.darken(), [theme]);
    return null;
  }
  const Reader = () => useView(useService(Starter).theme).label;
  expect(await hydrate(pageOf(module, <Change />, <Reader />))).toEqual(lightThenDark);
  expect(get).not.toHaveBeenCalled();
});

test("a component's own store hydrates late as a prop", async () => {
  const Reader = ({ theme }) => useView(theme).label;
  function Page({ Late }) {
    return (
      <Late>
        <Reader theme={useInstance(Theme)} />
      </Late>
    );
  }
  const page = (Late) => (
    <ContainerProvider modules={[restoredTheme]}>
      <Page Late={Late} />
    </ContainerProvider>
  );
  expect(await hydrate(page)).toEqual(lightThenDark);
});

test.each([
  ['useInstance', useInstance],
  ['a transient', useService],
])('a store in a field of what %s gives hydrates late as a prop', async (_, useOwn) => {
  const module = moduleOf((bind) =>
    bind(Starter)
      .toResultOf(() => ({ theme: new Theme() }))
      .transient(),
  );
  const Reader = ({ theme }) => useStoreState(theme).name;
  function Page({ Late }) {
    const { theme } = useOwn(Starter);
    useLayoutEffect(() => theme.darken(), [theme]);
    return (
      <Late>
        <Reader theme={theme} />
      </Late>
    );
  }
  const page = (Late) => (
    <ContainerProvider modules={[module]}>
      <Page Late={Late} />
    </ContainerProvider>
  );
  expect(await hydrate(page)).toEqual(lightThenDark);
});

test("a store that is a scope's value hydrates late", async () => {
  const page = (Late) => (
    <ContainerProvider>
      <Scope values={[provide(Theme, new Theme())]}>
        <Darken />
        <Late>
          <ByView />
        </Late>
      </Scope>
    </ContainerProvider>
  );
  expect(await hydrate(page)).toEqual(lightThenDark);
});

test('a store that was built and filled before hydration keeps that state until it has hydrated', async () => {
  function page(Late) {
    const root = createRootScope({ modules: [plainTheme] });
    root.get(Theme).setState({ name: 'sepia' });
    return (
      <ContainerProvider scope={root}>
        <Darken />
        <Late>
          <ByView />
        </Late>
      </ContainerProvider>
    );
  }
  expect(await hydrate(page)).toEqual({ ...lightThenDark, server: 'sepia' });
});

describe('a change that the server has made too is not undone', () => {
  test.each([
    ['its reader', null],
    ['the shell', <Use key="" id={Theme} />],
  ])('by a load, in a store that %s first uses', async (_, early) => {
    const module = moduleOf((bind) => {
      bind(Theme).toSelf();
      bind(Starter).toAsync(
        async (theme) => {
          theme.setState({ name: 'loading' });
          await sleep();
          theme.darken();
        },
        [Theme],
      );
    });
    expect(await hydrate(pageOf(module, early, <AfterStarter />))).toEqual(darkThroughout);
  });

  test.each([
    ['its reader', null],
    ['the shell', <Use key="" id={Theme} />],
  ])('by a constructor, in a store that %s first uses', async (_, early) => {
    const module = moduleOf((bind) => {
      bind(Theme).toSelf();
      bind(Starter).toResultOf((theme) => theme.darken(), [Theme]);
    });
    expect(await hydrate(pageOf(module, early, <AfterStarter />))).toEqual(darkThroughout);
  });

  test('by a promise of the store, which its reader waits for', async () => {
    class LoadingTheme extends Theme {
      ready = sleep().then(() => this.darken());
    }
    function Reader() {
      const theme = useService(Theme);
      if (theme.state.name === 'light') throw theme.ready;
      return <ByView />;
    }
    const module = moduleOf((bind) => bind(Theme).to(LoadingTheme));
    expect(await hydrate(pageOf(module, <Use id={Theme} />, <Reader />))).toEqual(darkThroughout);
  });
});

test("a store's own getServerSnapshot decides", async () => {
  class DeclaredTheme extends RestoredTheme {
    static onServer = { name: 'none' };
    getServerSnapshot() {
      return DeclaredTheme.onServer;
    }
  }
  const module = moduleOf((bind) => bind(Theme).to(DeclaredTheme));
  expect(await hydrate(pageOf(module, <Use id={Theme} />, <ByView />))).toEqual({ ...lightThenDark, server: 'none' });
});
