import { invalid, isPlainObject, type ServiceError } from '../../core/internal.js';
import { isDevServer, loadedRouteModules } from './router-internals.js';
import type { RouteModule, RouteModules } from './types.js';

/*
 * Framework mode ignores `export const scope`, and calls such a module's loader without one. The TypeError that
 * follows never passes through our code, so this file looks for the cause and logs it beside that error.
 */

export function isForDataMode({ scope }: RouteModule): boolean {
  return isPlainObject(scope) && ('modules' in scope || 'values' in scope);
}

export function dataModeError(subject: string): ServiceError {
  return invalid(
    `${subject} exports a \`scope\` as a lazy route of data mode does. Framework mode ignores that export, and gives ` +
      'loaders no `scope` argument. Write `const scope = defineRouteScope({ … })`, list `scope.middleware` and ' +
      '`scope.clientMiddleware`, call `scope.of(args)` in loaders, and `export default scope.wrap(Page)`.',
  );
}

const reported = /* @__PURE__ */ new WeakSet<object>();

export function reportDataModeModules(modules: RouteModules): void {
  for (const [id, module] of Object.entries(modules)) {
    if (!module || reported.has(module) || !isForDataMode(module)) continue;
    reported.add(module);
    console.error(`scopewell: ${dataModeError(`The route "${id}"`).message}`);
  }
}

/** A server shows its modules only to a render. Without one, the sign is a `fromParam` that no definition has taken. */
const untaken = /* @__PURE__ */ new WeakSet<object>();
let untakenCount = 0;

/** Long enough for a dev server to evaluate the module that takes the entry. */
const SETTLE_MS = 1000;
let timer: ReturnType<typeof setTimeout> | undefined;

export function noteParam<Param extends object>(param: Param): Param {
  untaken.add(param);
  untakenCount++;
  if (process.env.NODE_ENV !== 'production' && (isDevServer() || loadedRouteModules().root)) {
    // An app that has no root scope yet runs nothing else of ours.
    clearTimeout(timer);
    timer = setTimeout(
      () => (isDevServer() ? reportUntakenParams() : reportDataModeModules(loadedRouteModules())),
      SETTLE_MS,
    );
  }
  return param;
}

export function takeParams(params: readonly object[]): void {
  for (const param of params) if (untaken.delete(param)) untakenCount = Math.max(untakenCount - 1, 0);
}

export function reportUntakenParams(): void {
  if (untakenCount > 0) {
    const { message } = dataModeError('A fromParam() is in no defineRouteScope(), so a route module probably');
    console.error(`scopewell: ${message}`);
  }
  untakenCount = 0;
}
