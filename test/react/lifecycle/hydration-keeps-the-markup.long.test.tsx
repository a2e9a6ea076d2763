import { useEffect, useId, useLayoutEffect, useRef } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { callback, provide, Scope, useInstance, useService } from 'scopewell';
import { describe, expect, test, vi } from 'vitest';
import { app, Loaded, Own, selfLoading, Slow, times, usePromise, Value } from '../../support/pages.js';
import { createStage, strictModes } from '../../support/stage.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// Hydration in time slices, where a scope cannot commit without its children.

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
  async function hydrate(pageOf, milliseconds) {
    const html = await serve(pageOf(selfLoading(1)));
    const life = selfLoading(milliseconds);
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

  test('a scope with an inline callback() hydrates with one load', async () => {
    const GetRef = callback('GetRef');
    const { stage, served, started } = await hydrate(({ module }) => {
      function Content() {
        const getRef = useService(GetRef);
        useService(Loaded);
        useEffect(() => void (getRef().current.title = 'found'), [getRef]);
        return 'shown';
      }
      function Page() {
        const ref = useRef(null);
        return (
          <p ref={ref}>
            <Scope modules={[module]} values={[provide(Value, 1), provide(GetRef, () => ref)]}>
              <Content />
            </Scope>
          </p>
        );
      }
      return app(<Page />);
    });
    await vi.waitFor(() => expect(served[0].title).toBe('found'), 10_000);
    expect([stage.text(), started.length]).toEqual(['shown', 1]);
  });

  test('a scope with a value that is new in each retry is told so', async () => {
    const { stage } = await hydrate(({ module }) => {
      const Content = () => (useService(Loaded), 'shown');
      const Page = () => (
        <Scope modules={[module]} values={[provide(Value, () => {})]}>
          <Content />
        </Scope>
      );
      return app(<Page />);
    }, 1);
    // React reports the error, and renders that boundary in the browser, where the scope can commit first.
    await vi.waitFor(() => expect(stage.logged.join()).toMatch(/cannot finish loading.*value Value/), 20_000);
    await stage.unmount();
    stage.logged.length = 0;
  });
});
