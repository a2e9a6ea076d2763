// The hook check reads the app's source, and runs none of it. It asks whether every way of reaching a hook lacks its id.
//
//   sources, script  read each module, and tie each name to its variable
//   values           what an expression is, through variables, imports and fields
//   conditions       which code the bundler may drop
//   supplies         which ids a module, an entry or a scope's options supply
//   places           the graph: each place is inside the scopes of the ways that lead to it
//   ways             walks the code and draws that graph, with the rules in calls and routes
//   app              holds the graph, and answers whether a place may have an id
//   report           words what is left
//
// Whatever is not known adds ways and supplies, so it can hide a fault but cannot make one up.
import { dirname, relative, resolve } from 'node:path';
import { normalizePath, type DevEnvironment } from 'vite';
import type { Problem } from '../child/report.js';
import type { Job } from '../job.js';
import { App, type Request } from './app.js';
import { definitionIn, wrapIn } from './calls.js';
import { Place, search } from './places.js';
import { Report } from './report.js';
import type { Route } from './routes.js';
import { Sources, type Source } from './sources.js';
import { dependenciesIn, supplyOf } from './supplies.js';
import { isCall, isFunction, type Node } from './syntax.js';
import { apiOf, callOf, fieldOf, fieldsOf, idOf, nodeOf, noteWrites, resultsOf, valueOf } from './values.js';
import type { Id, Value } from './values.js';
import { Ways } from './ways.js';

/** An entry of `routes.ts` in React Router's framework mode. */
export interface RouteModule {
  readonly file: string;
  readonly path?: string;
  readonly children?: readonly RouteModule[];
}

/** The descriptors that fail without a binding for their first argument, unlike `optional` and `all`. */
const NEEDS_BINDING = /^scopewell (qualified|deferred|factory|choose|chooser|chooseBy)$/;
const PASSES_VALUES = /^scopewell use(Instance|Factory)$/;
const SERVER_EXPORTS = /^(middleware|loader|action|headers)$/;

/** The ids in a dependency that must be bound. With `isPlain`, only those that are built with nothing passed to them. */
function requiredIn(dependency: Value, isPlain = false): Id[] {
  if (nodeOf(dependency)?.type === 'ObjectExpression')
    return fieldsOf(dependency).flatMap((each) => requiredIn(each, isPlain));
  const descriptor = !isPlain && callOf(dependency, NEEDS_BINDING);
  return descriptor ? requiredIn(valueOf(descriptor.arguments[0])) : [idOf(dependency) ?? []].flat();
}

/** The paths from the ids that a request asks for, through what their bindings need, to each id that is not in scope. */
function missingFor(app: App, request: Request, dependencies: Map<Id['key'], Value[]>): Id[][] {
  const { call } = request;
  const asked = valueOf(call.arguments[0]);
  const missing = requiredIn(asked).filter((id) => !app.mayHave(request, id));
  if (missing.length || PASSES_VALUES.test(apiOf(call.callee))) return missing.map((id) => [id]);
  const paths = new Map(requiredIn(asked, true).map((id) => [id.key, [id]]));
  // The map grows while it is read.
  for (const [key, path] of paths) {
    const needed = typeof key === 'string' || app.isLoose(key) ? [] : (dependencies.get(key) ?? []);
    for (const id of needed.flatMap((each) => requiredIn(each, true))) {
      if (!app.mayHave(request, id)) return [[...path, id]];
      if (!paths.has(id.key)) paths.set(id.key, [...path, id]);
    }
  }
  return [];
}

/** Adds a route module and those below it. The server's scopes and the browser's are separate trees. */
function addRouteModule(app: App, entry: RouteModule, sources: Map<RouteModule, Source>, above?: [Route, Place]): void {
  const source = sources.get(entry);
  const module: Value = source && { kind: 'module', source };
  const path = entry.path ?? '';
  const onServer = new Place({ supply: supplyOf(fieldOf(module, 'middleware')), path }).from(above?.[1] ?? app.start);
  const route = app.routes.add(supplyOf(fieldOf(module, 'clientMiddleware')), path, (key) =>
    SERVER_EXPORTS.test(key) ? onServer : undefined,
  );
  route.place.from(above?.[0].children ?? app.start);
  const layout = fieldOf(module, 'Layout');
  if (!above && layout?.kind !== 'absent') wrapIn(app, route.place, layout, 'children');
  if (source) app.moduleOf(source).from(app.start);
  app.use(module, route.view);
  for (const child of entry.children ?? []) addRouteModule(app, child, sources, [route, onServer]);
}

/** Tells which values are a route's scope: a loader's, and those that it hands to the app's other functions. */
function findRouteScopes({ routes, calls }: App): (value: Value) => boolean {
  const inRouter = search([routes.host], (place) => place.below);
  const paths = new Map<Node | undefined, readonly string[]>();
  for (const { fn, path, route } of routes.loaders) {
    const given = nodeOf(fn);
    const loaders = isCall(given) ? resultsOf(valueOf(given.callee)).map(nodeOf) : [given];
    if (inRouter.has(route.place)) for (const { params } of loaders.filter(isFunction)) paths.set(params[0], path);
  }
  /** The keys that lead from a value to a route's scope. */
  const pathFrom = (value: Value): readonly string[] | undefined => {
    if (value?.kind !== 'parameter') return definitionIn(nodeOf(value), 'of') && [];
    const path = paths.get(value.node);
    return value.path.every((key, at) => key === path?.[at]) ? path?.slice(value.path.length) : undefined;
  };
  for (let size = -1; size < paths.size;) {
    size = paths.size;
    for (const { fn, call } of calls) {
      for (const [index, argument] of call.arguments.entries()) {
        const path = pathFrom(valueOf(argument));
        if (path) paths.set(fn.params[index], path);
      }
    }
  }
  return (value) => pathFrom(value)?.length === 0;
}

async function readRouteModules(
  sources: Sources,
  entries: readonly RouteModule[],
  folder: string,
): Promise<[RouteModule, Source][]> {
  const found: [RouteModule, Source][] = [];
  for (const entry of entries) {
    const source = await sources.add(normalizePath(resolve(folder, entry.file)));
    if (source) found.push([entry, source], ...(await readRouteModules(sources, entry.children ?? [], folder)));
  }
  return found;
}

/** What the hook check found, the files that it read, and why it could not be made if it could not. */
export interface Findings {
  readonly misplaced: Problem[];
  readonly files: string[];
  readonly warnings: string[];
}

/** Finds the hooks and loaders that ask for an id which no way of reaching them has. */
export async function findMisplaced(
  job: Job,
  compiler: DevEnvironment,
  roots: readonly RouteModule[],
  isWiringSound: boolean,
): Promise<Findings> {
  const { root } = job.config;
  const sources = new Sources(compiler);
  const folder = dirname(job.wiringFile);
  const routeModules = new Map(await readRouteModules(sources, roots, folder));
  const entries: (Source | undefined)[] = [];
  for (const entry of [...(job.entries ?? []), ...(routeModules.size ? [`${folder}/entry.client`] : [])]) {
    entries.push((await sources.add(normalizePath(resolve(root, entry)))) ?? (await sources.add(entry)));
  }
  // Only so that a report can name a module that the app has dropped.
  await sources.add(job.wiringFile);
  const files = [...sources.all.keys()];
  // A script that cannot be read, as in the middle of an edit, may hold any scope.
  const warnings = [...sources.broken].map(
    ([{ file }, error]) =>
      `Hooks were not checked, because ${normalizePath(relative(root, file))} could not be parsed: ${error}`,
  );
  if (!routeModules.size && !entries.some(Boolean))
    warnings.push('Hooks were not checked, because the app has no index.html. Set build.rolldownOptions.input.');
  if (warnings.length) return { misplaced: [], files, warnings };

  const app = new App();
  for (const source of sources.all.values()) noteWrites(source);
  for (const source of sources.all.values()) new Ways(app, source, Object.keys(job.define)).walk();
  for (const entry of roots) if (routeModules.has(entry)) addRouteModule(app, entry, routeModules);
  for (const entry of entries) if (entry && ![...routeModules.values()].includes(entry)) app.giveAway(entry, app.start);
  app.finish();

  const isRouteScope = findRouteScopes(app);
  const report = new Report(app, root);
  const suppliers = app.suppliers.filter(({ place }) => app.isUsed(place)).map(({ call }) => valueOf(call));
  // A fault that the wiring file has reported already would show again at each hook.
  const dependencies = dependenciesIn(isWiringSound ? suppliers : []);
  const problemsOf = (request: Request): Problem[] =>
    missingFor(app, request, dependencies).map((path) => report.describe(request, path));
  const misplaced = app.requests
    .filter(({ place, scope }) => report.surelyRuns(place) && (!scope || isRouteScope(scope)))
    .flatMap(problemsOf);
  misplaced.sort(({ at: a }, { at: b }) => (a && b ? a.file.localeCompare(b.file) || a.line - b.line : 0));
  return { misplaced, files, warnings };
}
