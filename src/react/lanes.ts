import { actQueue, prerenders } from './react-state.js';

// What React has left to do in a root, which is not public either. A root with none of these fields counts as idle.

export interface PendingWork {
  readonly callbackNode: object | null;
  readonly pendingLanes: number;
  readonly suspendedLanes: number;
  readonly callbackPriority: number;
  /** Only React 18 has these. */
  readonly eventTimes?: readonly number[];
}

/** Whether React has a task for this root. It yields at each `use` of a pending promise, too briefly for a timer to see. */
export function isScheduled(root: Partial<PendingWork> | undefined): boolean {
  return !!root?.callbackNode;
}

const UPDATE_LANES = (1 << 22) - 1;
const URGENT_LANES = 0b111111;
const TRANSITION_LANES = UPDATE_LANES - URGENT_LANES;
const RETRY_LANES = 0b1111 << 22;

/** Whether a root is rendering for an update, rather than a retry or a prerender. */
export function isUpdating({ pendingLanes = 0, suspendedLanes = 0 }: Partial<PendingWork> = {}): boolean {
  return !!(pendingLanes & ~suspendedLanes & UPDATE_LANES);
}

/** The updates that a root has not committed, and what it is rendering. React gives each kind of update a bit: a lane. */
export interface Work {
  /** Their lanes. Each transition has one of its own, until React runs out of them. */
  readonly transitions: number;
  readonly isTransition: boolean;
  /** What this render is without: 1 for transitions, plus 2 for other updates. */
  readonly without: number;
  /** React 18 lets an update wait a moment unless it is synchronous. If this is one, when it was made. */
  readonly madeAt: number | undefined;
}

export function workOf({
  pendingLanes = 0,
  suspendedLanes = 0,
  callbackPriority = 0,
  eventTimes,
}: Partial<PendingWork>): Work {
  // React marks a lane as suspended while it is still rendering that, and React 19 has no task for an urgent one.
  const lanes = callbackPriority | (pendingLanes & (~suspendedLanes | (eventTimes ? 0 : URGENT_LANES)));
  const lane = lanes & -lanes;
  const transitions = pendingLanes & TRANSITION_LANES;
  const isTransition = !!(lane & transitions);
  return {
    transitions,
    isTransition,
    without: (transitions && !isTransition ? 1 : 0) + (pendingLanes & URGENT_LANES & ~lane ? 2 : 0),
    madeAt: lane & URGENT_LANES & ~1 && !actQueue() ? eventTimes?.[Math.log2(lane)] : undefined,
  };
}

/** Whether a new transition could get one of these lanes. React uses them in turn, and has four for deferred values. */
export function mayReuse(lanes: number): boolean {
  return lanes.toString(2).split('1').length > 4;
}

/** Whether the most urgent work that a root can do is a retry. */
export function isRetrying({ pendingLanes = 0, suspendedLanes = 0 }: Partial<PendingWork>): boolean {
  const lanes = pendingLanes & ~suspendedLanes;
  return !!(lanes & -lanes & RETRY_LANES);
}

/** Whether some of a root's boundaries are due a retry while others wait for a prerender. */
export function hasSplitRetries({ pendingLanes = 0, suspendedLanes = 0 }: Partial<PendingWork>): boolean {
  const retries = pendingLanes & RETRY_LANES;
  return prerenders && !!(retries & suspendedLanes) && !!(retries & ~suspendedLanes);
}
