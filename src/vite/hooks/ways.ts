import type { ESTree } from 'vite';
import type { App } from './app.js';
import { definitionIn, placeOfArgument, placeOfProps, rootApiOf, supplyOfPackage, type Flow } from './calls.js';
import { mayBeDropped } from './conditions.js';
import { Holder, Place, unfollowed } from './places.js';
import { isRouteObject } from './routes.js';
import { variableOf } from './script.js';
import type { Source } from './sources.js';
import { makesSupply, supplyOf, UNKNOWN } from './supplies.js';
import { childrenOf, isCall, isFunction, keyOf, memberOf, propsOf, spreadOf, unwrap } from './syntax.js';
import type { Call, Fn, Member, Node } from './syntax.js';
import { apiOf, callOf, exportOf, idOf, isComponentClass, isVariable, nodeOf, originOf, valueOf } from './values.js';

const HOOKS = /^scopewell use(Service|ViewModel|Instance|Factory|Strategy|(Named|Tagged)?Injection)$/;
/** They take ids, and let them go nowhere else. */
const ONLY_ASKS = /^(scopewell (use|resolve)|inversify (inject|multiInject)$|global Symbol)/;
/** Code that asks whether an id is there may render what needs it only if it is. */
const MAY_BE_ABSENT = /^scopewell (optional|useOptionalInjection)$/;
/** The methods of a class component whose first parameter is its props. */
const GIVEN_PROPS = /^(constructor|getDerivedStateFromProps|\w*[cC]omponent\w*(Update|Props))$/;

interface Context extends Flow {
  /** Where the function's result goes. */
  readonly result: Place;
  /** The nearest named function. */
  readonly owner: string;
  /** Whether a failure here is caught. */
  readonly isInTry?: boolean | undefined;
  /** In static code, the class that `this` is. */
  readonly self?: Node | undefined;
  /** In a class component, where its props go. */
  readonly props?: Holder | undefined;
  /** An id that is mentioned here is only asked for or bound, and is not passed on. */
  readonly keepsIds?: boolean;
}

const doubtful = (place: Place): Place => new Place({ isDoubtful: true }).from(place);
/** Sends the value to these places as a whole. With none, nothing can render or call it. */
const to = (context: Context, ...places: Place[]): Context => ({ ...context, goes: new Place().from(...places) });
const isOfPackage = (node: Node): boolean => supplyOfPackage(rootApiOf(node)).size > 0;

function leaves(node: Node | null | undefined): boolean {
  if (node?.type === 'BlockStatement') return leaves(node.body.at(-1));
  return node?.type === 'ReturnStatement' || node?.type === 'ThrowStatement';
}

/** Whether an expression is only stored in a variable or a static field, whose mentions then speak for it. */
function isStored({ parent }: Node): boolean {
  if (!parent) return false;
  if (/^(Property|ObjectExpression)$/.test(parent.type) || unwrap(parent) !== parent) return isStored(parent);
  return parent.type === 'VariableDeclarator' || (parent.type === 'PropertyDefinition' && parent.static);
}

/** Walks one module, and ties each place to those where its code may run or its value may go. */
export class Ways {
  /** `defined` are the keys of Vite's `define`. */
  constructor(
    private readonly app: App,
    private readonly source: Source,
    private readonly defined: readonly string[],
  ) {}

  walk(): void {
    const { script, links, unlisted } = this.source;
    const runs = this.app.moduleOf(this.source);
    for (const source of unlisted) this.app.giveAway(source, runs);
    for (const link of script?.specifiers.map((specifier) => links.get(specifier)) ?? []) {
      if (typeof link === 'object') this.app.moduleOf(link).from(runs);
    }
    this.#visit(script?.program, { runs, goes: runs, result: runs, isInFunction: false, owner: 'the top level' });
  }

  #visit(wrapped: Node | null | undefined, context: Context): void {
    if (!wrapped) return;
    const { app } = this;
    const node = unwrap(wrapped);
    const { runs, goes } = context;
    if (isCall(node)) return this.#visitCall(node, context);
    if (memberOf(node) || node.type.endsWith('Identifier')) return this.#visitMention(node, context);
    if (isFunction(node) && node.type !== 'FunctionDeclaration') return this.#visitFunction(node, goes, goes, context);
    switch (node.type) {
      case 'Literal':
      case 'TemplateLiteral':
        this.#noteIds(node, context);
        return this.#visitAll(childrenOf(node), context);
      case 'ThisExpression':
        context.props?.use(unfollowed(runs));
        return context.self && this.#noteIds(context.self, context);
      case 'ImportExpression': {
        const module = valueOf(node);
        if (module?.kind === 'module') app.moduleOf(module.source).from(runs);
        this.#noteIds(node, context);
        return app.use(module, goes);
      }
      case 'JSXElement':
        this.#visit(node.openingElement.name, to(context, goes));
        return this.#visitProps(node, placeOfProps(app, node, context), context);
      case 'ObjectExpression': {
        const isRoute = isRouteObject(node) && !app.routes.isView(goes);
        return this.#visitProps(node, isRoute ? app.routes.addObject(valueOf(node), goes) : goes, context);
      }
      case 'ArrayExpression':
        return this.#visitAll(node.elements, to(context, goes));
      case 'ClassExpression':
        return this.#visitClass(node, context);
      case 'AssignmentExpression': {
        const target = variableOf(node.left) ? app.patternOf(node.left) : unfollowed(runs);
        const member = memberOf(node.left);
        // A route may be given its scope after it is made.
        if (member?.key === 'scope') this.#visit(member.object, to(context, target));
        else this.#visit(node.left, to(context));
        return this.#visit(node.right, to(context, goes, target));
      }
      case 'ConditionalExpression':
      case 'IfStatement':
        this.#visit(node.test, to(context));
        this.#visit(node.consequent, this.#under(node.test, true, context));
        return this.#visit(node.alternate, this.#under(node.test, false, context));
      case 'LogicalExpression':
        this.#visit(node.left, node.operator === '&&' ? to(context) : context);
        return this.#visit(
          node.right,
          this.#under(node.left, node.operator === '??' ? undefined : node.operator === '&&', context),
        );
      case 'BinaryExpression':
        return this.#visitAll([node.left, node.right], to(context));
      case 'YieldExpression':
      case 'ThrowStatement':
      case 'ForOfStatement':
        return this.#visitAll(childrenOf(node), to(context, unfollowed(runs)));
      default:
        return this.#visitStatement(node, context);
    }
  }

  #visitStatement(node: Node, context: Context): void {
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportSpecifier':
        return;
      case 'ExportDefaultDeclaration':
        if (variableOf(node)) return this.#visitDeclaration(node, node.declaration, context);
        return this.#visit(node.declaration, context);
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
      case 'VariableDeclarator':
        return this.#visitDeclaration(node.id as Node, node.type === 'VariableDeclarator' ? node.init : node, context);
      case 'TSModuleDeclaration':
        return this.#visit(node.body, context);
      case 'ReturnStatement':
        return this.#visit(node.argument, { ...context, goes: context.result });
      case 'ExpressionStatement':
        return this.#visit(node.expression, { ...context, goes: context.runs });
      case 'Program':
      case 'BlockStatement':
        return void (node.body as Node[]).reduce((before, each) => {
          this.#visit(each, before);
          // What follows an early return is under its condition too.
          return each.type === 'IfStatement' && leaves(each.consequent)
            ? this.#under(each.test, false, before)
            : before;
        }, context);
      case 'SwitchStatement':
        this.#visit(node.discriminant, to(context));
        return this.#visitAll(node.cases, this.#under(node.discriminant, undefined, context));
      case 'TryStatement':
        this.#visit(node.block, node.handler ? { ...context, isInTry: true } : context);
        return this.#visitAll([node.handler?.body, node.finalizer], context);
      default:
        return this.#visitAll(childrenOf(node), context);
    }
  }

  #visitAll(nodes: readonly (Node | null | undefined)[], context: Context): void {
    for (const node of nodes) this.#visit(node, context);
  }

  /** The context of the code that runs if `test` is `when`. */
  #under(test: Node, when: boolean | undefined, context: Context): Context {
    if (!mayBeDropped(test, when, this.defined)) return context;
    const { runs, goes, result } = context;
    return { ...context, runs: doubtful(runs), goes: doubtful(goes), result: doubtful(result) };
  }

  #visitDeclaration(pattern: Node, init: Node | null, context: Context): void {
    const holder = this.app.patternOf(pattern);
    const value = init ? unwrap(init) : undefined;
    const name = pattern.type === 'ExportDefaultDeclaration' ? 'the default export' : keyOf(pattern);
    const owner = ((isFunction(value) || !context.isInFunction) && name) || context.owner;
    const inner = { ...context, goes: holder, owner };
    if (pattern.type.endsWith('Pattern')) this.#visitDefaults(pattern, context);
    if (isFunction(value)) this.#visitFunction(value, holder.runs, holder.whole, inner);
    else if (value?.type === 'ClassDeclaration') this.#visitClass(value, inner);
    else this.#visit(value, inner);
  }

  /** The default values in a pattern go where its variables do. */
  #visitDefaults(node: Node, context: Context): void {
    if (node.type === 'AssignmentPattern') this.#visit(node.right, to(context, this.app.patternOf(node)));
    const parts = node.type === 'AssignmentPattern' ? [node.left] : childrenOf(node);
    for (const part of parts) this.#visitDefaults(part, context);
  }

  #visitFunction(fn: Fn, runs: Place, result: Place, outer: Context): void {
    this.app.functions.set(fn, { runs, result });
    const owner = fn.id?.name ?? outer.owner;
    const context = { ...outer, runs, result, goes: result, owner, isInFunction: true };
    for (const parameter of fn.params) this.#visitDefaults(parameter, context);
    this.#visit(fn.body, context);
  }

  /** Only `render` is followed: the other members are reached through `this`. */
  #visitClass(node: ESTree.Class, context: Context): void {
    const elsewhere = { ...context, goes: unfollowed(context.goes), owner: node.id?.name ?? context.owner };
    const props = isComponentClass(node) ? this.app.propsOfClass(node) : undefined;
    this.app.functions.set(node, { runs: context.goes, result: context.goes });
    this.#visitAll([...node.decorators, node.superClass], elsewhere);
    for (const member of node.body.body) {
      const [name, [first]] = member.type === 'MethodDefinition' ? [keyOf(member.key), member.value.params] : ['', []];
      if (first && GIVEN_PROPS.test(name ?? ''))
        props?.use(first.type === 'RestElement' ? elsewhere.goes : this.app.patternOf(first));
      const { goes } = name === 'render' ? context : elsewhere;
      const self = member.type === 'StaticBlock' || member.static ? node : undefined;
      this.#visitAll(childrenOf(member), { ...elsewhere, goes, self, props });
    }
  }

  #visitProps(node: ESTree.ObjectExpression | ESTree.JSXElement, place: Place, outer: Context): void {
    for (const { key, value } of propsOf(node)) {
      if (key === 'autobind') this.app.autobinds = true;
      if (value.type === 'JSXText' || value.type === 'JSXAttribute') continue;
      // React keeps a key to itself. A spread may hold any field, and so the children.
      const parts = (each: string): Place =>
        each === 'key' && node.type === 'JSXElement' ? new Place() : place.part(each);
      const goes =
        key === undefined ? new Place(spreadOf(value) && { parts }).from(place, parts('children')) : parts(key);
      const owner = (node.type === 'ObjectExpression' && isFunction(value) && key) || outer.owner;
      this.#visit(spreadOf(value) ?? value, { ...outer, goes, owner });
    }
  }

  #noteIds(node: Node, { keepsIds }: Context): void {
    const isSpelled = node.type.endsWith('Literal') || isCall(node);
    if (!keepsIds && !(isSpelled && isStored(node))) this.app.passOn(valueOf(node), this.source);
  }

  /** With `runs`, what is mentioned is called there. */
  #visitMention(node: Node, context: Context, runs?: Place): void {
    const { app } = this;
    const { goes } = context;
    const api = apiOf(node);
    if (api === 'router Outlet' || api === 'router useOutlet') app.routes.outlets.add(goes);
    if (api === 'router RouterProvider') app.routes.host.from(goes);
    this.#noteIds(node, context);

    const keys: (string | undefined)[] = [];
    let base = node;
    for (let member = memberOf(base); member; member = memberOf(base)) {
      if (member.key === undefined) this.#visit((base as ESTree.MemberExpression).property, to(context));
      keys.unshift(member.key);
      base = unwrap(member.object);
      // A field that cannot be told may be any id in the object.
      if (!valueOf(node)) this.#noteIds(base, context);
    }
    const variable = variableOf(base);
    let origin = variable && originOf(variable);
    for (let [key] = keys; key !== undefined; [key] = keys) {
      const inner = isVariable(origin)
        ? origin.members?.get(key)
        : origin?.kind === 'module' && exportOf(origin.source, key);
      if (!inner) break;
      origin = inner;
      keys.shift();
    }
    const field = new Place().from(goes, runs ?? goes);
    if (isVariable(origin) && !keys.length) app.holderOf(origin).use(goes, undefined, runs);
    else if (base.type === 'ThisExpression' && !context.self) {
      if (keys[0] === 'props') context.props?.use(keys.length > 1 ? field : goes, keys[1]);
    } else if (variable) app.use(origin, keys.length ? field : goes, keys[0]);
    else if (!base.type.endsWith('Identifier'))
      this.#visit(base, { ...context, goes: new Holder().use(field, keys[0]) });
  }

  #visitCall(call: Call, context: Context): void {
    const { app } = this;
    const callee = unwrap(call.callee);
    // React's own constructor only sets `this.props`.
    if (callee.type === 'Super' && context.props) return;
    const runs = context.isInTry ? doubtful(context.runs) : context.runs;
    const fn = nodeOf(valueOf(callee));
    const method = isFunction(fn) || apiOf(callee) ? undefined : memberOf(callee);
    if (isFunction(fn)) app.calls.push({ fn, call, result: context.isInFunction ? context.result : undefined });
    if (method?.key?.startsWith('load')) app.loadsPackage ||= call.arguments.some(isOfPackage);
    if (isOfPackage(callee)) app.loadsPackage ||= call.arguments.some((each) => callOf(valueOf(each), /^inversify /));
    const guarded = MAY_BE_ABSENT.test(apiOf(callee)) && context.isInFunction && idOf(valueOf(call.arguments[0]));
    if (guarded) context.result.supply.add(guarded.key);
    this.#noteIds(call, context);
    const keepsIds =
      this.#noteRequest(call, runs, context.owner) || this.#noteSupplier(call, context) || !!context.keepsIds;
    const isInTry = context.isInTry || method?.key === 'catch' || apiOf(callee) === 'global Promise.allSettled';
    for (const [index, argument] of call.arguments.entries()) {
      this.#visit(argument, { ...context, goes: placeOfArgument(app, call, index, context), keepsIds, isInTry });
    }
    const here = context.isInFunction ? [context.goes, runs] : [context.goes];
    if (method) this.#visit(method.object, { ...context, goes: this.#placeOfReceiver(call, method, here), isInTry });
    else if (memberOf(callee) || callee.type === 'Identifier') this.#visitMention(callee, context, runs);
    else this.#visit(callee, to(context, ...here));
  }

  /** Gives whether the call only asks for its arguments. */
  #noteRequest(call: Call, runs: Place, owner: string): boolean {
    const { object, key } = memberOf(call.callee) ?? {};
    const scope = key === 'get' || key === 'getAsync' ? valueOf(object) : undefined;
    const definition = definitionIn(nodeOf(scope), 'of');
    const place = definition ? new Place({ supply: supplyOf(definition) }).from(runs) : runs;
    if (scope || HOOKS.test(apiOf(call.callee))) this.app.requests.push({ call, place, owner, scope });
    return !!scope || ONLY_ASKS.test(apiOf(call.callee));
  }

  /** Gives whether the call binds or provides ids that are all known. */
  #noteSupplier(call: Call, { goes }: Context): boolean {
    if (!makesSupply(apiOf(call.callee))) return false;
    const supply = supplyOf(valueOf(call));
    this.app.suppliers.push({ call, place: goes, supply });
    return !supply.has(UNKNOWN);
  }

  /** The object of a method may end in the result, and in the parameters of a callback. */
  #placeOfReceiver(call: Call, { object, key: method }: Member, here: Place[]): Place {
    const parameters = this.app.parametersOfCallbacks(call.arguments);
    if (method === 'then' && parameters[0]) return parameters[0];
    // A callback that cannot be read may take it anywhere.
    const isUnread = /^(map|flatMap|forEach|reduce|then)$/.test(method ?? '') && !parameters.length;
    if (isUnread) return unfollowed(...here);
    const place = new Place().from(...here, ...parameters);
    // A call like `props.onClose()` takes the other props nowhere.
    const isProps = valueOf(object)?.kind === 'parameter' || memberOf(object)?.key === 'props';
    return isProps ? new Holder().use(place, method) : place;
  }
}
