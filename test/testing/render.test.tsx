import { act, cleanup, configure, queries, render, screen } from '@testing-library/react';
import { Container } from 'inversify';
import { Suspense, useEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { ContainerProvider, defineModule, provide, Scope, token, useService } from 'scopewell';
import { createTestScope, renderWithServices } from 'scopewell/testing';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { probe } from '../support/probe.js';

const Api = token('Api');
const fake = { id: 'fake' };

function ShowApi() {
  return <p>api:{useService(Api).id}</p>;
}

function setUp() {
  const { Service, ...rest } = probe();
  return { ...rest, real: defineModule('real', ({ bind }) => void bind(Api).toResultOf(() => new Service('real'))) };
}

describe.each([false, true])('reactStrictMode: %s', (reactStrictMode) => {
  beforeAll(() => configure({ reactStrictMode }));
  afterAll(() => configure({ reactStrictMode: false }));

  test('overrides reach nested scopes and nested providers, and nothing real is built', () => {
    const { real, instances } = setUp();
    renderWithServices(
      <Scope modules={[real]}>
        <ShowApi />
        <ContainerProvider modules={[real]}>
          <Scope modules={[real]}>
            <ShowApi />
          </Scope>
        </ContainerProvider>
      </Scope>,
      { modules: [real], overrides: [provide(Api, fake)] },
    );
    expect(screen.getAllByText('api:fake')).toHaveLength(2);
    expect(instances).toEqual([]);
  });

  test('the result has the scope that the components use, and rerender keeps it', async () => {
    const { real, instances } = setUp();
    const { scope, rerender } = renderWithServices(<ShowApi key="first" />, { modules: [real] });
    await act(async () => rerender(<ShowApi key="second" />));
    expect(instances).toEqual([expect.objectContaining({ mounted: 1, disposals: 0 })]);
    expect(scope.get(Api)).toBe(instances[0]);
  });

  test.each(['cleanup', 'unmount', 'cleanup of a plain render'])(
    '%s disposes the scope once, after the effects have cleaned up',
    async (way) => {
      const { real, instances } = setUp();
      const disposalsSeen = [];
      function Page() {
        const api = useService(Api);
        useEffect(() => () => void disposalsSeen.push(api.disposals), [api]);
        return null;
      }
      if (way === 'cleanup of a plain render') {
        render(
          <ContainerProvider scope={createTestScope({ modules: [real] })}>
            <Page />
          </ContainerProvider>,
        );
        await act(async () => {});
        expect(instances[0].disposals).toBe(0);
        cleanup();
        await Promise.resolve();
      } else {
        const { unmount } = renderWithServices(<Page />, { modules: [real] });
        (way === 'unmount' ? unmount : cleanup)();
      }
      expect(instances[0]).toMatchObject({ mounted: 0, disposals: 1 });
      await act(async () => cleanup());
      expect(instances[0].disposals).toBe(1);
      expect(new Set(disposalsSeen)).toEqual(new Set([0]));
    },
  );

  test('cleanup disposes what a render built before it threw', () => {
    const { real, instances } = setUp();
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const silence = (event) => event.preventDefault();
    window.addEventListener('error', silence);
    onTestFinished(() => {
      logged.mockRestore();
      window.removeEventListener('error', silence);
    });
    function Broken() {
      useService(Api);
      return useService(token('Absent'));
    }
    expect(() => renderWithServices(<Broken />, { modules: [real] })).toThrow('No binding for Absent');
    cleanup();
    expect(instances.map(({ disposals }) => disposals)).toEqual([1]);
  });

  test('cleanup disposes the scope of a tree that is still suspended', () => {
    const slow = defineModule('slow', ({ bind }) => void bind(Api).toAsync(probe().load));
    const { scope } = renderWithServices(<ShowApi />, { modules: [slow] });
    expect(scope.disposed).toBe(false);
    cleanup();
    expect(scope.disposed).toBe(true);
  });

  test('an async service is built once and shown', async () => {
    const load = vi.fn(async () => fake);
    renderWithServices(
      <Suspense fallback="loading">
        <Scope modules={[defineModule('slow', ({ bind }) => void bind(Api).toAsync(load))]}>
          <ShowApi />
        </Scope>
      </Suspense>,
    );
    await screen.findByText('api:fake', {}, { timeout: 10_000 });
    expect(load).toHaveBeenCalledOnce();
  });

  test('inside an awaited act(), the scope stays open', async () => {
    const { scope } = await act(async () => renderWithServices(<ShowApi />, { values: [provide(Api, fake)] }));
    expect(scope.disposed).toBe(false);
  });
});

test('a given scope survives unmount, and goes with the cleanup', async () => {
  const scope = createTestScope({ overrides: [provide(Api, fake)] });
  const result = renderWithServices(<ShowApi />, { scope });
  expect(result.scope).toBe(scope);
  expect(document.body.innerHTML).toBe('<div><p>api:fake</p></div>');
  await act(async () => result.unmount());
  expect(scope.disposed).toBe(false);
  await act(async () => cleanup());
  expect(scope.disposed).toBe(true);
});

test('a scope together with options for a new one is INVALID', () => {
  expect(() => renderWithServices(null, { scope: createTestScope(), overrides: [] })).toThrow(
    'renderWithServices() got both scope and overrides. Pass that to createTestScope().',
  );
});

test('container is an inversify container or an element', () => {
  const container = new Container();
  container.bind(Api).toConstantValue({ id: 'from inversify' });
  expect(renderWithServices(<ShowApi />, { container }).container).toHaveTextContent('api:from inversify');

  const element = document.createElement('section');
  renderWithServices(<ShowApi />, { container: element, scope: createTestScope({ container }) });
  expect(element).toHaveTextContent('api:from inversify');

  expect(() => renderWithServices(null, { container: {} })).toThrow('container needs an inversify 8 Container');
});

test("Testing Library's options pass through, and its wrapper sits inside the provider", () => {
  const { getParagraph } = renderWithServices(<ShowApi />, {
    wrapper: ({ children }) => <Scope values={[provide(Api, fake)]}>{children}</Scope>,
    queries: { ...queries, getParagraph: (element) => element.querySelector('p') },
  });
  expect(getParagraph()).toHaveTextContent('api:fake');
});

test('onError gets a failed disposal', () => {
  const onError = vi.fn();
  const { real, instances } = setUp();
  renderWithServices(<ShowApi />, { modules: [real], onError });
  instances[0].dispose = () => {
    throw new Error('still open');
  };
  cleanup();
  expect(onError.mock.calls.map(([error]) => error.errors[0].message)).toEqual(['still open']);
});

test('a list in place of the options is INVALID', () => {
  expect(() => renderWithServices(null, [setUp().real])).toThrow('renderWithServices() needs { modules, … }');
});

test("a misspelt option gets a warning, whether it is ours or Testing Library's", () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  renderWithServices(null, { override: [], wraper: Suspense, reactStrictMode: true, baseElement: document.body });
  expect(warn.mock.calls.map(([text]) => /Did you mean "(\w+)"/.exec(text)?.[1])).toEqual(['overrides', 'wrapper']);
});

test('passThrough reaches the root scope', () => {
  const redirect = new Error('elsewhere');
  const guard = defineModule('guard', ({ bind }) => {
    bind(Api).toResultOf(() => {
      throw redirect;
    });
  });
  const { scope } = renderWithServices(null, { modules: [guard], passThrough: (thrown) => thrown === redirect });
  expect(() => scope.get(Api)).toThrow(expect.toSatisfy((thrown) => thrown === redirect));
});

test('cleanup disposes a test scope although queueMicrotask is faked', async () => {
  vi.useFakeTimers({ toFake: ['queueMicrotask', 'setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const scope = createTestScope();
  cleanup();
  await Promise.resolve();
  expect(scope.disposed).toBe(true);
});

test('a second object of options gets a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  renderWithServices(null, { modules: [] }, { wrapper: Suspense });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('takes one object of options')]]);
});

test("a scope can be made during a render that is not Testing Library's, as in a story's decorator", async () => {
  vi.resetModules();
  const { createTestScope } = await import('scopewell/testing');
  const { provide } = await import('scopewell');
  const logged = vi.spyOn(console, 'error');
  onTestFinished(() => logged.mockRestore());
  function Decorator() {
    const [scope] = useState(() => createTestScope({ overrides: [provide('Api', fake)] }));
    return scope.get('Api').id;
  }
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  const element = document.createElement('div');
  const root = createRoot(element);
  flushSync(() => root.render(<Decorator />));
  expect(element).toHaveTextContent('fake');
  root.unmount();
  expect(logged).not.toHaveBeenCalled();
});
