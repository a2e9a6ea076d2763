import type { Path } from './expressions.js';
import {
  idsIn,
  libraryName,
  meaningOf,
  meaningOfOrigin,
  originInModule,
  type AppId,
  type Meaning,
} from './meanings.js';
import { originOfMention, type Reach } from './reach.js';
import type { Source } from './sources.js';
import type { Call, Mention } from './uses.js';

const PROVIDES = /^(provide|provideLive|fromParam|fromStore)$/;
/** Methods of a scope or a binder whose arguments are asked for, and go nowhere else. */
const ONLY_ASKS = /^(getAsync|toSelf|toAlias)$/;
const HOOKS = /^use(Service|ViewModel|Instance|Factory|Strategy|(Named|Tagged)?Injection)$/;

/** Whether this export of scopewell is a hook that throws if its first argument has no binding. */
export function isHook(name: string | undefined): name is string {
  return HOOKS.test(name ?? '');
}

/** Whether a call binds or provides its first argument. A binder can have any name, so this goes by the words. */
export function isSupply(source: Source, { callee, word = '', first, startsBinding }: Call): boolean {
  if (startsBinding || PROVIDES.test(libraryName(source, callee) ?? word)) return true;
  // Functions have a `bind` too, and it takes no id.
  return /^(bind|rebind\w*)$/.test(word) && meaningOf(source, first)?.kind === 'id';
}

function isInHook(source: Source, call: Call | undefined): boolean {
  return !!call && (isHook(libraryName(source, call.callee)) || isInHook(source, call.place.inside));
}

/** A static method gets its class as `this`, also one that is inherited. */
function classOfStatic(source: Source, { target, isCallee }: Mention): Meaning {
  if ('specifier' in target || !isCallee || target.length < 2) return undefined;
  const path: Path = [target[0], ...target.slice(1, -1)];
  const owner = meaningOf(source, { kind: 'name', path });
  return owner?.kind === 'id' ? owner : undefined;
}

function isPageGlobal({ target }: Mention, isUndeclared: boolean): boolean {
  return isUndeclared && !('specifier' in target) && /^(window|globalThis|self|parent|top)$/.test(target[0]);
}

/** What the app's code may supply, whether or not the wiring file describes that scope. */
export class Suppliers {
  readonly #supplied = new Set<unknown>();
  /** Ids that go somewhere other than a hook, and so could end up in a variable that is supplied. */
  readonly #passedOn = new Set<unknown>();
  #suppliesVariable = false;
  #autobinds = false;
  /** A package's module, or a container that the page holds in a global, can bind a string or a `Symbol.for` without importing anything of the app's. */
  #loadsPackage = false;

  /** `published` are a library's entries. The app that installs it may supply any id that they export. */
  constructor({ statements, sources }: Reach, published: readonly Source[]) {
    for (const source of published) add(this.#supplied, { kind: 'namespace', source });
    for (const [{ uses }, source] of statements) {
      this.#autobinds ||= uses.autobinds;
      this.#suppliesVariable ||= uses.endsBinding;
      // By the time that a hook reads such a field, it may hold another id.
      for (const path of uses.written) add(this.#supplied, meaningOf(source, { kind: 'name', path }));
      for (const call of uses.calls) this.#noteCall(source, call);
      for (const mention of uses.mentions) this.#noteMention(source, mention);
    }
    for (const { outline, unlisted } of sources) {
      if (!outline && unlisted.includes('scopewell')) this.#suppliesVariable = true;
      for (const link of unlisted) add(this.#passedOn, meaningOfOrigin(originInModule(link, [])));
    }
  }

  maySupply(id: AppId): boolean {
    if (this.#supplied.has(id.key) || (id.isClass && this.#autobinds)) return true;
    if ('text' in id.address) return this.#suppliesVariable || this.#loadsPackage;
    return this.#suppliesVariable && this.isPassedOn(id);
  }

  isPassedOn(id: AppId): boolean {
    return this.#passedOn.has(id.key);
  }

  #noteCall(source: Source, call: Call): void {
    // The values of useInstance() reach that instance alone.
    if (isSupply(source, call) && !isInHook(source, call.place.inside)) this.#supply(meaningOf(source, call.first));
    if (libraryName(source, call.callee) !== 'defineScope') return;

    const definition = meaningOf(source, call.first);
    if (definition?.kind !== 'object' || !definition.isWhole) return this.#supply(undefined);
    for (const [key, ids] of definition.fields()) {
      if (!/^(values|live|initial)$/.test(key)) continue;
      this.#supply(ids);
      // A class stands for its static fields here.
      if (ids?.kind === 'id') add(this.#supplied, ids);
    }
  }

  #supply(meaning: Meaning): void {
    if (meaning?.kind === 'id') this.#supplied.add(meaning.key);
    else if (meaning?.kind === 'object' && meaning.isWhole) meaning.fields().forEach((field) => this.#supply(field));
    else if (meaning?.kind !== 'package') this.#suppliesVariable = true;
  }

  #noteMention(source: Source, mention: Mention): void {
    const { inside, key } = mention.place;
    const origin = originOfMention(source, mention);
    const meaning = meaningOfOrigin(origin) ?? classOfStatic(source, mention);
    if (meaning?.kind === 'scopewell') {
      if ('specifier' in mention.target && mention.target.specifier === 'scopewell/devtools') return;
      // Passed on as a value, it can be called with anything.
      const name = meaning.path[0] ?? 'provide';
      this.#suppliesVariable ||= !mention.isCallee && (PROVIDES.test(name) || name === 'defineScope');
    } else if (meaning?.kind === 'package' || isPageGlobal(mention, !origin)) {
      const isLoaded = /^(modules|container|scope)$/.test(key ?? '') || /^(include|load\w*)$/.test(inside?.word ?? '');
      this.#loadsPackage ||= isLoaded;
    } else if (meaning && !isInHook(source, inside) && !ONLY_ASKS.test(inside?.word ?? '')) {
      const receiver =
        inside?.callee && meaningOf(source, { kind: 'name', path: inside.callee.slice(0, 1) as [string] });
      const goesToPackage = receiver?.kind === 'package' && !mention.isCallee && inside?.word !== 'inject';
      add(goesToPackage || key === 'provides' ? this.#supplied : this.#passedOn, meaning);
    }
  }
}

function add(keys: Set<unknown>, meaning: Meaning): void {
  for (const { key } of idsIn(meaning)) keys.add(key);
}
