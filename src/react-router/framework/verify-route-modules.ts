import {
  checkList,
  invalid,
  isPlainObject,
  NONE,
  ServiceError,
  wrongArgument,
  type Problem,
  type RootScopeTree,
} from '../../core/internal.js';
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

/** Reads route modules as the routes that `verifyRoutes` takes, for one side, and notes the lines that they lack. */
class Survey {
  readonly problems: Problem[] = [];
  readonly #files: Files;
  readonly #side: (typeof SIDES)[number];
  #root: RouteModule | undefined;

  constructor(files: Files, side: (typeof SIDES)[number]) {
    this.#files = files;
    this.#side = side;
  }

  async read(
    { file, path, index, children = NONE }: RouteEntry,
    above: readonly Declared[],
  ): Promise<ScopedRouteObject> {
    const scope = this.#scopeOf(await load(this.#files, file), file, above);
    const below: ScopedRouteObject[] = [];
    for (const child of children) below.push(await this.read(child, scope ? [...above, scope] : above));
    const { initial: _, ...wiring } = scope ?? {};
    return { id: file, path, index, scope: scope && wiring, children: below } as ScopedRouteObject;
  }

  #scopeOf(module: RouteModule, file: string, above: readonly Declared[]): Declared | undefined {
    const { list, root, line } = this.#side;
    this.#root ??= module;
    if (isForDataMode(module)) this.#note(dataModeError(`"${file}"`));
    try {
      const scope = scopeIn(module[list], above, file);
      if (scope && !openedBy(this.#root[list]).includes(root)) {
        this.#note(missingLine(`${labelOf(scope)} of "${file}" has no ${root} scope above it.`, line));
      }
      return scope;
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      this.#note(error);
      return undefined;
    }
  }

  #note({ code, path, message }: ServiceError): void {
    this.problems.push({ code, path, message });
  }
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
  const problems = new Map<string, Problem>();
  for (const side of SIDES) {
    const survey = new Survey(files, side);
    const route = await survey.read({ file, children }, NONE);
    const wiring = await verifyRoutes((side.root === 'request' && request) || root, [route]);
    for (const problem of [...survey.problems, ...wiring]) problems.set(problem.message, problem);
  }
  return [...problems.values()];
}
