import { invalid, isPlainObject, type ServiceError } from '../../core/internal.js';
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
