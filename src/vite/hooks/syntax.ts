import type { ESTree } from 'vite';

/** A node of the bundler's syntax tree. */
export type Node = ESTree.Node;
/** A function of any form. */
export type Fn = ESTree.Function | ESTree.ArrowFunctionExpression;
/** A call or a `new`. */
export type Call = ESTree.CallExpression | ESTree.NewExpression;

/** A property of an object, or a prop or a child of an element. A spread or a computed one has no key. */
export interface Prop {
  readonly key: string | undefined;
  readonly value: Node;
}

/** The two halves of `object.key`. A computed one has no key. */
export type Member = { readonly object: Node; readonly key: string | undefined };

const NOT_CODE =
  /^(parent|label|closingElement|implements|returnType|(type|superType)(Annotation|Parameters|Arguments))$/;
const TYPE_NODES = /^TS(Interface|TypeAlias|Declare|IndexSignature|Abstract|EmptyBody)/;

/** The nodes directly below, apart from types and from names that are not variables. */
export function childrenOf(node: Node): Node[] {
  if (TYPE_NODES.test(node.type) || ('declare' in node && node.declare)) return [];
  const children: Node[] = [];
  for (const [key, child] of Object.entries(node)) {
    if (typeof child !== 'object' || !child || NOT_CODE.test(key)) continue;
    if ((key === 'key' || key === 'property') && !('computed' in node && node.computed)) continue;
    for (const each of [child as Node | null].flat()) if (each?.type) children.push(each);
  }
  return children;
}

/** Looks through parentheses, `await` and TypeScript's assertions. */
export function unwrap(node: Node): Node {
  if (node.type === 'AwaitExpression') return unwrap(node.argument);
  const isWrapper = /^(Parenthesized|Chain|JSX|TS(As|Satisfies|NonNull|Instantiation))Expression|^TSTypeAssertion/.test(
    node.type,
  );
  return isWrapper && 'expression' in node ? unwrap(node.expression as Node) : node;
}

/** The name of a property, an import or an export, unless it is computed at run time. */
export function keyOf(key: Node, computed = false): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (key.type === 'TemplateLiteral' && !key.expressions.length) return key.quasis[0]?.value.cooked ?? undefined;
  return !computed && (key.type === 'Identifier' || key.type === 'JSXIdentifier') ? key.name : undefined;
}

/** Takes `object.key` apart. */
export function memberOf(wrapped: Node): Member | undefined {
  const node = unwrap(wrapped);
  if (node.type !== 'MemberExpression' && node.type !== 'JSXMemberExpression') return undefined;
  return { object: node.object, key: keyOf(node.property, 'computed' in node && node.computed) };
}

/** Whether a node is a function with a body. */
export function isFunction(node: Node | undefined): node is Fn {
  return /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression)$/.test(node?.type ?? '');
}

/** Whether a node is a call or a `new`. */
export function isCall(node: Node | null | undefined): node is Call {
  return node?.type === 'CallExpression' || node?.type === 'NewExpression';
}

/** The properties of an object, or the props and the children of an element. */
export function propsOf(node: ESTree.ObjectExpression | ESTree.JSXElement): Prop[] {
  const parts = node.type === 'JSXElement' ? node.openingElement.attributes : node.properties;
  const props = parts.map((part): Prop => {
    if (part.type === 'Property') return { key: keyOf(part.key, part.computed), value: part.value };
    return part.type === 'JSXAttribute'
      ? { key: keyOf(part.name), value: part.value ?? part }
      : { key: undefined, value: part };
  });
  return node.type === 'JSXElement' ? [...props, ...node.children.map((value) => ({ key: 'children', value }))] : props;
}

/** What a spread spreads, if the node is one. */
export function spreadOf(node: Node): Node | undefined {
  return node.type === 'SpreadElement' || node.type === 'JSXSpreadAttribute' ? node.argument : undefined;
}

/** The names that a pattern declares, each with the keys that lead to it, if only keys do. */
export function namesIn(pattern: Node | null | undefined, path?: readonly string[]): [Node, typeof path][] {
  switch (pattern?.type) {
    case 'Identifier':
      return [[pattern, path]];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => {
        if (part.type !== 'Property') return namesIn(part);
        const key = keyOf(part.key, part.computed);
        return namesIn(part.value, path && key !== undefined ? [...path, key] : undefined);
      });
    case 'ArrayPattern':
      // The list stands for its only name, as in `const [root] = useState(…)`.
      return pattern.elements.flatMap((element) => namesIn(element, pattern.elements.length === 1 ? path : undefined));
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'TSParameterProperty':
      return namesIn(pattern.parameter);
    default:
      return [];
  }
}
