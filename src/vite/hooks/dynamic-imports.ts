import type { ESTree } from 'vite';
import { keyOf, unwrap } from './expressions.js';

function importIn(wrapped: ESTree.Node | null, isAwaited: boolean): ESTree.Node | undefined {
  const node = wrapped && unwrap(wrapped);
  if (isAwaited) return node?.type === 'AwaitExpression' ? importIn(node.argument, false) : undefined;
  return node?.type === 'ImportExpression' ? node : undefined;
}

/** The properties that `body` reads from `variable` by name. */
function readIn(body: unknown, variable: string): string[] {
  if (typeof body !== 'object' || !body) return [];
  const node = body as ESTree.Node;
  const isRead = node.type === 'MemberExpression' && keyOf(unwrap(node.object)) === variable;
  const key = isRead ? keyOf(node.property, node.computed) : undefined;
  return key === undefined ? Object.values(body).flatMap((child) => readIn(child, variable)) : [key];
}

function takenBy(pattern: ESTree.Node | undefined, body?: unknown): string[] {
  if (pattern?.type === 'Identifier') return readIn(body, pattern.name);
  if (pattern?.type !== 'ObjectPattern') return [];
  return pattern.properties.flatMap((part) => (part.type === 'Property' && keyOf(part.key, part.computed)) || []);
}

/** If `node` takes exports by name from an `import()`: that import, and those names. The bundler drops the others. */
export function pickedExports(node: ESTree.Node): [ESTree.Node | undefined, string[]] | undefined {
  if (node.type === 'VariableDeclarator') return [importIn(node.init, true), takenBy(node.id)];
  if (node.type === 'MemberExpression') {
    return [importIn(node.object, true), [keyOf(node.property, node.computed) ?? []].flat()];
  }
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const [callback] = node.arguments;
  const isFunction = callback?.type === 'ArrowFunctionExpression' || callback?.type === 'FunctionExpression';
  if (!isFunction || keyOf(node.callee.property) !== 'then') return undefined;
  return [importIn(node.callee.object, false), takenBy(callback.params[0], callback.body)];
}
