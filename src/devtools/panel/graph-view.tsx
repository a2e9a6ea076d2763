import { useLayoutEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import type { Address, GraphNode, ServiceGraph } from '../inspect/service-graph.js';
import { layOut, type Outline } from './layout.js';
import { Scroller } from './parts.js';

const EMPTY = JSON.stringify({ widths: [], edges: [] } satisfies Outline);

interface GraphViewProps {
  readonly graph: ServiceGraph;
  /** The key of the service that it starts from. */
  readonly service: number;
  readonly onGo: (address: Address) => void;
}

/** The arrows in words, for the tooltip and for screen readers. */
function describe(node: GraphNode, { nodes, edges }: ServiceGraph): string {
  const needs = edges
    .filter(({ from }) => from === node.id)
    .map(({ to, lazy }) => `${nodes.find(({ id }) => id === to)?.name}${lazy ? ' (later)' : ''}`);
  if (node.cut) needs.push('more that is not drawn');
  const facts = [node.name, node.caption, node.statusText].filter(Boolean).join(', ');
  return needs.length ? `${facts}. Needs ${needs.join(', ')}` : facts;
}

export function GraphView({ graph, service, onGo }: GraphViewProps): ReactElement {
  const { nodes, edges } = graph;
  const drawing = useRef<HTMLDivElement>(null);
  // The graph is read and measured anew on each refresh, but laid out only when it has changed.
  const [outline, setOutline] = useState(EMPTY);
  const { width, height, boxes, paths } = useMemo(() => layOut(JSON.parse(outline) as Outline), [outline]);

  useLayoutEffect(() => {
    const elements = drawing.current?.querySelectorAll('button');
    const widths = nodes.map(({ id }, index) => [id, elements?.[index]?.offsetWidth ?? 0] as const);
    setOutline(JSON.stringify({ widths, edges } satisfies Outline));
  }, [nodes, edges]);

  // A graph that is larger than its pane opens at the service that it is about.
  useLayoutEffect(() => {
    const canvas = drawing.current?.parentElement as HTMLElement;
    const { offsetTop, offsetHeight } = canvas.querySelector('.node') as HTMLElement;
    canvas.scroll?.(0, offsetTop - (canvas.clientHeight - offsetHeight) / 2);
  }, [service, outline]);

  function go(address: Address): void {
    // The node may not be in the next graph, and the focus must not fall out of the panel.
    drawing.current?.parentElement?.focus();
    onGo(address);
  }

  return (
    <>
      <Scroller label="Dependency graph" className="canvas">
        <div className="graph" ref={drawing} style={{ width, height }}>
          <svg width={width} height={height} aria-hidden>
            <marker id="arrow" viewBox="0 0 8 8" refX="7.5" refY="4" markerWidth="6" markerHeight="6" orient="auto">
              <path d="M0 .5 8 4 0 7.5Z" />
            </marker>
            {edges.map(({ from, to, lazy }, index) => (
              <path key={from + to} className="edge" data-lazy={lazy} d={paths[index]} markerEnd="url(#arrow)" />
            ))}
          </svg>
          {nodes.map((node) => (
            <button
              key={node.id}
              className="node"
              data-status={node.status}
              style={{ ...boxes.get(node.id), width: 'max-content' }}
              aria-label={describe(node, graph)}
              title={describe(node, graph)}
              aria-disabled={!node.address}
              onClick={() => node.address && go(node.address)}
            >
              <span className="name">{node.cut ? `${node.name} …` : node.name}</span>{' '}
              <span className="aside">{node.caption}</span>
            </button>
          ))}
        </div>
      </Scroller>
      <p className="legend">
        {nodes.some(({ cut }) => cut)
          ? `Only the nearest ${nodes.length} services are drawn. Choose one marked … to go on from there.`
          : 'Arrows point to dependencies. A dashed one is built only on request, or if its rule wins.'}
      </p>
    </>
  );
}
