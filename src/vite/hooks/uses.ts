import type { ESTree } from 'vite';
import { pickedExports } from './dynamic-imports.js';
import { expressionOf, keyOf, namesIn, pathOf, unwrap, type Expression, type Path } from './expressions.js';

/** Stands for `import.meta` or `process.env` where a path is expected. */
export const BUILD_SETTING: Path = ['import.meta'];

/** Where in a statement something is. */
export interface Place {
  /** The call or JSX element that it is an argument or a prop of. A function in between hides that. */
  readonly inside?: Call | undefined;
  /** The prop or property that it is the value of, or listed in. */
  readonly key?: string | undefined;
  /** What the conditions on the way here read, apart from local variables. */
  readonly conditions: readonly Path[];
  /** The nearest named function: for a hook, its component. */
  readonly owner: string;
  readonly isInTry?: boolean;
  readonly isInFunction?: boolean;
  /** The class that it is in, and whether `this` is that class. */
  readonly className?: string | undefined;
  readonly isStatic?: boolean;
}

/** A call, a `new` or a JSX element. */
export interface Call {
  /** The callee, if it is a top-level or global variable, or a property of one. */
  readonly callee: Path | undefined;
  /** The last word of the callee, whatever it is. */
  readonly word: string | undefined;
  readonly first: Expression;
  /** Whether a binder's `.to…` follows it. */
  readonly startsBinding: boolean;
  readonly offset: number;
  readonly place: Place;
}

/** A use of a top-level or global variable, or a dynamic import with the exports that are picked from it, if any. */
export interface Mention {
  readonly target: Path | { readonly specifier: string; readonly picked: readonly string[] | undefined };
  readonly isCallee: boolean;
  readonly place: Place;
}

const BINDS_TO =
  /^to(Self|Value|ResultOf|Async|Alias|Injectable|(Constant|Dynamic|Resolved)Value|Factory|Provider|Service)?$/;
const MODIFIES = /^(singleton|scoped|transient|given|onDispose|primary|whenInjectedInto|when|otherwise|meta)$/;
const TYPE_KEYS = new Set(['typeAnnotation', 'typeParameters', 'typeArguments', 'superTypeArguments', 'returnType']);
const TYPE_NODES = /^TS(Interface|TypeAlias|Declare|ClassImplements|IndexSignature|AbstractProperty)/;

function returns(node: ESTree.Node | null | undefined): boolean {
  return node?.type === 'BlockStatement' ? returns(node.body.at(-1)) : node?.type === 'ReturnStatement';
}

/** The start of a binding's chain, below any modifiers. */
function startOfChain(wrapped: ESTree.Node): ESTree.Node {
  const node = unwrap(wrapped);
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return node;
  return MODIFIES.test(keyOf(node.callee.property) ?? '') ? startOfChain(node.callee.object) : node;
}

/** Collects the calls and mentions in one top-level statement, minding the local variables that hide others. */
export class Uses {
  readonly calls: Call[] = [];
  readonly mentions: Mention[] = [];
  /** The top-level variables that are assigned to. */
  readonly assigned: string[] = [];
  /** The fields of top-level objects that are written to. For a computed key, the whole object. */
  readonly written: Path[] = [];
  /** Whether it ends a binding that was started elsewhere, as in `binding.toValue(1)`. */
  endsBinding = false;
  /** Whether it may turn on inversify's `autobind`. */
  autobinds = false;
  readonly #locals: string[] = [];
  /** The namespace of each local that is a member of one, by its index in `#locals`. */
  readonly #namespaces = new Map<number, Path>();
  readonly #chainStarts = new Set<ESTree.Node>();
  readonly #picked = new Map<ESTree.Node, string[]>();
  readonly #unsure: readonly string[];
  readonly #isLocal = (name: string): boolean => this.#locals.includes(name) || this.#unsure.includes(name);

  constructor(node: ESTree.Node, owner: string, namespaceMembers: readonly string[] = []) {
    // Inside a namespace such a name may be either variable, so it is no sure id, and yet a mention.
    this.#unsure = node.type === 'TSModuleDeclaration' ? namespaceMembers : [];
    this.#visit(node, { conditions: [], owner });
  }

  #visit(node: ESTree.Node | null | undefined, place: Place): void {
    if (node) this.#notePicked(node);
    switch (node?.type) {
      case undefined:
      case 'Literal':
      case 'JSXText':
      case 'BreakStatement':
      case 'ContinueStatement':
        return;
      case 'MetaProperty':
        return this.#mention(BUILD_SETTING, place);
      case 'ThisExpression':
        return place.isStatic && place.className ? this.#mention([place.className], place) : undefined;
      case 'Identifier':
      case 'MemberExpression':
        return this.#read(node, place);
      case 'ImportExpression': {
        const { source } = node;
        const isPlain = source.type === 'TemplateLiteral' && !source.expressions.length;
        const specifier = isPlain ? source.quasis[0]?.value.cooked : keyOf(source, true);
        if (!specifier) return this.#visit(source, place);
        return void this.mentions.push({
          target: { specifier, picked: this.#picked.get(node) },
          isCallee: false,
          place,
        });
      }
      case 'CallExpression':
      case 'NewExpression':
        return this.#call(node, node.callee, node.arguments, place);
      case 'JSXElement': {
        const { name, attributes } = node.openingElement;
        const isTag = name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name);
        if (isTag) this.#visitAll(attributes, place);
        else this.#call(node, name, attributes, place);
        return this.#visitAll(node.children, { ...place, inside: undefined, key: undefined });
      }
      case 'JSXAttribute':
        return this.#visit(node.value, { ...place, key: keyOf(node.name) });
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
      case 'AccessorProperty': {
        const key = keyOf(node.key, node.computed);
        if (key === 'autobind') this.autobinds = true;
        if (node.computed) this.#visit(node.key, place);
        if ('decorators' in node) this.#visitAll(node.decorators, place);
        return this.#visitValue(node.value, key, {
          ...place,
          key,
          isStatic: 'static' in node ? node.static : !!place.isStatic,
        });
      }
      case 'VariableDeclarator':
        if (node.id.type !== 'Identifier') this.#visit(node.id, place);
        return this.#visitValue(node.init, keyOf(node.id), place);
      case 'AssignmentExpression':
        this.assigned.push(...namesIn(node.left).filter((name) => !this.#isLocal(name)));
        if (node.left.type === 'MemberExpression') this.#noteWritten(pathOf(node.left) ?? pathOf(node.left.object));
        return this.#visitAll([node.left, node.right], place);
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression': {
        const inner = { ...place, inside: undefined, key: undefined, isInFunction: true };
        const names = [node.id, ...node.params].flatMap(namesIn);
        return this.#visitWith(names, [...node.params, node.body], { ...inner, owner: node.id?.name ?? place.owner });
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.#visitAll([...node.decorators, node.superClass, node.body], {
          ...place,
          className: node.id?.name ?? place.owner,
        });
      case 'StaticBlock':
        return this.#visitWith(node.body.flatMap(namesIn), node.body, { ...place, isStatic: true });
      case 'TSModuleDeclaration':
        return this.#visitNamespace(node.id, node.body?.body ?? [], place);
      case 'BlockStatement':
        return this.#visitWith(node.body.flatMap(namesIn), node.body, place);
      case 'ForStatement':
        return this.#visitLoop(node.init, [node.test, node.update, node.body], place);
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.#visitLoop(node.left, [node.right, node.body], place);
      case 'CatchClause':
        return this.#visitWith(namesIn(node.param), [node.body], place);
      case 'TryStatement':
        this.#visit(node.block, node.handler ? { ...place, isInTry: true } : place);
        return this.#visitAll([node.handler, node.finalizer], place);
      case 'SwitchStatement': {
        const names = node.cases.flatMap(({ consequent }) => consequent.flatMap(namesIn));
        return this.#visitWith(names, node.cases, this.#under(node.discriminant, place));
      }
      case 'IfStatement':
      case 'ConditionalExpression':
        return void this.#visitBranches(node, place);
      case 'LogicalExpression':
        return this.#visit(node.right, this.#under(node.left, place));
      default:
        if (node && !TYPE_NODES.test(node.type)) this.#visitChildren(node, place);
    }
  }

  #visitChildren(node: ESTree.Node, place: Place): void {
    for (const [key, child] of Object.entries(node)) {
      if (typeof child !== 'object' || TYPE_KEYS.has(key)) continue;
      if (Array.isArray(child)) this.#visitAll(child as ESTree.Node[], place);
      else this.#visit(child as ESTree.Node, place);
    }
  }

  #visitAll(nodes: readonly (ESTree.Node | null | undefined)[] | undefined, start: Place): void {
    let place = start;
    for (const node of nodes ?? []) {
      // What follows an early return is under its condition too.
      if (node?.type === 'IfStatement' && returns(node.consequent)) place = this.#visitBranches(node, place);
      else this.#visit(node, place);
    }
  }

  #visitWith(locals: string[], nodes: readonly (ESTree.Node | null | undefined)[], place: Place): void {
    const { length } = this.#locals;
    this.#locals.push(...locals);
    this.#visitAll(nodes, place);
    this.#locals.length = length;
  }

  #visitNamespace(id: ESTree.Node, body: readonly ESTree.Node[], place: Place): void {
    const [name] = namesIn(id);
    const path = name === undefined ? undefined : this.#fromTop([name]);
    const members = body.flatMap(namesIn);
    const indexes = members.map((_, at) => this.#locals.length + at);
    if (path) for (const index of indexes) this.#namespaces.set(index, path);
    this.#visitWith(members, body, place);
    for (const index of indexes) this.#namespaces.delete(index);
  }

  /** A path as the top level would write it. A local variable has none, unless it is a namespace's member. */
  #fromTop(path: Path): Path | undefined {
    const index = this.#locals.lastIndexOf(path[0]);
    const namespace = this.#namespaces.get(index);
    return index < 0 ? path : namespace && [...namespace, ...path];
  }

  #visitLoop(head: ESTree.Node | null, rest: (ESTree.Node | null)[], place: Place): void {
    this.#visitWith(head?.type === 'VariableDeclaration' ? namesIn(head) : [], [head, ...rest], place);
  }

  #visitBranches(node: ESTree.IfStatement | ESTree.ConditionalExpression, place: Place): Place {
    const under = this.#under(node.test, place);
    this.#visitAll([node.consequent, node.alternate], under);
    return under;
  }

  /** A function without a name takes that of its variable or property. */
  #visitValue(value: ESTree.Node | null, name: string | undefined, place: Place): void {
    const isFunction = value && unwrap(value).type.endsWith('FunctionExpression');
    this.#visit(value, isFunction && name ? { ...place, owner: name } : place);
  }

  /** Visits a condition, and gives the place of what depends on it. */
  #under(test: ESTree.Node, place: Place): Place {
    const { length } = this.mentions;
    this.#visit(test, place);
    const read = this.mentions.slice(length).flatMap(({ target }) => ('specifier' in target ? [] : [target]));
    return read.length ? { ...place, conditions: [...place.conditions, ...read] } : place;
  }

  #notePicked(node: ESTree.Node): void {
    const [imported, names] = pickedExports(node) ?? [];
    if (imported && names?.length) this.#picked.set(imported, names);
  }

  #noteWritten(path: Path | undefined): void {
    const whole = path && this.#fromTop(path);
    if (whole) this.written.push(whole);
  }

  #noteBinding(callee: ESTree.Node): void {
    if (callee.type !== 'MemberExpression' || !BINDS_TO.test(keyOf(callee.property, callee.computed) ?? '')) return;
    const start = startOfChain(callee.object);
    if (start.type === 'CallExpression') this.#chainStarts.add(start);
    else this.endsBinding = true;
  }

  #mention(written: Path, place: Place, isCallee = false): void {
    const path = this.#fromTop(written);
    if (!path) return;
    this.mentions.push({ target: path[0] === 'process' && path[1] === 'env' ? BUILD_SETTING : path, isCallee, place });
  }

  #read(wrapped: ESTree.Node, place: Place, isCallee = false): void {
    const node = unwrap(wrapped);
    // A parameter, which may have decorators.
    if (node.type === 'Identifier') this.#visitAll(node.decorators, place);
    const path = pathOf(node);
    if (path) return this.#mention(path, place, isCallee);
    if (node.type !== 'MemberExpression') return this.#visit(node, place);

    this.#notePicked(node);
    this.#visit(unwrap(node.object), place);
    if (node.computed) this.#visit(node.property, place);
  }

  #call(node: ESTree.Node, callee: ESTree.Node, args: ESTree.Node[], place: Place): void {
    const path = pathOf(callee);
    if (args[0] && path?.join('.') === 'Object.assign') this.#noteWritten(pathOf(args[0]));
    this.#noteBinding(unwrap(callee));
    const call: Call = {
      callee: path && !this.#isLocal(path[0]) ? path : undefined,
      word: callee.type === 'MemberExpression' ? keyOf(callee.property, callee.computed) : path?.at(-1),
      first: expressionOf(args[0], this.#isLocal),
      startsBinding: this.#chainStarts.has(node),
      offset: node.start,
      place,
    };
    this.calls.push(call);
    this.#read(callee, place, true);
    this.#visitAll(args, { ...place, inside: call, key: undefined });
  }
}
