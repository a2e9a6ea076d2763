import { CONTAINER, FRAME, wordFault, type Binding, type Owner, type Shape } from '../../core/internal.js';
import { factsOf, levelOf, visibleEntries } from './bindings.js';
import { DependencyGraph, type Vertex } from './dependency-graph.js';
import { keyOf, serialOf } from './keys.js';
import { rootOwnerOf, scopeNameOf } from './owners.js';
import { unrecorded } from './recorder.js';
import { Holdings, type Status } from './scope-contents.js';

/** More would be unreadable, and slow to lay out. */
const MAX_NODES = 40;
const MAX_EDGES = 100;

/** A service in a scope. */
export interface Address {
  readonly scope: number;
  readonly service?: number | undefined;
}

export interface GraphNode {
  readonly id: string;
  readonly name: string;
  readonly caption: string;
  readonly status: Status;
  readonly statusText: string;
  /** Where it is listed or kept. A fault, or the argument of a call that has not been made, is nowhere. */
  readonly address: Address | undefined;
  /** Whether some of its dependencies are not drawn. */
  readonly cut: boolean;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly lazy: boolean;
}

export interface ServiceGraph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** Why a request from this scope would fail. */
  readonly problem: string | undefined;
}

function ownerAt(owner: Owner, shape: Shape): Owner | undefined {
  if (shape.kind === CONTAINER) return rootOwnerOf(owner);
  const found = owner.at(shape);
  return found.shape === shape ? found : undefined;
}

function nodeOf(vertex: Vertex, asker: Owner, holdingsOf: (owner: Owner) => Holdings): Omit<GraphNode, 'id' | 'cut'> {
  const { name, binding, level, home, code = '' } = vertex;
  if (!binding) return { name, caption: `${code} from here`, status: 'failed', statusText: '', address: undefined };
  const { implementation, lifetime, rule } = factsOf(binding);
  const keeper = ownerAt(asker, home) ?? asker;
  const owner = [keeper, ownerAt(asker, level)].find(
    (place) => place && holdingsOf(place).bindings().includes(binding),
  );
  const { status, statusText } = holdingsOf(keeper).row(binding);
  const place = level.kind === FRAME ? 'argument' : `${lifetime} · ${scopeNameOf((owner ?? keeper).shape)}`;
  return {
    name: implementation ? `${name}: ${implementation}` : name,
    caption: rule ?? place,
    status,
    statusText,
    address: owner && { scope: serialOf(owner), service: keyOf(binding) },
  };
}

/** What `binding` needs when it is asked for in `owner`, nearest first. */
export function serviceGraph(owner: Owner, binding: Binding): ServiceGraph {
  const { shape } = owner;
  const graph = new DependencyGraph(MAX_NODES);
  // A wrapper is drawn as part of what it wraps.
  const target = binding.wrapper ? wrappedBy(binding, shape) : binding;
  const entry = { binding: target, shape: levelOf(target, shape) ?? shape };
  // A singleton in a frame is a factory's own copy.
  const fresh = shape.kind === FRAME && !target.pinned && target.lifetime !== 'value' && !binding.wrapper;
  const fault = unrecorded(() => graph.add(entry, shape, fresh));

  const { vertices, edges } = graph.drawing();
  const cut = new Set([...graph.cut, ...edges.slice(MAX_EDGES).map(({ from }) => from)]);
  const known = new Map<Owner, Holdings>();
  const holdingsOf = (of: Owner): Holdings => known.get(of) ?? (known.set(of, new Holdings(of)).get(of) as Holdings);
  const drawn = edges.slice(0, MAX_EDGES);
  const isConnected = (vertex: Vertex): boolean => !vertex.index || drawn.some(({ to }) => to === vertex);
  return {
    nodes: vertices
      .filter(isConnected)
      .map((vertex) => ({ ...nodeOf(vertex, owner, holdingsOf), id: `n${vertex.index}`, cut: cut.has(vertex) })),
    edges: drawn.map(({ from, to, lazy }) => ({ from: `n${from.index}`, to: `n${to.index}`, lazy })),
    problem: fault && wordFault(fault, shape).message,
  };
}

function wrappedBy(wrapper: Binding, shape: Shape): Binding {
  const wraps = shape.lineage().flatMap((level) => level.wraps.get(wrapper.id) ?? []);
  const entries = visibleEntries(shape, wrapper.id);
  const wrapped = entries.find(({ binding }) => wraps.some(({ wrappers }) => wrappers.get(binding)?.includes(wrapper)));
  return wrapped?.binding ?? wrapper;
}
