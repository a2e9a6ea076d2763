import { around, Holder, Place, search, share, unfollowed } from './places.js';
import { Routes } from './routes.js';
import { readsArguments, variableOf, type Variable } from './script.js';
import type { Source } from './sources.js';
import { ANY_CLASS, ANY_TEXT, IN_DATA, PASSED_ON, UNKNOWN, type Supply } from './supplies.js';
import { childrenOf, isCall, isFunction, keyOf, unwrap, type Call, type Fn, type Node } from './syntax.js';
import { exportOf, exportsOf, idsIn, isVariable, nodeOf, valueOf, type Id, type Value } from './values.js';

/** A call of a hook, or of a scope's `get`. */
export interface Request {
  readonly call: Call;
  readonly place: Place;
  /** The nearest named function. */
  readonly owner: string;
  /** For `get`, what it is called on. That is no request unless it is a route's scope. */
  readonly scope?: Value;
}

function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}

/** Whether a report should name a variable on the way to a hook. */
function holdsCode({ init, isTopLevel }: Variable): boolean {
  const isCode = (node: Node): boolean =>
    isFunction(node) || node.type.startsWith('Class') || (isCall(node) && node.arguments.some(isCode));
  return isTopLevel && !!init && isCode(unwrap(init));
}

/** The places of one app, and what its code does with ids. ways.ts fills it in. */
export class App {
  /** Where the entries run. */
  readonly start = new Place();
  readonly routes = new Routes();
  readonly requests: Request[] = [];
  /** Each call of one of the app's functions, with where its caller's result goes if a function calls it. */
  readonly calls: { fn: Fn; call: Call; result: Place | undefined }[] = [];
  /** Each module, entry and defined scope, with where it goes. */
  readonly suppliers: { call: Call; place: Place; supply: Supply }[] = [];
  /** Where each function or class runs, and where its result goes. */
  readonly functions: Map<Node, { runs: Place; result: Place }> = new Map();
  /** The ids that go somewhere other than a request or a binding, by the module that lets them go. */
  readonly #passedOn = new Map<Source, Supply>();
  autobinds = false;
  /** Whether a package may bind in a container of the app's. */
  loadsPackage = false;
  readonly #modules = new Map<Source, Place>();
  readonly #holders = new Map<Variable | Node, Holder>();
  /** A large table may be read in many places. */
  readonly #ids = new Map<Node, Id[]>();
  readonly #arguments: { place: Place; fn: Node; goes: Place }[] = [];
  #used = new Map<Place, unknown>();
  #anywhere: Supply = new Set();
  #passedOnByApp: Supply = new Set();

  /** Where a module's top level runs. */
  moduleOf(source: Source): Place {
    return cached(this.#modules, source, () => new Place());
  }

  holderOf(variable: Variable): Holder {
    return cached(this.#holders, variable, () => new Holder(holdsCode(variable) ? variable.name : undefined));
  }

  /** Where a value goes that is given to a parameter, or to the left side of a declaration. */
  patternOf(pattern: Node): Holder {
    const variable = variableOf(pattern);
    if (variable) return this.holderOf(variable);
    if (pattern.type === 'AssignmentPattern') return this.patternOf(pattern.left);
    if (pattern.type === 'RestElement') return this.patternOf(pattern.argument);
    return cached(this.#holders, pattern, () => {
      const holder = new Holder();
      for (const part of childrenOf(pattern)) {
        if (part.type === 'Property') holder.use(this.patternOf(part.value), keyOf(part.key, part.computed));
        else
          holder.use(pattern.type === 'ObjectPattern' ? this.patternOf(part) : new Place().from(this.patternOf(part)));
      }
      return holder;
    });
  }

  /** Where the props of a class component go. */
  propsOfClass(node: Node): Holder {
    return cached(this.#holders, node, () => new Holder());
  }

  /** Where the values go that the callbacks among these arguments are given. */
  parametersOfCallbacks(args: readonly Node[]): Holder[] {
    const callbacks = args.map((each) => nodeOf(valueOf(each))).filter(isFunction);
    return callbacks.flatMap(({ params }) => params.map((each) => this.patternOf(each)));
  }

  /** Sends a variable's value, or each export of a module, to `goes`. With `key`, only that field. */
  use(origin: Variable | Value, goes: Place, key?: string, seen = new Set<Source>()): void {
    if (isVariable(origin)) this.holderOf(origin).use(goes, key);
    else if (origin?.kind === 'module' && !seen.has(origin.source)) {
      const { source } = origin;
      for (const name of exportsOf(source))
        this.use(exportOf(source, name), goes.part(name), undefined, seen.add(source));
    }
  }

  /** Loads a module whose exports go to code that cannot be read. */
  giveAway(source: Source, from: Place): void {
    this.moduleOf(source).from(from);
    this.use({ kind: 'module', source }, unfollowed(from));
    this.passOn({ kind: 'module', source }, source);
  }

  passOn(value: Value, by: Source): void {
    const node = nodeOf(value);
    for (const { key } of node ? cached(this.#ids, node, () => idsIn(value)) : idsIn(value))
      cached(this.#passedOn, by, () => new Set()).add(key);
  }

  /** Gives `place` the scopes that `fn` puts around its argument, or one field of it. Other calls have no say in that. */
  passTo(place: Place, fn: Node, index: number, key: string | undefined): void {
    if (!isFunction(fn)) return void this.#arguments.push({ place, fn, goes: this.propsOfClass(fn).part(key) });
    if (readsArguments.has(fn)) place.supply.add(UNKNOWN);
    const last = fn.params.at(-1);
    const isRest = last?.type === 'RestElement' && index >= fn.params.length - 1;
    const parameter = isRest ? last : fn.params[index];
    if (parameter) this.#arguments.push({ place, fn, goes: this.patternOf(parameter).part(isRest ? undefined : key) });
  }

  /** Call it once every module has been walked. */
  finish(): void {
    const { routes, start } = this;
    if (!routes.host.above.size) routes.host.from(unfollowed(start));
    this.#used = search([start], (place) => place.below);
    const inside = new Map<Place, Place[]>();
    const pairs = this.#arguments.map(({ place, fn, goes }): [Place, Place[]] => {
      const { runs, result } = this.functions.get(fn) ?? {};
      return [place, cached(inside, goes, () => around([goes], (each) => each !== runs && each !== result))];
    });
    // What a custom hook asks for with `optional`, its caller asks for too.
    for (const { fn, result } of this.calls)
      if (result) pairs.push([result, [this.functions.get(fn)?.result ?? result]]);
    share([...pairs, ...routes.pairWithOutlets((place) => this.isUsed(place))]);

    const passedOn = [...this.#passedOn].filter(([source]) => this.isUsed(this.moduleOf(source)));
    this.#passedOnByApp = new Set(passedOn.flatMap(([, keys]) => [...keys]));
    this.#anywhere = new Set(this.suppliers.flatMap(({ place, supply }) => (this.isUsed(place) ? [...supply] : [])));
  }

  /** Whether any way leads there from an entry. */
  isUsed(place: Place): boolean {
    return this.#used.has(place);
  }

  /** Whether code that the check cannot read may bind an id. */
  isLoose(key: Id['key']): boolean {
    return this.#passedOnByApp.has(key) || (this.autobinds && typeof key !== 'string' && key.type.startsWith('Class'));
  }

  /** Whether any way to a request may have the id. */
  mayHave({ place, scope }: Request, { key }: Id): boolean {
    const isText = typeof key === 'string';
    const isClass = !isText && key.type.startsWith('Class');
    const isLoose = this.isLoose(key);
    const isAnywhere = isLoose || isText || this.#anywhere.has(key);
    const matches: (Id['key'] | symbol | false)[] = [
      key,
      isText && ANY_TEXT,
      isClass && ANY_CLASS,
      (isLoose || (isText && this.loadsPackage)) && PASSED_ON,
      isAnywhere && UNKNOWN,
      isAnywhere && !scope && IN_DATA,
    ];
    return around([place], (each) => this.isUsed(each)).some(({ supply }) =>
      matches.some((match) => match && supply.has(match)),
    );
  }
}
