import {
  checkList,
  checkModule,
  checkOptions,
  checkValues,
  invalid,
  isObject,
  nameOf,
  NONE,
  warnOfUnknownOptions,
  wrongArgument,
  type Provided,
  type ScopeOptions,
  type ScopeSource,
  type ServiceScope,
  type ValueEntry,
} from '../core/internal.js';
import { StoreValue, type StoreEntry } from '../routing/from-store.js';

/** What a route's scope is made of. */
export interface RouteScopeOptions extends Omit<ScopeOptions, 'values'> {
  /** Entries from `provide` and `fromStore`. */
  readonly values?: readonly (ValueEntry | StoreEntry)[] | undefined;
  /** The scopes inside the page, as descriptions or from `defineScope`. Only `verifyRoutes` reads this. */
  readonly children?: readonly ScopeSource[] | undefined;
}

/** The options, checked and with their defaults. */
export interface CheckedOptions {
  readonly name: string | undefined;
  readonly modules: NonNullable<ScopeOptions['modules']>;
  readonly values: readonly (Provided | StoreValue)[];
  readonly children: readonly ScopeSource[];
}

/** What is read of a match. The router's own type would make a route's type depend on itself. */
export interface Match {
  readonly id: string;
  readonly routeId: string;
  readonly status: string;
  readonly invalid: boolean;
  readonly updatedAt: number;
  readonly error?: unknown;
  loaderData?: unknown;
  readonly isFetching?: false | string;
  readonly abortController?: AbortController;
  readonly context?: { readonly scope?: unknown };
}

/** What is read of the argument of `beforeLoad`. */
export interface BeforeLoadArgs {
  readonly context: { readonly scope: ServiceScope };
  readonly routeId: string;
  readonly abortController: AbortController;
  readonly preload: boolean;
  readonly location: { readonly href: string };
  readonly matches: readonly Match[];
  readonly buildLocation: object;
}

/** What opens each router's scopes. `beforeLoad` is not given the router, but it is given its `buildLocation`. */
export const openers: WeakMap<object, (args: BeforeLoadArgs, options: CheckedOptions) => ServiceScope> =
  /* @__PURE__ */ new WeakMap();

function check(options: RouteScopeOptions): CheckedOptions {
  const where = 'openRouteScope()';
  checkOptions(options, where);
  if ('bindings' in options)
    throw invalid(`${where} was given a module. List it: openRouteScope(ctx, { modules: [it] }).`);
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions(where, options, ['name', 'modules', 'values', 'children']);
  }
  const { name, modules = NONE, values = NONE, children = NONE } = options;
  if (name !== undefined && typeof name !== 'string') throw wrongArgument(where, 'a string as its name', name);
  checkList(modules, 'modules');
  checkList(values, 'values');
  checkList(children, 'children');
  for (const module of modules) checkModule(module, where);
  const live = checkValues(values.filter((value) => !(value instanceof StoreValue))).find(
    (value) => value.live && !value.isCallback,
  );
  if (live) throw invalid(`${where} cannot update provideLive(${nameOf(live.id)}). Give it to a <Scope> in the page.`);
  return { name, modules, values: values as CheckedOptions['values'], children };
}

/**
 * Opens a route's scope, as a child of `ctx.context.scope`. Return the result from `beforeLoad`. It is the same
 * scope for as long as the route, the parent and the values stay the same.
 *
 * @example
 * beforeLoad: (ctx) => openRouteScope(ctx, { modules: [order], values: [provide(OrderId, ctx.params.id)] }),
 * loader: ({ context }) => context.scope.get(OrderViewModel).load(),
 */
export function openRouteScope(
  ctx: Pick<BeforeLoadArgs, 'context' | 'routeId' | 'abortController'>,
  options: RouteScopeOptions = {},
): { scope: ServiceScope } {
  // A route's `context` function gets nearly the same, but the router keeps its result after the scope has ended.
  if (!isObject(ctx) || !('buildLocation' in ctx) || 'deps' in ctx) {
    throw invalid(
      'openRouteScope() needs the whole argument of beforeLoad: beforeLoad: (ctx) => openRouteScope(ctx, { modules }).',
    );
  }
  const args = ctx as BeforeLoadArgs;
  const open = openers.get(args.buildLocation);
  if (!open) {
    throw invalid(
      `The route "${args.routeId}" opens a scope, but nothing would end it. Add connectScopes(router) after createRouter().`,
    );
  }
  return { scope: open(args, check(options)) };
}
