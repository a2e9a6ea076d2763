import { memo, useId, useLayoutEffect, useRef, useSyncExternalStore } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { provide, Scope, useInstance, useService } from 'scopewell';
import { describe, expect, test, vi } from 'vitest';
import { app, Loaded, Own, selfLoading, Slow, times, usePromise, Value } from '../support/pages.js';
import { createStage, isProduction, strictModes } from '../support/stage.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// Hydration in time slices, where React makes no check before the commit and a scope cannot commit without children.

// In a production build for a DOM, Vite refuses to import these.
const { PassThrough } = process.getBuiltinModule('node:stream');
const { text } = process.getBuiltinModule('node:stream/consumers');

async function serve(ui) {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const output = new PassThrough();
  const rendering = renderToPipeableStream(ui, { onAllReady: () => rendering.pipe(output) });
  const html = await text(output);
  log.mockRestore();
  warn.mockRestore();
  return html;
}

describe.each(strictModes)('StrictMode %s', (strict) => {
  async function hydrate(pageOf) {
    const html = await serve(pageOf(selfLoading(1)));
    const life = selfLoading();
    const stage = createStage({ strict, hydrate: { html, ui: pageOf(life) } });
    return { ...life, stage, served: [...stage.element.querySelectorAll('p')] };
  }

  test.each(['scope', 'hook', 'promise'])(
    'slow twins (%s) keep the markup and the ids, and share nothing',
    async (kind) => {
      const seen = new Set();
      const ids = [];
      const { stage, served, started } = await hydrate(({ module, Model }) => {
        const useOwn = {
          scope: () => useService(Loaded),
          hook: () => useInstance(Own, [provide(Value, 1)]),
          promise: () => usePromise(useService(Model).promise),
        }[kind];
        function Content({ pane }) {
          const [instance, id] = [useOwn(), useId()];
          useLayoutEffect(() => void (seen.add(instance), (ids[pane] = id)));
          return (
            <p id={id}>
              <Slow />
            </p>
          );
        }
        const Pane = ({ pane }) =>
          kind === 'hook' ? (
            <Content pane={pane} />
          ) : (
            <Scope modules={[module]} values={[provide(Value, 1)]}>
              <Content pane={pane} />
            </Scope>
          );
        return app(
          times(4, (pane) => <Pane key={pane} pane={pane} />),
          [module],
        );
      });
      await vi.waitFor(() => expect(ids).toEqual(served.map(({ id }) => id)), 10_000);
      expect([seen.size, started.length]).toEqual([4, 4]);
      expect(served.every(({ isConnected }) => isConnected && stage.element.isConnected)).toBe(true);
    },
  );

  test.each(['ref', 'callback'])('a new %s in each retry hydrates', async (kind) => {
    const { stage, served, started, mounted } = await hydrate(({ module }) => {
      const Content = () => (useService(Loaded), 'shown');
      function Page() {
        const ref = useRef(null);
        return (
          <p ref={ref}>
            <Scope modules={[module]} values={[provide(Value, kind === 'ref' ? ref : () => ref)]}>
              <Content />
            </Scope>
          </p>
        );
      }
      return app(<Page />);
    });
    const refOf = (value) => (kind === 'ref' ? value : value?.());
    await vi.waitFor(() => expect(refOf(mounted()[0]?.id)?.current).toBe(served[0]), 10_000);
    await stage.shows('shown');
    expect(started.length).toBeLessThanOrEqual(5);
    expect(stage.logged.splice(0)).toEqual(isProduction ? [] : [expect.stringContaining('the value Value')]);
  });

  test('a store with another value on the server is not taken for the cause of a new value', async () => {
    const subscribe = () => () => {};
    const { stage, started, mounted } = await hydrate(({ module }) => {
      const Content = () => (useService(Loaded), 'shown');
      const Row = memo(() => (
        <Scope modules={[module]} values={[provide(Value, Math.random())]}>
          <Content />
        </Scope>
      ));
      function Page() {
        const isBrowser = useSyncExternalStore(
          subscribe,
          () => true,
          () => false,
        );
        return (
          <p hidden={!isBrowser}>
            <Row />
          </p>
        );
      }
      return app(<Page />);
    });
    await vi.waitFor(() => expect(mounted()).toHaveLength(1), 10_000);
    await stage.shows('shown');
    expect(started.length).toBeLessThanOrEqual(5);
    expect(stage.logged.splice(0)).toEqual(isProduction ? [] : [expect.stringContaining('the value Value')]);
  });
});
