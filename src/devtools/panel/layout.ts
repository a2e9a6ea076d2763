import { Graph, layout, type Point } from '@dagrejs/dagre';
import type { GraphEdge } from '../inspect/service-graph.js';

const NODE_HEIGHT = 42;
/** Between two columns. */
const GAP = 40;

/** All that a layout depends on. */
export interface Outline {
  readonly widths: readonly (readonly [id: string, width: number])[];
  readonly edges: readonly GraphEdge[];
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: ReadonlyMap<string, Box>;
  /** SVG path data for each edge, in order. */
  readonly paths: readonly string[];
}

/** A curve through `points` that is level at each of them. */
function curve(points: readonly Point[]): string {
  const parts = points.map(({ x, y }, index) => {
    const last = points[index - 1];
    return last ? `C${(last.x + x) / 2} ${last.y} ${(last.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
  });
  return parts.join('');
}

/** From the right side of one box to the left side of the next, by way of the gaps that dagre left. */
function route(from: Box, to: Box, points: readonly Point[]): string {
  const start = { x: from.left + from.width, y: from.top + from.height / 2 };
  const end = { x: to.left, y: to.top + to.height / 2 };
  if (from === to) return `M${start.x - 14} ${from.top}c4 -16 -26 -16 -22 0`;
  // An edge that closes a loop runs backwards, and keeps dagre's own ends.
  if (end.x < start.x) return `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`;
  // It stays level until it is between two columns, or it would pass behind a wider box.
  const gaps = points.slice(1, -1);
  const out = { x: (gaps[0] as Point).x - GAP / 2, y: start.y };
  const back = { x: (gaps.at(-1) as Point).x + GAP / 4, y: end.y };
  return curve([start, out, ...gaps.slice(1, -1), back, end]);
}

export function layOut({ widths, edges }: Outline): Layout {
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    nodesep: 12,
    edgesep: 10,
    ranksep: GAP,
    marginx: 14,
    marginy: 14,
  });
  for (const [id, width] of widths) graph.setNode(id, { width, height: NODE_HEIGHT });
  for (const { from, to } of edges) graph.setEdge(from, to, {});
  layout(graph);

  const boxes = new Map(
    widths.map(([id, width]) => {
      const { x, y } = graph.node(id) as Point;
      return [id, { left: x - width / 2, top: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT }];
    }),
  );
  const paths = edges.map(({ from, to }) => {
    const { points } = graph.edge(from, to) as { points: Point[] };
    return route(boxes.get(from) as Box, boxes.get(to) as Box, points);
  });
  const { width = 0, height = 0 } = widths.length ? graph.graph() : {};
  return { width, height, boxes, paths };
}
