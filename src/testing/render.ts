import type { Queries, queries, RenderOptions, RenderResult } from '@testing-library/react';
import { createElement, type ReactElement, type ReactNode } from 'react';
import { invalid, scopeOf, type ServiceScope } from '../core/internal.js';
import { ContainerProvider } from '../react/internal.js';
import { checkTestOptions, openTestRoot, SCOPE_OPTIONS, type TestScopeOptions } from './test-scope.js';
import { onCleanup, testingLibrary } from './testing-library.js';

/** What the root scope is made of, and Testing Library's own options. Its `wrapper` goes inside the provider. */
export interface RenderWithServicesOptions<Q extends Queries = typeof queries>
  extends Omit<TestScopeOptions, 'container'>, Omit<RenderOptions<Q>, 'container'> {
  /** An inversify container for the root scope, or an element for Testing Library to render into. */
  readonly container?: TestScopeOptions['container'] | HTMLElement;
  /** A scope from `createTestScope` to use instead of a new one, as when a router needs it first. */
  readonly scope?: ServiceScope | undefined;
}

/** Testing Library's result, with the root scope. */
export type RenderWithServicesResult<Q extends Queries = typeof queries> = RenderResult<Q> & {
  readonly scope: ServiceScope;
};

const RENDER_OPTIONS = [
  'baseElement',
  'hydrate',
  'legacyRoot',
  'onCaughtError',
  'onRecoverableError',
  'onUncaughtError',
  'queries',
  'reactStrictMode',
  'wrapper',
];

/**
 * Renders `ui` with Testing Library under a new root scope. `rerender` keeps the scope; `unmount` and
 * Testing Library's cleanup dispose it.
 *
 * @example
 * const { scope } = renderWithServices(<OrderPage />, { modules: [app], overrides: [provide(Api, fakeApi)] });
 */
export function renderWithServices<Q extends Queries = typeof queries>(
  ui: ReactNode,
  options: RenderWithServicesOptions<Q> = {},
): RenderWithServicesResult<Q> {
  checkTestOptions('renderWithServices()', options, [...SCOPE_OPTIONS, 'scope', ...RENDER_OPTIONS], arguments[2]);
  const { render } = testingLibrary();
  const { scope: given, wrapper, container, name, modules, values, overrides, onError, passThrough, ...rest } = options;
  const scopeOptions: TestScopeOptions = { name, modules, values, overrides, onError, passThrough };
  Object.assign('nodeType' in Object(container) ? rest : scopeOptions, { container });

  function renderIn(scope: ServiceScope): RenderWithServicesResult<Q> {
    const Services = ({ children }: { children: ReactNode }): ReactElement =>
      createElement(ContainerProvider, { scope }, wrapper ? createElement(wrapper, null, children) : children);
    return { ...render<Q>(ui, { ...rest, wrapper: Services }), scope };
  }

  if (given) {
    const [surplus] = Object.entries(scopeOptions).find(([, value]) => value !== undefined) ?? [];
    if (surplus) throw invalid(`renderWithServices() got both scope and ${surplus}. Pass that to createTestScope().`);
    return renderIn(given);
  }

  const root = openTestRoot(scopeOptions);
  try {
    const result = renderIn(scopeOf(root));
    const unmount = (): void => {
      result.unmount();
      root.disposeAndReport();
    };
    return { ...result, unmount };
  } finally {
    // Not an effect of the rendered tree, which may throw or suspend and so never commit.
    onCleanup(() => root.disposeAndReport());
  }
}
