import { posix } from 'node:path';
import type { Problem } from '../child/report.js';
import type { App, Request } from './app.js';
import { search, type Place } from './places.js';
import { sourceOf } from './script.js';
import { positionOf } from './sources.js';
import { keyOf } from './syntax.js';
import { apiOf, type Id } from './values.js';

/** Words what is out of scope, with a way that leads there. */
export class Report {
  readonly #app: App;
  readonly #root: string;
  /** Each place that is surely in the bundle, with the one above it on a shortest way from an entry. */
  readonly #sure: Map<Place, Place | undefined>;

  constructor(app: App, root: string) {
    this.#app = app;
    this.#root = root;
    this.#sure = search([app.start], ({ below }) => [...below].filter(({ traits }) => !traits.isDoubtful));
  }

  /** Whether a way leads there that no build flag guards and no `catch` covers. */
  surelyRuns(place: Place): boolean {
    return this.#sure.has(place);
  }

  describe({ call, place, owner, scope }: Request, path: readonly Id[]): Problem {
    const id = path.at(-1) as Id;
    const at = positionOf(sourceOf(call), call.start);
    const way = this.#wayTo(place);
    const route = way.findIndex(({ traits }) => traits.path !== undefined);
    const names = new Set(way.slice(0, route < 0 ? undefined : route).flatMap(({ traits }) => traits.name ?? []));
    const [first, ...rest] = [...names].filter((name) => name !== owner && name !== 'default');
    const steps = [
      first && `by ${first}`,
      ...rest.map((name) => `in ${name}`),
      route >= 0 && `at ${this.#routeOn(way)}`,
    ].filter(Boolean);
    const isCalled = scope || this.#app.calls.some(({ fn }) => this.#app.functions.get(fn)?.runs === place);
    const how = steps.length ? `It is ${isCalled ? 'called' : 'rendered'} ${steps.join(', ')}. ` : '';
    const message = `${id.name} is not in scope in ${owner}, at ${at.file}:${at.line}.\n${how}${this.#whereBound(id, place)}`;
    return {
      code: 'MISSING',
      path: path.map(({ name }) => name),
      message: message.replaceAll(`at ${this.#root}/`, 'at '),
      at,
    };
  }

  #wayTo(place: Place | undefined): Place[] {
    return place ? [place, ...this.#wayTo(this.#sure.get(place))] : [];
  }

  #routeOn(way: readonly Place[]): string {
    return `the route ${posix.resolve('/', ...way.flatMap(({ traits }) => traits.path ?? []).reverse())}`;
  }

  #whereBound({ key, name }: Id, request: Place): string {
    const scopes = [...this.#sure.keys()].filter(
      ({ traits }) => traits.supply?.has(key) && (traits.title ?? traits.path) !== undefined,
    );
    const titles = [...new Set(scopes.map((scope) => scope.traits.title ?? this.#routeOn(this.#wayTo(scope))))];
    if (titles.length) {
      const advice = scopes.some(({ traits }) => traits.renderedIn === request)
        ? ' A hook sees only the scopes above its component.'
        : '';
      return `Only ${new Intl.ListFormat('en').format(titles)} ${titles.length > 1 ? 'bind' : 'binds'} it.${advice}`;
    }
    const modules = this.#app.suppliers.filter(
      ({ call, supply }) => supply.has(key) && apiOf(call.callee).endsWith('Module'),
    );
    // The one that binds it has less than those that include that one.
    const module = modules.sort((a, b) => a.supply.size - b.supply.size)[0]?.call;
    if (!module) return `Bind it in a module that a scope lists, or pass it with provide(${name}, …).`;
    const { file, line } = positionOf(sourceOf(module), module.start);
    const label = module.arguments[0] && keyOf(module.arguments[0], true);
    return `The module ${label ? `${label} ` : ''}at ${file}:${line} binds it, but no scope of the app lists that module.`;
  }
}
