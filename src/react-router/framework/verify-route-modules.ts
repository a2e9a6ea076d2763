import {
  checkList,
  invalid,
  isPlainObject,
  NONE,
  wrongArgument,
  type Problem,
  type RootScopeTree,
} from '../../core/internal.js';
import { problemOf } from '../../routing/verifying.js';
import type { ScopedRouteObject } from '../types.js';
import { verifyRoutes } from '../verify-routes.js';
import { dataModeError, isForDataMode } from './data-mode-modules.js';
import { labelOf, openedBy, scopeIn, type Declared } from './declarations.js';
import { missingLine } from './missing-lines.js';
import type { RouteModule } from './types.js';

/** An entry of an app's `routes.ts`. */
interface RouteEntry {
  readonly file: string;
  readonly path?: string | undefined;
  readonly index?: boolean | undefined;
  readonly children?: readonly RouteEntry[] | undefined;
}

/** What `import.meta.glob` gives in the app's folder: the modules, or functions that load them. */
type Files = Readonly<Record<string, unknown>>;

/** The glob's key for a route's file. `relative()` gives an absolute path, which ends with that key. */
function keyOf(files: Files, file: string): string | undefined {
  const bare = (path: string): string => path.replaceAll('\\', '/').replace(/^\.\//, '');
  const isAbsolute = /^(\w:)?\//.test(bare(file));
  const matches = (key: string): boolean =>
    bare(key) === bare(file) || (isAbsolute && bare(file).endsWith(key.replace(/^(\.\.?\/)+/, '/')));
  return Object.keys(files)
    .filter(matches)
    .sort((a, b) => b.length - a.length)[0];
}

async function load(files: Files, file: string): Promise<RouteModule> {
  const found = files[keyOf(files, file) ?? file];
  if (found) return (typeof found === 'function' ? await found() : found) as RouteModule;
  throw invalid(`verifyRouteModules() was not given "${file}". Match it in an import.meta.glob() in the app's folder.`);
}

/** The export by which each side opens its scopes, and what the root route has to open first. */
const SIDES = [
  { list: 'clientMiddleware', root: 'root', line: 'rootMiddleware' },
  { list: 'middleware', root: 'request', line: 'requestScope' },
] as const;

/** Reads the root route and those below it as the route that `verifyRoutes` takes, and notes the lines that they lack. */
async function survey(
  top: RouteEntry,
  files: Files,
  side: (typeof SIDES)[number],
  problems: Problem[],
): Promise<ScopedRouteObject> {
  const { list, root, line } = side;
  const hasRoot = openedBy((await load(files, top.file))[list]).includes(root);

  async function read({ file, path, index, children }: RouteEntry, above: Declared[]): Promise<ScopedRouteObject> {
    const module = await load(files, file);
    if (isForDataMode(module)) problems.push(problemOf(dataModeError(`"${file}"`)));
    let scope: Declared | undefined;
    try {
      scope = scopeIn(module[list], above, file);
      if (scope && !hasRoot) throw missingLine(`${labelOf(scope)} of "${file}" has no ${root} scope above it.`, line);
    } catch (error) {
      problems.push(problemOf(error));
    }
    const below: ScopedRouteObject[] = [];
    for (const child of children ?? NONE) below.push(await read(child, scope ? [...above, scope] : above));
    return { id: file, path, index, scope, children: below } as ScopedRouteObject;
  }
  return read(top, []);
}

/** The root scope as `verify` takes it. */
interface FrameworkRootTree extends RootScopeTree {
  /** The scope that `requestScope` makes, if it differs from the one that `defineRootScope` makes. */
  readonly request?: RootScopeTree | undefined;
}

/**
 * `verifyRoutes` for React Router's framework mode. `routes` is what `routes.ts` exports, and `files` are the route
 * modules, with the root's, by their paths from the app's folder. It runs no loader and builds no service.
 *
 * @example
 * await verifyRouteModules({ modules: [app] }, routes, import.meta.glob(['./root.tsx', './routes/*.tsx']));
 */
export async function verifyRouteModules(
  tree: FrameworkRootTree,
  routes: readonly RouteEntry[] | Promise<readonly RouteEntry[]>,
  files: Files,
): Promise<Problem[]> {
  if (!isPlainObject(tree))
    throw wrongArgument('The first argument of verifyRouteModules()', '{ modules, provides, request }', tree);
  const children = await routes;
  checkList(children, 'routes');
  if (!isPlainObject(files))
    throw wrongArgument('The third argument of verifyRouteModules()', 'an import.meta.glob()', files);
  const file = Object.keys(files).find((path) => /^(\.\/)?root\.[cm]?[jt]sx?$/.test(path)) ?? 'root.tsx';
  // The Vite plugin listens here, since only a running routes.ts can tell how the route modules nest.
  (globalThis as Record<symbol, RouteEntry[]>)[Symbol.for('scopewell.routeModules')]?.push({ file, children });
  const { request, ...root } = tree;
  const problems: Problem[] = [];
  for (const side of SIDES) {
    const route = await survey({ file, children }, files, side, problems);
    problems.push(...(await verifyRoutes((side.root === 'request' && request) || root, [route])));
  }
  // Most are found on both sides.
  return [...new Map(problems.map((problem) => [problem.message, problem])).values()];
}
