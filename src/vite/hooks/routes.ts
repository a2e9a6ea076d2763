import type { ESTree } from 'vite';
import { around, Place, search, unfollowed } from './places.js';
import { IN_DATA, supplyOf, UNKNOWN, type Supply } from './supplies.js';
import { isCall, keyOf, memberOf, propsOf, type Call, type Node } from './syntax.js';
import { apiOf, fieldOf, nodeOf, resultsOf, valueOf, type Value } from './values.js';

/** A route, with the places of its own components and of the routes below it. */
export interface Route {
  readonly place: Place;
  readonly view: Place;
  readonly children: Place;
}

const MAKES_ROUTE = /^router create(Root|File)?Route(WithContext)?$/;

function textOf(value: Value): string {
  const node = nodeOf(value);
  return (node && keyOf(node, true)) ?? '';
}

/** Whether an object has the fields of one of React Router's routes. Taking another for one only adds ways. */
export function isRouteObject(node: ESTree.ObjectExpression): boolean {
  const keys = propsOf(node).map(({ key }) => key ?? '...');
  const isSpread = (key: string): boolean => keys.includes('...') && !!nodeOf(fieldOf(valueOf(node), key));
  const has = (...names: string[]): boolean => names.some((key) => keys.includes(key) || isSpread(key));
  const [hasPlace, hasMore] = [has('path', 'index', 'scope'), has('loader', 'action', 'middleware', '...')];
  if (has('Component', 'element', 'lazy')) return hasPlace || has('children', '...');
  return has('children') ? hasPlace || hasMore : hasPlace && hasMore;
}

/** The call that made one of TanStack's routes, below methods such as `update` and `addChildren`. */
export function tanstackRouteOf(value: Value, seen = new Set<Node>()): Call | undefined {
  const node = nodeOf(value);
  if (!isCall(node) || seen.has(node)) return undefined;
  const api = apiOf(isCall(node.callee) ? node.callee.callee : node.callee);
  // The first call of `createFileRoute(path)(options)` makes no route.
  if (api) return MAKES_ROUTE.test(api) && !(isCall(node.parent) && node.parent.callee === node) ? node : undefined;
  return tanstackRouteOf(valueOf(memberOf(node.callee)?.object), seen.add(node));
}

/** What the `context` and the `beforeLoad` in the options of one of TanStack's routes supply. */
export function openedBy(options: Value): Supply {
  // What `openRouteScope` returns may be spread into more context.
  const scopeIn = (context: Value): Value =>
    nodeOf(context)?.type === 'ObjectExpression' ? fieldOf(context, 'scope') : context;
  return supplyOf(...['context', 'beforeLoad'].flatMap((key) => resultsOf(fieldOf(options, key))).map(scopeIn));
}

/** The routes of all three adapters, and what joins them: the router's provider, and each layout's outlet. */
export class Routes {
  /** Where a router's provider is rendered. */
  readonly host = new Place();
  readonly outlets = new Set<Place>();
  /** The functions that a router calls with a route's scope, and the keys that lead to it in their argument. */
  readonly loaders: { fn: Value; path: string[]; route: Route }[] = [];
  readonly #all: Route[] = [];
  readonly #ofTanstack = new Map<Call, Route>();

  /** Makes a route whose object, or module, can go to its `view`. */
  add(supply: Supply, path: string, parts: (key: string) => Place | undefined = () => undefined): Route {
    const place = new Place({ supply, path });
    const children = new Place().from(place);
    const partOf = (key: string): Place | undefined => {
      // TanStack shows its not-found component in the outlet.
      if (/^(children|notFoundComponent)$/.test(key)) return children;
      // Any layout can take a component from these, and render it in a scope of its own.
      const isData = /^(scope|handle|staticData|loader|clientLoader|beforeLoad)$/.test(key);
      return parts(key) ?? (isData ? new Place({ supply: new Set([IN_DATA]) }).from(place) : undefined);
    };
    const view = new Place({ parts: partOf });
    const route = { place, view: view.from(place), children };
    this.#all.push(route);
    return route;
  }

  /** Whether an object that goes there belongs to a route that is known already. */
  isView(place: Place): boolean {
    return this.#all.some(({ view }) => view === place);
  }

  /** For React Router's route object, or its `<Route>`. Gives the place of its fields. */
  addObject(object: Value, goes: Place): Place {
    const lazy = fieldOf(object, 'lazy');
    const isObjectForm = nodeOf(lazy)?.type === 'ObjectExpression';
    const given = (key: string): Value[] => [
      fieldOf(object, key),
      ...(isObjectForm ? resultsOf(fieldOf(lazy, key)) : resultsOf(lazy).map((loaded) => fieldOf(loaded, key))),
    ];
    const route = this.add(supplyOf(...given('scope')), textOf(fieldOf(object, 'path')));
    const middleware = given('middleware')
      .map(nodeOf)
      .flatMap((list) => (list?.type === 'ArrayExpression' ? list.elements.map(valueOf) : []));
    for (const fn of [...given('loader'), ...given('action'), ...middleware])
      this.loaders.push({ fn, path: ['scope'], route });
    // A function that makes routes may be given the layout.
    const element = nodeOf(fieldOf(object, 'element'));
    const tag = element?.type === 'JSXElement' ? valueOf(element.openingElement.name) : fieldOf(object, 'element');
    if ([tag, fieldOf(object, 'Component')].some((each) => each?.kind === 'parameter'))
      route.children.supply.add(UNKNOWN);
    route.place.from(goes);
    return route.view;
  }

  /** For a call that `tanstackRouteOf` gave. */
  ofTanstack(call: Call): Route {
    const known = this.#ofTanstack.get(call);
    if (known) return known;
    const options = call.arguments[0] ? valueOf(call.arguments[0]) : ({ kind: 'absent' } as const);
    const maker = isCall(call.callee) ? call.callee : call;
    const path = textOf(maker === call ? fieldOf(options, 'path') : valueOf(maker.arguments[0]));
    const route = this.add(openedBy(options), maker === call ? path.replace(/^\//, '') : path);
    this.#ofTanstack.set(call, route);
    if (apiOf(maker.callee).includes('Root')) route.place.from(this.host);
    else this.nest(route, options);
    for (const key of ['beforeLoad', 'loader'])
      this.loaders.push({ fn: fieldOf(options, key), path: ['context', 'scope'], route });
    return route;
  }

  /** Puts one of TanStack's routes below the one that its options name. */
  nest({ place }: Route, options: Value): void {
    for (const parent of resultsOf(fieldOf(options, 'getParentRoute'))) {
      const call = tanstackRouteOf(parent);
      if (parent?.kind !== 'absent') place.from(call ? this.ofTanstack(call).children : unfollowed(this.host));
    }
  }

  /** Pairs the routes below each route with the scopes around its layout's outlets. */
  pairWithOutlets(isUsed: (place: Place) => boolean): [Place, Place[]][] {
    const strays = new Set([...this.outlets].filter(isUsed));
    const pairs = this.#all.flatMap(({ view, children }): [Place, Place[]][] => {
      if (!children.below.size) return [];
      const shown = search([view], (place) => place.below);
      for (const place of shown.keys()) strays.delete(place);
      return [[children, around(this.outlets, (place) => shown.has(place))]];
    });
    // An outlet that no known route shows may be any route's.
    const aroundStrays = around(
      strays,
      (place) => isUsed(place) && place.traits.path === undefined && place !== this.host,
    );
    return pairs.map(([children, places]) => [children, [...places, ...aroundStrays]]);
  }
}
