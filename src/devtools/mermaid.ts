import { SCOPE, shapesOf, treeOf, type RootScopeTree, type ScopeSource, type Shape } from '../core/internal.js';
import { dryRun } from '../inversify/autobind.js';
import { inversify } from '../inversify/interop.js';
import { DependencyGraph, type Vertex } from './inspect/dependency-graph.js';
import { entriesOf, factsOf, visibleEntries } from './inspect/bindings.js';
import { unrecorded } from './inspect/recorder.js';

/** Mermaid finds icons, formulas and `\n` even in entities. A zero-width space splits them. */
const STILL_MARKUP = /:(?=fa-)|\$(?=\$)|\\(?=n)/g;

/** Mermaid reads quotes, markup and directives inside a label, so punctuation becomes entities. */
function escape(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(STILL_MARKUP, '$&\u200B')
    .replace(/[^\p{L}\p{N} ,]/gu, (character) => `#${character.codePointAt(0)};`);
}

function label(...lines: (string | undefined)[]): string {
  const written = lines.filter((line) => !!line?.trim()) as string[];
  // `direction` followed by TB, LR and the like is a statement even inside quotes.
  return `"${written.map(escape).join('<br/>').replaceAll('direction ', 'direction#32;') || '#32;'}"`;
}

function declare(vertex: Vertex): string {
  const id = `n${vertex.index}`;
  if (!vertex.binding) return `${id}{{${label(vertex.name, vertex.code)}}}`;
  const { name, implementation, rule, lifetime } = factsOf(vertex.binding);
  const text = label(name, implementation, rule, lifetime);
  return vertex.binding.lifetime === 'value' ? `${id}([${text}])` : `${id}[${text}]`;
}

function graphOf(shapes: readonly Shape[]): DependencyGraph {
  const graph = new DependencyGraph();
  for (const shape of shapes) {
    const below = shapes.filter((other) => other.lineage().includes(shape));
    const wrapped = [...shape.wraps.keys()].flatMap((id) => visibleEntries(shape, id));
    for (const entry of new Set([...entriesOf(shape), ...wrapped])) {
      // What is not a singleton takes its dependencies from whichever scope asks.
      const isFixed = entry.binding.lifetime === 'singleton' || entry.binding.lifetime === 'value';
      for (const asker of isFixed ? [shape] : below) graph.add(entry, asker);
    }
  }
  return graph;
}

/**
 * Draws the wiring of the tree that `verify` takes as a Mermaid flowchart: a box for each scope, a node for
 * each binding and an arrow to each dependency, dotted if it is built later. It builds nothing.
 *
 * @example
 * const chart = toMermaid({ modules: [app], children: [{ modules: [order], provides: [OrderId] }] });
 */
export function toMermaid(tree: RootScopeTree | ScopeSource): string {
  treeOf(tree, 'toMermaid()');
  const fail = (error: unknown): never => {
    throw error;
  };
  const { shapes, vertices, edges } = dryRun(() => {
    const loaded = shapesOf(tree, fail, inversify);
    return { shapes: loaded, ...unrecorded(() => graphOf(loaded)).drawing() };
  });

  // The container's bindings go in the root's box, and a factory's arguments in the box of the scope that calls it.
  const boxOf = ({ level }: Vertex): Shape | undefined =>
    level.lineage().find(({ kind }) => kind === SCOPE) ?? shapes[0];
  const indent = (line: string): string => `  ${line}`;
  const box = (shape: Shape): string[] =>
    [
      `subgraph s${shapes.indexOf(shape)}[${label(shape.label)}]`,
      ...vertices.filter((vertex) => boxOf(vertex) === shape).map((vertex) => indent(declare(vertex))),
      ...shapes.filter(({ parent }) => parent === shape).flatMap(box),
      'end',
    ].map(indent);
  const arrows = edges.map(({ from, to, lazy }) => indent(`n${from.index} ${lazy ? '-.->' : '-->'} n${to.index}`));
  return ['flowchart LR', ...shapes.slice(0, 1).flatMap(box), ...arrows, ''].join('\n');
}
