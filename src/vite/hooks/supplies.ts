import { variableOf } from './script.js';
import { isCall, isFunction, memberOf, namesIn, spreadOf, type Call, type Node } from './syntax.js';
import {
  apiOf,
  fieldOf,
  fieldsOf,
  idOf,
  isWritten,
  nodeOf,
  resultsOf,
  valueOf,
  type Id,
  type Value,
} from './values.js';

/** May be any id that the app binds, provides or passes on anywhere, and any that is spelled as text. */
export const UNKNOWN = Symbol('unknown');
/** A route's data, which any component may show. It is `UNKNOWN` to a hook, and nothing to a loader's own requests. */
export const IN_DATA = Symbol('in data');
/** An inversify container, or a package's code: any id that the app passes on. */
export const PASSED_ON = Symbol('passed on');
/** A package that knows scopewell or inversify can also bind a string or a `Symbol.for` by itself. */
export const ANY_TEXT = Symbol('any text');
/** A container that the app has not made may autobind. */
export const ANY_CLASS = Symbol('any class');

/** The ids that a scope may have of its own. */
export type Supply = Set<Id['key'] | symbol>;

const PROVIDES = /^scopewell (provide|provideLive|fromParam|fromStore)$/;
const TAKES_OPTIONS = /^scopewell (createRootScope|defineRouteScope)$/;
const TAKES_FUNCTION = /^(scopewell (defineRootScope|requestScope)|react use(Memo|State))$/;

/** Whether a call makes something that binds or provides ids. */
export function makesSupply(api: string): boolean {
  return PROVIDES.test(api) || /^scopewell (defineModule|defineScope)$/.test(api);
}

/** Adds up what modules, entries, lists of them, scopes and a scope's options supply. */
class Collector {
  readonly supply: Supply = new Set();
  /** What binds or provides each id. */
  readonly makers = new Map<Id['key'], Node[]>();
  readonly #seen = new Set<Node>();

  add(value: Value): void {
    if (value?.kind === 'absent') return;
    if (value?.kind === 'package' && value.from !== 'global') return void this.supply.add(PASSED_ON).add(ANY_TEXT);
    const isDefinition = value?.kind === 'made' && /^(|scope|middleware|clientMiddleware)$/.test(value.path.join('.'));
    if (!isDefinition) return void this.supply.add(UNKNOWN);
    const { node } = value;
    if (this.#seen.has(node)) return;
    this.#seen.add(node);
    if (isCall(node)) return this.#addCall(node);
    switch (node.type) {
      case 'ArrayExpression':
        // A function that is given a list may add to it.
        if (isWritten(node) || isHandedOn(node)) this.supply.add(UNKNOWN);
        return this.#addAll(node.elements);
      case 'ConditionalExpression':
        return this.#addAll([node.consequent, node.alternate]);
      case 'LogicalExpression':
        return this.#addAll(node.operator === '&&' ? [node.right] : [node.left, node.right]);
      case 'ObjectExpression':
      case 'JSXElement':
        for (const key of ['modules', 'values', 'scope', 'container', 'initial']) this.#addOrCall(fieldOf(value, key));
        if (fieldOf(value, 'container')?.kind === 'package') this.supply.add(ANY_CLASS);
        return;
      default:
        // A function here is a middleware of the app's own.
        if (node.type !== 'Literal' && !isFunction(node)) this.supply.add(UNKNOWN);
    }
  }

  #addAll(nodes: readonly (Node | null | undefined)[]): void {
    for (const node of nodes) if (node) this.add(valueOf(spreadOf(node) ?? node));
  }

  #addResults(fn: Value): void {
    for (const result of resultsOf(fn)) this.add(result);
  }

  #addOrCall(value: Value): void {
    if (isFunction(nodeOf(value))) this.#addResults(value);
    else this.add(value);
  }

  #addId(value: Value, maker: Node): void {
    const id = idOf(value);
    if (id) this.makers.set(id.key, [...(this.makers.get(id.key) ?? []), maker]);
    // A package's own id is never reported, so it need not be counted.
    const isOfPackage = value?.kind === 'package' && value.from !== 'global';
    this.supply.add(id?.key ?? (isOfPackage ? ANY_TEXT : UNKNOWN));
  }

  #addCall({ callee, arguments: args }: Call): void {
    const api = apiOf(callee);
    const [first, second] = args.map(valueOf);
    const method = memberOf(callee);
    if (PROVIDES.test(api)) this.#addId(first, callee);
    else if (TAKES_OPTIONS.test(api)) this.#addAll(args);
    else if (TAKES_FUNCTION.test(api)) this.#addOrCall(first);
    else if (api === 'scopewell openRouteScope') this.#addAll(args.slice(1));
    else if (api === 'scopewell defineScope') this.#addDefinition(first);
    else if (api === 'scopewell defineModule') this.#addBindings(second);
    else if (api === 'inversify ContainerModule') this.#addBindings(first);
    else if (api === 'inversify Container')
      this.supply.add(args[0] && fieldOf(first, 'parent')?.kind !== 'absent' ? UNKNOWN : PASSED_ON);
    else if (method?.key === 'with' || method?.key === 'filter') this.#addAll([method.object]);
    else if (method?.key === 'createScope' || method?.key === 'concat') this.#addAll([method.object, ...args]);
    else this.#addResults(valueOf(callee));
  }

  #addDefinition(options: Value): void {
    this.add(fieldOf(options, 'modules'));
    for (const ids of ['values', 'live', 'initial'].map((key) => fieldOf(options, key))) {
      if (nodeOf(ids)?.type === 'ObjectExpression')
        for (const id of fieldsOf(ids)) this.#addId(id, nodeOf(ids) as Node);
      else if (ids?.kind !== 'absent') this.supply.add(UNKNOWN);
    }
  }

  /** Goes through each use of a module's binder. One that is not a plain call may bind anything. */
  #addBindings(define: Value): void {
    const fn = nodeOf(define);
    if (!isFunction(fn)) return void this.supply.add(UNKNOWN);
    for (const [name, path] of namesIn(fn.params[0], [])) {
      for (const mention of variableOf(name)?.mentions ?? []) {
        const member = mention.parent && memberOf(mention.parent);
        const callee = member && !path?.length ? (mention.parent as Node) : mention;
        const method = path?.[0] ?? member?.key ?? 'bind';
        const call = callee.parent;
        if (!path || !isCall(call) || call.callee !== callee) this.supply.add(UNKNOWN);
        else if (method === 'include') this.#addAll(call.arguments);
        else if (/^(re)?bind/.test(method)) this.#addId(valueOf(call.arguments[0]), call);
      }
    }
  }
}

function isHandedOn({ parent }: Node): boolean {
  const mentions = parent?.type === 'VariableDeclarator' ? variableOf(parent.id)?.mentions : undefined;
  return !!mentions?.some((mention) => isCall(mention.parent));
}

/** What these values supply together. */
export function supplyOf(...values: Value[]): Supply {
  const collector = new Collector();
  for (const value of values) collector.add(value);
  return collector.supply;
}

/** For each id that these modules and entries supply only once, the dependencies that its binding lists. */
export function dependenciesIn(values: readonly Value[]): Map<Id['key'], Value[]> {
  const collector = new Collector();
  for (const value of values) collector.add(value);
  const listedAfter = ({ parent }: Node): Value[] => {
    const [method, call] = [parent && memberOf(parent)?.key, parent?.parent];
    if (!method || !isCall(call)) return [];
    if (method === 'toAlias') return [valueOf(call.arguments[0])];
    if (!method.startsWith('to')) return listedAfter(call);
    const list = nodeOf(valueOf(call.arguments[method === 'toSelf' ? 0 : 1]));
    return list?.type === 'ArrayExpression' ? list.elements.map(valueOf) : [];
  };
  return new Map(
    [...collector.makers].map(([key, [maker, other]]) => [key, maker && !other ? listedAfter(maker) : []]),
  );
}
