import type { ESTree } from 'vite';
import { returnsOf, sourceOf, variableOf, type Imported, type Variable } from './script.js';
import type { Package, Source } from './sources.js';
import { isCall, isFunction, keyOf, memberOf, propsOf, spreadOf, unwrap, type Call, type Node } from './syntax.js';

/** As much of a value as can be known without running the code. `undefined` stands for any value. */
export type Value =
  /** What an expression makes, or what `path` leads to in the result of a call or in a parameter. */
  | { readonly kind: 'made' | 'parameter'; readonly node: Node; readonly path: readonly string[] }
  | { readonly kind: 'package'; readonly from: Package; readonly path: readonly string[] }
  | { readonly kind: 'module'; readonly source: Source }
  | { readonly kind: 'namespace'; readonly members: ReadonlyMap<string, Variable> }
  /** A field that is surely not there, or something that the build fills in. */
  | { readonly kind: 'absent' | 'setting' }
  | undefined;

/** A service's id. Any code can spell a string or a `Symbol.for`, so its key is that text. */
export interface Id {
  readonly key: Node | string;
  readonly name: string;
}

const written = new WeakMap<Node, Set<string | undefined>>();
/** The variable behind each name that a module has from `export *`. Finding one reads the whole barrel. */
const starred = new WeakMap<Source, Map<string, Variable>>();
/** Aliases can go round in a circle. */
const following = new Set<object>();

function once<T>(subject: object, find: () => T): T | undefined {
  if (following.has(subject)) return undefined;
  following.add(subject);
  const found = find();
  following.delete(subject);
  return found;
}

/** Notes the objects that a module changes. Call it for every module before any other function here. */
export function noteWrites({ script }: Source): void {
  for (const { object, key } of script?.writes ?? []) {
    const node = nodeOf(valueOf(object));
    if (node) written.set(node, (written.get(node) ?? new Set()).add(key));
  }
}

/** Whether code may change a field of an object after it is made. Without `key`, an item of a list. */
export function isWritten(node: Node, key?: string): boolean {
  return [key, undefined].some((each) => written.get(node)?.has(each));
}

/** The expression that makes a value. */
export function nodeOf(value: Value): Node | undefined {
  return value?.kind === 'made' && !value.path.length ? value.node : undefined;
}

/** The names that a module exports. */
export function exportsOf(source: Source): string[] {
  const { exports = new Map(), stars = [] } = source.script ?? {};
  const links = stars.map((specifier) => source.links.get(specifier));
  return (
    once(source, () => [
      ...exports.keys(),
      ...links.flatMap((link) => (typeof link === 'object' ? exportsOf(link) : [])),
    ]) ?? []
  );
}

/** Follows imports and re-exports to the variable behind them, if there is one. */
export function originOf(start: Variable | Imported): Variable | Value {
  const imported = 'specifier' in start ? start : start.imported;
  if (!imported) return start as Variable;
  const link = imported.source.links.get(imported.specifier);
  const whole: Value =
    typeof link === 'object' ? { kind: 'module', source: link } : link && { kind: 'package', from: link, path: [] };
  const { name } = imported;
  if (name === undefined) return whole;
  return typeof link === 'object' ? once(imported, () => exportOf(link, name)) : fieldOf(whole, name);
}

/** The variable, or the other value, behind an export. */
export function exportOf(source: Source, name: string): Variable | Value {
  if (!source.script) return { kind: 'setting' };
  const own = source.script.exports.get(name) ?? starred.get(source)?.get(name);
  if (own) return originOf(own);
  const found = once(source.script, () =>
    source.script?.stars.map((specifier) => originOf({ source, specifier, name })),
  ) ?? [undefined];
  const candidates = found.filter((each) => !each || isVariable(each) || each.kind !== 'absent');
  // A package is taken to export every name, so the app's own modules come first, and then scopewell.
  const isOwn = (each: Variable | Value): boolean => !!each && (isVariable(each) || each.kind === 'module');
  const isLibrary = (each: Variable | Value): boolean => !!each && 'from' in each && each.from === 'scopewell';
  const origin = candidates.find(isOwn) ?? candidates.find(isLibrary) ?? candidates[0];
  if (isVariable(origin)) starred.set(source, (starred.get(source) ?? new Map()).set(name, origin));
  return candidates.length ? origin : { kind: 'absent' };
}

/** Tells the two answers of `originOf` apart. */
export function isVariable(origin: Variable | Value): origin is Variable {
  return !!origin && 'mentions' in origin;
}

function valueIn(origin: Variable | Value): Value {
  if (!isVariable(origin)) return origin;
  const { init, parameter, path, members, isAssigned } = origin;
  if (members && !isAssigned) return { kind: 'namespace', members };
  if (isAssigned || !path) return undefined;
  return parameter
    ? { kind: 'parameter', node: parameter, path }
    : once(origin, () => path.reduce(fieldOf, valueOf(init)));
}

/** What an expression is, through variables, imports and fields. */
export function valueOf(wrapped: Node | null | undefined): Value {
  if (!wrapped) return undefined;
  const node = unwrap(wrapped);
  const member = memberOf(node);
  if (member) return member.key === undefined ? undefined : fieldOf(valueOf(member.object), member.key);
  if (node.type === 'MetaProperty') return { kind: 'setting' };
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
    const variable = variableOf(node);
    if (variable) return valueIn(originOf(variable));
    return node.name === 'undefined' ? { kind: 'absent' } : { kind: 'package', from: 'global', path: [node.name] };
  }
  if (node.type === 'ImportExpression') {
    return originOf({ source: sourceOf(node), specifier: keyOf(node.source, true) ?? '', name: undefined }) as Value;
  }
  const givesArgument =
    isCall(node) && /^(scopewell asToken|global Object\.freeze|react useCallback)$/.test(apiOf(node.callee));
  return givesArgument ? valueOf(node.arguments[0]) : { kind: 'made', node, path: [] };
}

/** The package and the export that an expression is, as in `react memo`. Otherwise it is empty. */
export function apiOf(node: Node): string {
  const value = valueOf(node);
  return value?.kind === 'package' ? `${value.from} ${value.path.join('.')}` : '';
}

/** Whether a node is a class that extends React's own, so that all its code can be read. */
export function isComponentClass(node: Node | undefined): node is ESTree.Class {
  return !!node && 'superClass' in node && !!node.superClass && apiOf(node.superClass).startsWith('react ');
}

/** The call that made a value, if it is one of `api`. */
export function callOf(value: Value, api: RegExp): Call | undefined {
  const node = nodeOf(value);
  return isCall(node) && api.test(apiOf(node.callee)) ? node : undefined;
}

/** What a function may return, once that has settled. */
export function resultsOf(value: Value): Value[] {
  const fn = nodeOf(value);
  if (!isFunction(fn)) return [value?.kind === 'absent' ? value : undefined];
  const settled = (node: Node): Value[] => {
    const call = unwrap(node);
    return isCall(call) && memberOf(call.callee)?.key === 'then'
      ? resultsOf(valueOf(call.arguments[0]))
      : [valueOf(node)];
  };
  return once(fn, () => returnsOf(fn).flatMap(settled)) ?? [undefined];
}

/** A field of a value, a prop of an element, or an export of a module. */
export function fieldOf(value: Value, key: string): Value {
  if (value?.kind === 'module') return valueIn(exportOf(value.source, key));
  if (value?.kind === 'namespace') return valueIn(value.members.get(key));
  if (!value || !('path' in value)) return value;
  if (value.kind === 'package') {
    if (value.path[0] === 'process' && key === 'env') return { kind: 'setting' };
    return key === 'default' && !value.path.length ? value : { ...value, path: [...value.path, key] };
  }
  const { node } = value;
  if (isWritten(node, key)) return undefined;
  const isOwnCall = node.type === 'CallExpression' && isFunction(nodeOf(valueOf(node.callee)));
  const results = isOwnCall ? resultsOf(valueOf(node.callee)) : [];
  if (isOwnCall) return results.length === 1 ? once(node, () => fieldOf(results[0], key)) : undefined;
  if (value.kind === 'parameter' || isCall(node)) return { ...value, path: [...value.path, key] };
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') return staticFieldOf(node, key);
  if (node.type !== 'ObjectExpression' && node.type !== 'JSXElement') return undefined;
  for (const prop of propsOf(node).reverse()) {
    if (prop.key !== undefined && prop.key !== key) continue;
    const spread = spreadOf(prop.value);
    if (prop.key === undefined && !spread) return undefined;
    const found = once(prop.value, () => (spread ? fieldOf(valueOf(spread), key) : valueOf(prop.value)));
    if (!spread || found?.kind !== 'absent') return found;
  }
  return { kind: 'absent' };
}

function staticsOf({ body }: ESTree.Class): ESTree.ClassElement[] {
  return body.body.filter((member) => member.type === 'StaticBlock' || member.static);
}

function staticFieldOf(node: ESTree.Class, key: string): Value {
  const statics = staticsOf(node);
  const field = statics.findLast((member) => 'key' in member && keyOf(member.key, member.computed) === key);
  if (field?.type !== 'PropertyDefinition' || field.decorators.length) return undefined;
  // Static code, its own or inherited, may write to a field of `this`.
  const hasCode =
    node.superClass ||
    statics.some((member) => member.type !== 'PropertyDefinition' || isFunction(member.value ?? undefined));
  return field.readonly || !hasCode ? once(field, () => valueOf(field.value)) : undefined;
}

/** The id that a value is, if the app declares it or spells it. */
export function idOf(value: Value): Id | undefined {
  const node = nodeOf(value);
  const text = node && keyOf(node, true);
  if (text !== undefined)
    return node?.type === 'Literal' && typeof node.value !== 'string' ? undefined : { key: `"${text}"`, name: text };
  if (node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression') {
    // Any other decorator may bind the class, or replace it.
    const isPlain = node.decorators.every(({ expression }) => callOf(valueOf(expression), /^inversify /));
    const holder = node.parent?.type === 'VariableDeclarator' ? keyOf(node.parent.id) : undefined;
    return isPlain ? { key: node, name: node.id?.name ?? holder ?? 'an unnamed class' } : undefined;
  }
  const call = callOf(value, /^(scopewell (token|callback|strategy)|global Symbol(\.for)?)$/);
  if (!call) return undefined;
  const label = nodeOf(valueOf(call.arguments[0]));
  const name = label && keyOf(label, true);
  if (apiOf(call.callee) !== 'global Symbol.for') return { key: call, name: name ?? 'an unnamed id' };
  return name === undefined ? undefined : { key: `Symbol.for(${name})`, name };
}

/** The fields that code can read from an object, a class, a namespace or a module, as they were first given. */
export function fieldsOf(value: Value): Value[] {
  if (value?.kind === 'module') return exportsOf(value.source).map((name) => fieldOf(value, name));
  if (value?.kind === 'namespace') return [...value.members.values()].map(valueIn);
  const node = nodeOf(value);
  if (node?.type === 'ObjectExpression')
    return propsOf(node).map((prop) => valueOf(spreadOf(prop.value) ?? prop.value));
  const statics = node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression' ? staticsOf(node) : [];
  return statics.map((member) => ('value' in member ? valueOf(member.value) : undefined));
}

/** The ids that code can get from a value. */
export function idsIn(value: Value, seen = new Set<unknown>()): Id[] {
  const subject = value && ('source' in value ? value.source : 'members' in value ? value.members : nodeOf(value));
  if (!subject || seen.has(subject)) return [];
  seen.add(subject);
  return [...[idOf(value) ?? []].flat(), ...fieldsOf(value).flatMap((field) => idsIn(field, seen))];
}
