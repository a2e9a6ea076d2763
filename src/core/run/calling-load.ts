import { active } from './active.js';
import type { Cell } from './cell.js';

/*
 * Development only: every call to this file sits behind a check of NODE_ENV.
 *
 * After an `await`, only an async stack trace tells which load is calling. So each load is awaited by a function with a
 * name of its own, which V8 lists in the trace of any code that the load is waiting for.
 */

const FRAME_NAME = /scopewellLoad(\d+)/;
const STACK_FRAMES = 200;

let serial = 0;
const byNumber = new Map<number, WeakRef<Cell>>();
/** The loads that have outlasted the tick in which they began. */
const resumed = new WeakSet<Cell>();
let collected: FinalizationRegistry<number> | undefined;

export function noteStart(cell: Cell): void {
  if (cell.plan.home) void Promise.resolve().then(() => resumed.add(cell));
}

/** Whether the load in `cell` can have got past an `await` by now. */
export function mayBeCalling(cell: Cell): boolean {
  return resumed.has(cell);
}

/** Awaits what the load on the stack has returned, under its name. */
export function awaitUnderName(result: unknown): Promise<[unknown]> {
  const number = serial++;
  const cell = active.load?.cell;
  if (cell) {
    byNumber.set(number, new WeakRef(cell));
    (collected ??= new FinalizationRegistry((gone) => byNumber.delete(gone))).register(cell, number);
  }
  const wait = async (): Promise<[unknown]> => [await result];
  return Object.defineProperty(wait, 'name', { value: `scopewellLoad${number}` })();
}

/** The load that the running code belongs to, if the engine says. */
export function callingLoad(): Cell | undefined {
  if (active.load) return active.load.cell;
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', STACK_FRAMES);
  const { stack } = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return byNumber.get(Number(FRAME_NAME.exec(String(stack))?.[1]))?.deref();
}
