import type { ESTree } from 'vite';
import type { Source } from './sources.js';
import { childrenOf, isCall, isFunction, keyOf, memberOf, namesIn, unwrap, type Member, type Node } from './syntax.js';

/** An export of another module. Without `name`, that module as a whole. */
export interface Imported {
  readonly source: Source;
  readonly specifier: string;
  readonly name: string | undefined;
}

/** A variable at any depth. It holds what `path` leads to in `init`, in a `parameter` or in an import. */
export interface Variable {
  readonly name: string;
  readonly mentions: Node[];
  readonly isTopLevel: boolean;
  readonly init?: Node | undefined;
  readonly parameter?: Node;
  readonly path?: readonly string[] | undefined;
  readonly imported?: Imported;
  /** A TypeScript namespace's variables, from all its parts. */
  members?: Map<string, Variable>;
  isAssigned?: boolean;
}

interface Block {
  readonly variables: Map<string, Variable>;
  readonly outer?: Block;
  /** The function that it is in, with that function's own block. */
  readonly within?: [Node, Map<string, Variable>] | undefined;
}

const variables = new WeakMap<Node, Variable>();
const returns = new WeakMap<Node, Node[]>();
const sources = new WeakMap<Node, Source>();
/** The functions that read `arguments`, so that their parameters do not tell where a value goes. */
export const readsArguments = new WeakSet<Node>();

/** The variable that an identifier declares or mentions, unless it is a global. */
export const variableOf = (node: Node): Variable | undefined => variables.get(node);
/** The expressions that a function returns. */
export const returnsOf = (fn: Node): readonly Node[] => returns.get(fn) ?? [];
/** The module that a node is in. */
export const sourceOf = (node: Node): Source => (node.parent ? sourceOf(node.parent) : (sources.get(node) as Source));

/** What one script declares, imports and exports. Making it ties each identifier to its variable. */
export class Script {
  readonly exports = new Map<string, Variable | Imported>();
  /** The specifiers of `export * from`. */
  readonly stars: string[] = [];
  /** What it imports or re-exports from at once, types aside, and what it imports later. */
  readonly specifiers: string[] = [];
  readonly lazySpecifiers: string[] = [];
  /** The objects that it may change, each with the key if that is known. */
  readonly writes: Member[] = [];
  /** Whether it has imports that only the compiled code spells out. */
  hasGlob = false;
  readonly #source: Source;
  readonly #top: Block = { variables: new Map() };
  readonly #mentions: [ESTree.IdentifierReference | ESTree.JSXIdentifier, Block][] = [];
  readonly #assigned: Node[] = [];

  constructor(
    readonly program: ESTree.Program,
    source: Source,
  ) {
    this.#source = source;
    sources.set(program, source);
    const exported: [string, string][] = [];
    for (const node of program.body) {
      node.parent = program;
      if (('importKind' in node && node.importKind === 'type') || ('exportKind' in node && node.exportKind === 'type'))
        continue;
      exported.push(...this.#visitTop(node));
    }
    for (const [node, block] of this.#mentions) {
      let at: Block | undefined = block;
      while (at && !at.variables.has(node.name)) at = at.outer;
      const variable = at?.variables.get(node.name);
      if (node.name === 'arguments' && block.within) readsArguments.add(block.within[0]);
      if (!variable || variables.has(node)) continue;
      variables.set(node, variable);
      variable.mentions.push(node);
    }
    for (const variable of this.#assigned.map(variableOf)) if (variable) variable.isAssigned = true;
    for (const [name, local] of exported) {
      const variable = this.#top.variables.get(local);
      if (variable) this.exports.set(name, variable);
    }
  }

  /** Gives the exports that are variables of this script, each with that variable's name. */
  #visitTop(node: Node): [string, string][] {
    const from = 'source' in node && node.source ? (keyOf(node.source) as string) : undefined;
    const imported = (name: string | undefined): Imported => ({
      source: this.#source,
      specifier: from as string,
      name,
    });
    if (from !== undefined) this.specifiers.push(from);
    switch (node.type) {
      case 'ImportDeclaration':
        for (const part of node.specifiers) {
          const whole = part.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
          this.#declare(part.local, this.#top, {
            imported: imported(part.type === 'ImportSpecifier' ? keyOf(part.imported) : whole),
          });
        }
        return [];
      case 'ExportAllDeclaration':
        if (node.exported) this.exports.set(keyOf(node.exported) as string, imported(undefined));
        else this.stars.push(node.source.value);
        return [];
      case 'ExportNamedDeclaration': {
        const pairs = node.specifiers.map(({ exported, local }) => [keyOf(exported), keyOf(local)] as [string, string]);
        for (const [name, local] of from === undefined ? [] : pairs) this.exports.set(name, imported(local));
        if (!node.declaration) return from === undefined ? pairs : [];
        this.#visit(node.declaration, node, this.#top);
        const parts =
          node.declaration.type === 'VariableDeclaration' ? node.declaration.declarations : [node.declaration];
        return parts.flatMap(({ id }) => namesIn(id)).map(([id]) => [keyOf(id), keyOf(id)] as [string, string]);
      }
      case 'ExportDefaultDeclaration': {
        this.#visit(node.declaration, node, this.#top);
        const id =
          node.declaration.type.endsWith('Declaration') && 'id' in node.declaration ? node.declaration.id : null;
        if (!id) this.#declare(node, this.#top, { init: node.declaration, path: [] }, 'default');
        return [['default', id?.name ?? 'default']];
      }
      default:
        this.#visit(node, this.program, this.#top);
        return [];
    }
  }

  #declare(id: Node, block: Block, parts: Partial<Variable>, name = keyOf(id) as string): Variable {
    const before = block.variables.get(name);
    // Declared twice, it holds either value.
    if (before && (parts.init || before.init)) before.isAssigned = true;
    const variable = before ?? { name, mentions: [], isTopLevel: block === this.#top, ...parts };
    block.variables.set(name, variable);
    variables.set(id, variable);
    return variable;
  }

  /** `A.B` is the namespace `B` in `A`. The parts of a namespace see each other's members. */
  #enterNamespace(id: Node, outer: Block): Block {
    if (id.type === 'TSQualifiedName') return this.#enterNamespace(id.right, this.#enterNamespace(id.left, outer));
    return { variables: (this.#declare(id, outer, {}).members ??= new Map()), outer };
  }

  #visit(node: Node, parent: Node, outer: Block): void {
    node.parent = parent as never;
    const block = this.#enter(node, outer);
    this.#noteWrites(node);
    const isTag = node.type === 'JSXIdentifier' && parent.type !== 'JSXMemberExpression' && /^[a-z]/.test(node.name);
    if (node.type === 'Identifier' || (node.type === 'JSXIdentifier' && !isTag && parent.type !== 'JSXAttribute')) {
      this.#mentions.push([node as ESTree.IdentifierReference, block]);
    } else if (node.type === 'ReturnStatement' && node.argument && block.within) {
      returns.get(block.within[0])?.push(node.argument);
    } else if (node.type === 'ImportExpression') {
      const specifier = keyOf(node.source, true);
      if (specifier === undefined) this.hasGlob = true;
      else this.lazySpecifiers.push(specifier);
    } else if (node.type === 'MetaProperty' && memberOf(parent)?.key === 'glob') this.hasGlob = true;
    for (const child of childrenOf(node)) this.#visit(child, node, block);
  }

  /** Declares what a node declares, and gives the block of the nodes below it. */
  #enter(node: Node, outer: Block): Block {
    if ('declare' in node && node.declare) return outer;
    const inner = (): Block => ({ variables: new Map(), outer, within: outer.within });
    if (isFunction(node) || node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
      const block = inner();
      if (node.id) this.#declare(node.id, node.type.endsWith('Declaration') ? outer : block, { init: node, path: [] });
      if (!isFunction(node)) return block;
      const own = new Map<string, Variable>();
      const body: Block = { variables: own, outer: block, within: [node, own] };
      returns.set(node, node.body && node.body.type !== 'BlockStatement' ? [node.body] : []);
      for (const parameter of node.params) {
        for (const [id, path] of namesIn(parameter, [])) this.#declare(id, body, { parameter, path });
      }
      return body;
    }
    switch (node.type) {
      case 'VariableDeclaration': {
        const hoisted = outer.within ? { variables: outer.within[1] } : this.#top;
        for (const { id, init } of node.declarations) {
          for (const [name, path] of namesIn(id, []))
            this.#declare(name, node.kind === 'var' ? hoisted : outer, { init: init ?? undefined, path });
        }
        return outer;
      }
      case 'TSModuleDeclaration':
        return this.#enterNamespace(node.id, outer);
      case 'TSEnumDeclaration':
      case 'TSImportEqualsDeclaration':
        this.#declare(node.id, outer, {});
        return outer;
      case 'CatchClause': {
        const block = inner();
        for (const [id] of namesIn(node.param)) this.#declare(id, block, {});
        return block;
      }
      default:
        return /^(BlockStatement|StaticBlock|For\w*Statement|SwitchStatement)$/.test(node.type) ? inner() : outer;
    }
  }

  #noteWrites(node: Node): void {
    const target = node.type === 'UpdateExpression' ? node.argument : node.type === 'AssignmentExpression' && node.left;
    if (target) {
      this.#assigned.push(...namesIn(unwrap(target)).map(([id]) => id));
      this.writes.push(...[memberOf(target) ?? []].flat());
    } else if (isCall(node)) {
      const { object, key = '' } = memberOf(node.callee) ?? {};
      const changed = key === 'assign' ? node.arguments[0] : /^(push|unshift|splice)$/.test(key) && object;
      if (changed) this.writes.push({ object: changed, key: undefined });
    }
  }
}
