import { isFunction, memberOf, type Node } from './syntax.js';
import { nodeOf, resultsOf, valueOf, type Value } from './values.js';

/** A constant's value, or `setting` for what the build fills in. `undefined` is for what only the running app knows. */
type Known = { readonly value: unknown } | 'setting' | undefined;

/** A variable can be declared in terms of itself. */
const MAX_DEPTH = 20;

function knownOf(value: Value, defined: readonly string[], depth: number): Known {
  if (value?.kind === 'package') {
    const isDefined =
      value.path.length === 1 || defined.some((key) => `${value.path.join('.')}.`.startsWith(`${key}.`));
    return value.from === 'global' && isDefined ? 'setting' : undefined;
  }
  if (value?.kind === 'setting' || value?.kind === 'absent') return 'setting';
  const node = depth < MAX_DEPTH ? nodeOf(value) : undefined;
  const of = (part: Node): Known => knownOf(valueOf(part), defined, depth + 1);
  switch (node?.type) {
    case 'Literal':
      return { value: node.value };
    case 'UnaryExpression': {
      const operand = of(node.argument);
      return typeof operand === 'object' && node.operator === '!' ? { value: !operand.value } : operand && 'setting';
    }
    case 'BinaryExpression': {
      const [left, right] = [of(node.left), of(node.right)];
      if (typeof left !== 'object' || typeof right !== 'object' || !/^[!=]==$/.test(node.operator))
        return left && right && 'setting';
      return { value: (left.value === right.value) === (node.operator === '===') };
    }
    case 'LogicalExpression': {
      const [left, right] = [of(node.left), of(node.right)];
      // The value that settles it, whatever the other side is.
      const settles = (side: Known): boolean => side === 'setting' || side?.value === (node.operator === '||');
      if (node.operator === '??') return left && 'setting';
      if (typeof left === 'object') return !left.value === (node.operator === '&&') ? left : right;
      return [left, right].find(settles);
    }
    case 'ConditionalExpression':
      return of(node.test) && 'setting';
    case 'CallExpression': {
      const callee = valueOf(node.callee);
      const list = nodeOf(valueOf(memberOf(node.callee)?.object));
      const inputs = [...(list?.type === 'ArrayExpression' ? list.elements : [node.callee]), ...node.arguments];
      if (!isFunction(nodeOf(callee))) return inputs.every((each) => each && of(each)) ? 'setting' : undefined;
      const results = resultsOf(callee);
      return results.length === 1 ? knownOf(results[0], defined, depth + 1) : undefined;
    }
    default:
      return undefined;
  }
}

/**
 * Whether the bundler may drop the code that runs if `test` is `when`: the test reads a setting of the build, or
 * constants alone that give the other answer. `defined` are the keys of Vite's `define`.
 */
export function mayBeDropped(test: Node, when: boolean | undefined, defined: readonly string[]): boolean {
  const known = knownOf(valueOf(test), defined, 0);
  return known === 'setting' || (!!known && !!known.value !== when);
}
