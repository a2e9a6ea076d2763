import type { ESTree } from 'vite';
import type { App } from './app.js';
import { Place, unfollowed } from './places.js';
import { openedBy, tanstackRouteOf } from './routes.js';
import { sourceOf } from './script.js';
import { positionOf } from './sources.js';
import { PASSED_ON, supplyOf, UNKNOWN, type Supply } from './supplies.js';
import { isCall, isFunction, memberOf, propsOf, spreadOf, type Call, type Node } from './syntax.js';
import { apiOf, callOf, fieldOf, isComponentClass, nodeOf, resultsOf, valueOf, type Value } from './values.js';

/** Where an expression is evaluated, and where its value goes. */
export interface Flow {
  readonly runs: Place;
  readonly goes: Place;
  readonly isInFunction: boolean;
}

/** The functions that take an element or a component somewhere else than their result goes. */
const MOVES = /^react (createElement|cloneElement|createContext|useImperativeHandle)$|^global Object\.(assign|define)/;
const KEEPS = /^(react|react-dom|router) |^global (Object|Array|Promise)\.|^scopewell scoped$/;
/** The methods of lists and promises whose arguments end in their result. */
const KEEPING_METHODS = /^(map|flatMap|filter|find|concat|then|catch|finally)$/;
/** A variable can be declared in terms of itself. */
const MAX_DEPTH = 10;
const SHOWN_IN_PLACE = /^(children|fallback)$/;
/** The props of a DOM element that may be called. React makes text of the rest. */
const CALLED_BY_DOM = /^(on[A-Z].*|ref|action|formAction)$/;

/** What the scopes of a package that the check does not know may have. For other code it is empty. */
export function supplyOfPackage(api: string): Supply {
  return new Set(api.startsWith('plugin ') ? [UNKNOWN] : api.startsWith('other ') ? [PASSED_ON] : []);
}

/** The export that a chain of calls starts with, as in `connect(…)(…)` or `createRoot(…).render`. */
export function rootApiOf(node: Node, depth = 0): string {
  const value = valueOf(node);
  const made = value?.kind === 'made' ? value.node : undefined;
  const callee = isCall(made) ? made.callee : made?.type === 'TaggedTemplateExpression' && made.tag;
  return callee && depth < MAX_DEPTH ? rootApiOf(callee, depth + 1) : apiOf(node);
}

/** The definition whose `method` a call calls, in React Router's framework mode. */
export function definitionIn(call: Node | undefined, method: string): Value {
  const member = isCall(call) ? memberOf(call.callee) : undefined;
  const definition = member?.key === method ? valueOf(member.object) : undefined;
  return callOf(definition, /^scopewell define(Root|Route)Scope$/) && definition;
}

function titleOf(kind: string, node: Node): string {
  const { file, line } = positionOf(sourceOf(node), node.start);
  return `the ${kind} at ${file}:${line}`;
}

/** The components that get the props of one which `call` made. */
function wrappedBy(call: Call): Value[] {
  const api = apiOf(call.callee);
  const given = call.arguments.map(valueOf);
  if (/^(react (memo|forwardRef)|scopewell scoped)$/.test(api) || definitionIn(call, 'wrap')) return given.slice(0, 1);
  if (api === 'react lazy') return resultsOf(given[0]).map((module) => fieldOf(module, 'default'));
  if (api === 'react createContext') return [valueOf(call.callee)];
  return supplyOfPackage(rootApiOf(call.callee)).size ? wrappersIn(call) : [undefined];
}

/** What a call of a package may put around its argument at `index`: itself, and its other arguments, as `compose` does. */
function wrappersIn({ callee, arguments: args }: Call, index?: number): Value[] {
  const others = args.filter((_, at) => at !== index).map(valueOf);
  return [valueOf(callee), ...others.filter((each) => !/^(Literal|ObjectExpression)$/.test(nodeOf(each)?.type ?? ''))];
}

/** The components in a prop, which a package may put around its children, as in `as={Panel}` or `providers={[<Theme />]}`. */
function componentsIn(value: Value, depth = 0): Value[] {
  const node = depth < MAX_DEPTH ? nodeOf(value) : undefined;
  if (node?.type === 'ArrayExpression') return node.elements.flatMap((each) => componentsIn(valueOf(each), depth + 1));
  if (node?.type === 'JSXElement') return componentsIn(valueOf(node.openingElement.name), depth + 1);
  const isMade = callOf(value, /^(react (memo|forwardRef|lazy)|scopewell defineScope)$/);
  const isOurs = value?.kind === 'package' && value.from === 'scopewell';
  return isMade || isOurs || isFunction(node) || isComponentClass(node) ? [value] : [];
}

/** Gives `place` the scopes that `component` puts around its prop `key`, or around any prop. */
export function wrapIn(app: App, place: Place, component: Value, key: string | undefined, depth = 0): void {
  // Only a context's parts are known. Another call's, such as a tunnel's two ends, may show each other's children.
  const isKnown =
    component?.kind === 'made' && (!component.path.length || rootApiOf(component.node) === 'react createContext');
  const node = isKnown && depth < MAX_DEPTH ? component.node : undefined;
  const from = component?.kind === 'package' ? component.from : 'global';
  const inner = isCall(node) ? wrappedBy(node) : node?.type === 'TaggedTemplateExpression' && [valueOf(node.tag)];
  // A package's component shows its children in place. Any other prop may go through a context to anywhere below.
  const isInPlace = !/^(scopewell|global)$/.test(from) && SHOWN_IN_PLACE.test(key ?? 'children');
  if (isFunction(node) || isComponentClass(node)) app.passTo(place, node, 0, key);
  else if (inner) for (const each of inner) wrapIn(app, place, each, key, depth + 1);
  else place.add(isInPlace ? supplyOfPackage(`${from} `) : new Set([UNKNOWN]));
}

/** A place for all of an object, and another for each field. */
function placeWithParts(from: Place[], fill: (place: Place, key?: string) => void, key?: string): Place {
  const place = new Place(key === undefined ? { parts: (each) => placeWithParts(from, fill, each) } : {});
  fill(place.from(...from), key);
  return place;
}

/** TanStack's router is given its root scope in `context`, and may be given components to put around every route. */
function noteRouterContext(app: App, options: Value): void {
  const { host } = app.routes;
  host.add(supplyOf(fieldOf(fieldOf(options, 'context'), 'scope')));
  for (const wrapper of [fieldOf(options, 'Wrap'), fieldOf(options, 'InnerWrap')]) {
    if (wrapper?.kind !== 'absent') wrapIn(app, host, wrapper, 'children');
  }
}

/** Where the props and the children of an element go. */
export function placeOfProps(app: App, element: ESTree.JSXElement, { runs, goes }: Flow): Place {
  const { name } = element.openingElement;
  const [component, props, api] = [valueOf(name), valueOf(element), apiOf(name)];
  const parts = (key: string): Place | undefined => (SHOWN_IN_PLACE.test(key) ? undefined : unfollowed(goes));
  if (name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name)) {
    const isText = (key: string): boolean => key !== 'children' && !CALLED_BY_DOM.test(key) && !name.name.includes('-');
    return new Place({ parts: (key) => (isText(key) ? new Place() : parts(key)) }).from(goes);
  }
  const isDefined = callOf(component, /^scopewell defineScope$/);
  if (isDefined || /^scopewell (Scope|ContainerProvider|Provider)$/.test(api)) {
    const title = titleOf(isDefined ? 'scope' : `<${api.replace('scopewell ', '')}>`, element);
    const isRoot = api === 'scopewell ContainerProvider';
    return new Place({ parts, title, isRoot, renderedIn: runs, supply: supplyOf(isDefined ? component : props) }).from(
      goes,
    );
  }
  if (api === 'router Route') return app.routes.addObject(props, goes);
  if (api === 'router RouterProvider') noteRouterContext(app, props);
  const isOfPackage = supplyOfPackage(rootApiOf(name)).size > 0;
  const others = isOfPackage ? propsOf(element).filter(({ key }) => !SHOWN_IN_PLACE.test(key ?? '')) : [];
  return placeWithParts([goes], (place, key) => {
    for (const each of [component, ...others.flatMap(({ value }) => componentsIn(valueOf(value)))])
      wrapIn(app, place, each, key);
    if (supplyOfPackage(api).size) place.add(supplyOf(fieldOf(props, 'modules')));
  });
}

function placeOfRouterArgument(app: App, call: Call, index: number): Place | undefined {
  const { routes } = app;
  const api = apiOf(call.callee);
  const first = valueOf(call.arguments[0]);
  if (api === 'scopewell createScopedRouter' && index === 1) {
    return new Place({ supply: supplyOf(first), title: titleOf("router's root scope", call) }).from(routes.host);
  }
  if (/^router create(Browser|Hash|Memory)Router$/.test(api) && index === 0) return routes.host;
  if (api === 'router createRouter') {
    noteRouterContext(app, first);
    // Its default components show in any route.
    return unfollowed(routes.host);
  }
  const made = tanstackRouteOf(valueOf(call));
  const method = memberOf(call.callee)?.key;
  if (!made || (made !== call && method !== 'update' && method !== 'lazy')) return undefined;
  const route = routes.ofTanstack(made);
  if (method === 'update') {
    routes.nest(route, first);
    route.place.add(openedBy(first));
  }
  return route.view;
}

/** Where an argument of a call goes. */
export function placeOfArgument(app: App, call: Call, index: number, { runs, goes, isInFunction }: Flow): Place {
  const ofRouter = placeOfRouterArgument(app, call, index);
  if (ofRouter) return ofRouter;
  const [api, rootApi, fn] = [apiOf(call.callee), rootApiOf(call.callee), nodeOf(valueOf(call.callee))];
  // At the top level, a declaration that nothing uses is dropped with its arguments.
  const here = isInFunction || rootApi.startsWith('react-dom ') ? [goes, runs] : [goes];
  if (isFunction(fn) && call.type === 'CallExpression' && !call.arguments.some(spreadOf)) {
    return placeWithParts(here, (place, key) => app.passTo(place, fn, index, key));
  }
  const definition = definitionIn(call, 'wrap');
  if (definition) return new Place({ supply: supplyOf(definition) }).from(...here);
  if (api === 'react lazy')
    return new Place({ parts: (key) => (key === 'default' ? undefined : new Place()) }).from(...here);
  const supply = supplyOfPackage(rootApi);
  // What a package makes of a component, for a variable at the top level, is that component in a wrapper.
  const isWrapped = supply.size > 0 && !isInFunction && goes !== runs;
  const isKept =
    (KEEPS.test(api) && !MOVES.test(api)) ||
    /^(react-dom |router createLazy)/.test(rootApi) ||
    KEEPING_METHODS.test(memberOf(call.callee)?.key ?? '');
  if (!isKept && !isWrapped) return unfollowed(...(api.startsWith('scopewell ') ? here : [goes, runs]));
  const place = new Place({ supply });
  for (const wrapper of isWrapped ? wrappersIn(call, index) : []) wrapIn(app, place, wrapper, undefined);
  return place.from(...here, ...app.parametersOfCallbacks(call.arguments.filter((_, at) => at !== index)));
}
