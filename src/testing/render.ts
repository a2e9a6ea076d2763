import { render, type Queries, type queries, type RenderOptions, type RenderResult } from '@testing-library/react';
import { createElement, type ReactElement, type ReactNode } from 'react';
import { invalid, scopeOf, type ServiceScope } from '../core/internal.js';
import { ContainerProvider } from '../react/internal.js';
import { onCleanup } from './cleanup.js';
import { checkTestOptions, openTestRoot, SCOPE_OPTIONS, type TestScopeOptions } from './test-scope.js';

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

function isDomNode(container: unknown): container is HTMLElement {
  return typeof container === 'object' && !!container && 'nodeType' in container;
}

function renderIn<Q extends Queries>(
  scope: ServiceScope,
  ui: ReactNode,
  { wrapper, ...options }: RenderOptions<Q>,
): RenderWithServicesResult<Q> {
  function Services({ children }: { children: ReactNode }): ReactElement {
    return createElement(ContainerProvider, { scope }, wrapper ? createElement(wrapper, null, children) : children);
  }
  return { ...render<Q>(ui, { ...options, wrapper: Services }), scope };
}

/**
 * Renders `ui` with Testing Library under a new root scope. `rerender` keeps the scope; `unmount` and
 * Testing Library's cleanup dispose it.
 *
 * @example
 * const { scope } = renderWithServices(<OrderPage />, { modules: [app], overrides: [provide(Api, fakeApi)] });
 */
export function renderWithServices<Q extends Queries = typeof queries>(
  ui: ReactNode,
  options?: RenderWithServicesOptions<Q>,
): RenderWithServicesResult<Q>;
export function renderWithServices<Q extends Queries>(
  ui: ReactNode,
  options: RenderWithServicesOptions<Q> = {},
  ...extra: unknown[]
): RenderWithServicesResult<Q> {
  checkTestOptions('renderWithServices()', options, [...SCOPE_OPTIONS, 'scope', ...RENDER_OPTIONS], extra);
  const { scope, container, name, modules, values, overrides, onError, passThrough, ...rest } = options;
  const scopeOptions = {
    name,
    modules,
    values,
    overrides,
    onError,
    passThrough,
    ...(!isDomNode(container) && { container }),
  };
  const renderOptions = { ...rest, ...(isDomNode(container) && { container }) };

  if (scope) {
    const [surplus] = Object.entries(scopeOptions).find(([, value]) => value !== undefined) ?? [];
    if (surplus) throw invalid(`renderWithServices() got both scope and ${surplus}. Pass that to createTestScope().`);
    return renderIn(scope, ui, renderOptions);
  }

  const root = openTestRoot(scopeOptions);
  try {
    const result = renderIn(scopeOf(root), ui, renderOptions);
    const unmount = (): void => {
      result.unmount();
      root.discard();
    };
    return { ...result, unmount };
  } finally {
    // Not an effect of the rendered tree, which may throw or suspend and so never commit.
    onCleanup(() => root.discard());
  }
}
