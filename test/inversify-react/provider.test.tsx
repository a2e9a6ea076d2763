import { render } from '@testing-library/react';
import { Container } from 'inversify';
import { Suspense } from 'react';
import { all, asToken, ContainerProvider, defineModule, provide, Scope, token, useService } from 'scopewell';
import {
  Provider,
  useAllInjections,
  useContainer,
  useInjection,
  useOptionalInjection,
} from 'scopewell/inversify-react';
import { renderWithServices } from 'scopewell/testing';
import { describe, expect, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { inEveryMode } from '../support/stage.js';
import { containerWith, Show } from './support.js';

function nest(containers, children, props = {}) {
  const [outer, ...inner] = containers;
  return (
    <Provider container={outer} {...(!inner.length && props)}>
      {inner.length ? nest(inner, children, props) : children}
    </Provider>
  );
}

function resultOf(containers, hook, props?) {
  const seen = [];
  render(nest(containers, <Show hook={hook} seen={seen} />, props));
  return seen.at(-1);
}

describe.each([
  ['useInjection', useInjection],
  ['useService', useService],
])('%s under nested providers', (_, useGet) => {
  test('the nearest container wins, the rest is looked up, and no container is changed', () => {
    const containers = [containerWith({ a: 1, b: 1, c: 1 }), containerWith({ b: 2, c: 2 }), containerWith({ c: 3 })];
    const useAll = () => [useGet('a'), useGet('b'), useGet('c')];
    expect(resultOf(containers, useAll)).toEqual([1, 2, 3]);
    expect(containers[2].isBound('a')).toBe(false);
  });

  test("an inner service injects an outer one, and singletons are the containers' own", () => {
    const [outer, inner] = [new Container(), new Container()];
    outer
      .bind('api')
      .toDynamicValue(() => ({}))
      .inSingletonScope();
    inner
      .bind('page')
      .toResolvedValue((api) => ({ api }), ['api'])
      .inSingletonScope();
    inner.bind('dynamic').toDynamicValue((context) => context.get('page'));
    const useBoth = () => [useGet('page'), useGet('dynamic')];
    const [page, dynamic] = resultOf([outer, inner], useBoth);
    expect(page.api).toBe(outer.get('api'));
    expect(dynamic).toBe(page);
  });

  test('a later rebind in either container shows in later requests', () => {
    const [outer, inner] = [containerWith({ a: 1, b: 1 }), new Container()];
    const useBoth = () => [useGet('a'), useGet('b')];
    const { container, rerender } = render(nest([outer, inner], <Show key="first" hook={useBoth} />));
    outer.rebind('a').toConstantValue(2);
    rerender(nest([outer, inner], <Show key="second" hook={useBoth} />));
    expect(container).toHaveTextContent('[2,1]');
    inner.bind('b').toConstantValue(3);
    rerender(nest([outer, inner], <Show key="third" hook={useBoth} />));
    expect(container).toHaveTextContent('[2,3]');
  });

  test('an autobind container does not hide a class that an outer one binds', () => {
    class Session {}
    class Helper {}
    const outer = new Container();
    outer.bind(Session).toConstantValue('the session');
    const useBoth = () => [useGet(Session), useGet(Helper)];
    expect(resultOf([outer, new Container({ autobind: true })], useBoth)).toEqual(['the session', expect.any(Helper)]);
  });

  test("an outer activation handler runs once, also when the outer container is the inner one's real parent", () => {
    const outer = new Container();
    outer.onActivation('a', (_, value) => value + 1);
    const useA = () => useGet('a');
    expect(resultOf([outer, containerWith({ a: 1 })], useA)).toBe(2);
    expect(resultOf([outer, (parent) => containerWith({ a: 1 }, { parent })], useA)).toBe(2);
  });
});

test('all the bindings are those of the nearest container that has any; all() takes every level once', () => {
  const outer = containerWith({ a: 1, b: 1 });
  const useAll = () => [useAllInjections('a'), useAllInjections('b'), useService(all(asToken('b')))];
  for (const inner of [containerWith({ b: 2 }), containerWith({ b: 2 }, { parent: outer })]) {
    expect(resultOf([outer, inner], useAll)).toEqual([[1], [2], [1, 2]]);
  }
});

test('standalone hides the providers above', () => {
  const make = vi.fn(() => new Container());
  const useA = () => useOptionalInjection('a', () => 'hidden');
  expect(resultOf([containerWith({ a: 1 }), make], useA, { standalone: true })).toBe('hidden');
  expect(make).toHaveBeenCalledExactlyOnceWith(undefined);
});

test('a container function gets a parent that sees every provider above', () => {
  const make = (parent) => new Container({ parent });
  const container = resultOf([containerWith({ a: 1 }), containerWith({ b: 2 }), make], useContainer);
  expect([container.get('a'), container.get('b')]).toEqual([1, 2]);
});

test("useContainer() is the inner container; a selector's sees the outer one and binds in the inner", () => {
  const [outer, inner] = [containerWith({ a: 1 }), new Container()];
  const useBoth = () => [useContainer(), useContainer((container) => container)];
  const [own, joined] = resultOf([outer, inner], useBoth);
  joined.bind('b').toConstantValue(2);
  expect(own).toBe(inner);
  expect([joined.get('a'), joined.get('b'), inner.get('b'), outer.isBound('b')]).toEqual([1, 2, 2, false]);
});

test("a test's overrides reach old components and what they inject", () => {
  const build = vi.fn();
  const container = new Container();
  container.bind('api').toDynamicValue(build);
  container.bind('page').toResolvedValue((api) => ({ api }), ['api']);
  const useAll = () => [useInjection('page'), useAllInjections('page')];
  const result = renderWithServices(nest([container, new Container()], <Show hook={useAll} />), {
    overrides: [provide(asToken('api'), 'fake')],
  });
  expect(result.container).toHaveTextContent('[{"api":"fake"},[{"api":"fake"}]]');
  expect(build).not.toHaveBeenCalled();
});

test('old components and a nested Provider work under <ContainerProvider container>', () => {
  const container = containerWith({ a: 1 });
  const seen = [];
  const useAll = () => [useContainer(), useInjection('a')];
  render(
    <ContainerProvider container={container}>
      <Show hook={useAll} seen={seen} />
      {nest([new Container()], <Show hook={useAll} seen={seen} />)}
    </ContainerProvider>,
  );
  expect(seen[0][0]).toBe(container);
  expect(seen.map(([, a]) => a)).toEqual([1, 1]);
});

inEveryMode((createStage) => {
  test('an inline container function makes one container for as long as the provider is mounted', async () => {
    const [stage, seen] = [createStage(), []];
    for (const text of ['first', 'second']) {
      const child = (
        <>
          <Show hook={useContainer} seen={seen} />
          {text}
        </>
      );
      await stage.render(nest([() => new Container(), () => new Container()], child));
      await stage.shows(`{}${text}`);
      if (text === 'first') seen.splice(0, seen.length - 1);
    }
    expect(new Set(seen).size).toBe(1);
  });

  test('a Scope under nested providers sees them all, serves old components, and is disposed', async () => {
    const { Service, mounted } = probe();
    const Page = token('Page');
    const page = defineModule('page', ({ bind }) => {
      bind(Page).toResultOf((a, b) => new Service(a + b), [asToken('a'), asToken('b')]);
    });
    const useBoth = () => [useService(Page).id, useInjection(Page) === useService(Page)];
    const stage = createStage();
    const scope = (
      <Scope modules={[page]}>
        <Show hook={useBoth} />
      </Scope>
    );
    await stage.render(nest([containerWith({ a: 1 }), containerWith({ b: 2 })], scope));
    await stage.shows('[3,true]');
    const [service] = mounted();
    await stage.unmount();
    await vi.waitFor(() => expect(service).toMatchObject({ mounted: 0, disposals: 1 }));
  });

  test('an async service loads once, with the Suspense boundary above providers that make containers', async () => {
    const Page = token('Page');
    const load = vi.fn(async () => 'loaded');
    const usePage = () => useInjection(Page);
    const scope = (
      <Scope modules={[defineModule('page', ({ bind }) => void bind(Page).toAsync(load))]}>
        <Show hook={usePage} />
      </Scope>
    );
    const stage = createStage();
    await stage.render(<Suspense>{nest([() => new Container(), () => new Container()], scope)}</Suspense>);
    await stage.shows('"loaded"');
    expect(load).toHaveBeenCalledOnce();
  });
});

test('a misspelt prop is warned of, once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const container = new Container();
  const app = () => <Provider container={container} standalone {...{ standAlone: true, 'data-source': 'app.tsx' }} />;
  render(app()).rerender(app());
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/<Provider> has no option "standAlone".*"standalone"/)]]);
  warn.mockRestore();
});

describe('below a scope that binds a class, the old hooks of an autobind container', () => {
  class User {}
  const session = defineModule('session', ({ bind }) => void bind(User).toValue('Ada'));

  function ask(define) {
    const container = new Container({ autobind: true });
    define(
      container.bind('gateway').toResolvedValue((user) => ({ user }), [User]),
      container,
    );
    const useGateway = () => useInjection('gateway');
    const seen = [];
    const scope = (
      <Scope modules={[session]}>
        <Show hook={useGateway} seen={seen} />
      </Scope>
    );
    render(nest([container], scope));
    return seen.at(-1);
  }

  test("give a transient the scope's instance", () => {
    expect(ask((gateway) => gateway.inTransientScope())).toEqual({ user: 'Ada' });
  });

  test('refuse a singleton that would keep a copy', () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    expect(() => ask((gateway) => gateway.inSingletonScope())).toThrow(expect.objectContaining({ code: 'CAPTIVE' }));
    vi.restoreAllMocks();
  });

  test("give the container's own result if it binds the class too", () => {
    expect(ask((_, container) => container.bind(User).toConstantValue('theirs'))).toEqual({ user: 'theirs' });
  });
});
