import { isBuilding, isPlainObject } from '../../../core/internal.js';
import {
  cachesOf,
  hooksOf,
  isCompiled,
  isTakingSnapshot,
  marksOf,
  renderingFiber,
  type Cache,
  type Fiber,
} from './fiber.js';
import { spyOn, type Spy } from './spy.js';

/** A part of a component's cache, as one block of compiled code wrote it: its inputs, and then its result. */
export interface Block {
  readonly cache: number;
  readonly start: number;
  readonly values: unknown[];
}

/** One read of a view model's state that a component made in render, on the instance. */
export interface Read {
  readonly fiber: Fiber;
  readonly viewModel: object;
  readonly state: object;
  /** The fields that were looked at, in the state and in the plain objects within it. */
  readonly fields: Map<object, Set<string>>;
  readonly hooksBefore: number;
  readonly marks: unknown[];
  /** The block that keeps the result for as long as the instance is the same, if there is one. */
  block?: Block | undefined;
}

type CacheUse = readonly [access: 'get' | 'set', slot: number, value: unknown];

/**
 * A block compares its inputs with the cache, computes, and then stores its inputs and result. So a read was
 * inside each block that is stored after it without having been compared after it.
 */
function blocksAround(cache: number, usesAfter: readonly CacheUse[]): Block[] {
  const compared = new Set<number>();
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (const [access, slot, value] of usesAfter) {
    if (access === 'get') {
      compared.add(slot);
      open = undefined;
    } else if (open && slot === open.start + open.values.length) {
      open.values.push(value);
    } else {
      open = { cache, start: slot, values: [value] };
      if (!compared.has(slot)) blocks.push(open);
    }
  }
  return blocks;
}

/** Records the reads of one stretch of rendering. Until `finish`, it spies on the states and caches involved. */
export class Recorder {
  readonly #restorers = new Map<object, () => void>();
  readonly #uses = new Map<Cache, CacheUse[]>();
  /** Each read, with the log of each cache of its component and how long that was then. */
  readonly #reads = new Map<Read, [log: CacheUse[], length: number][]>();
  readonly #followed = new Map<Fiber, Set<object>>();
  /** The read that the fields being looked at belong to. It ends at the next use of a cache. */
  #open: Read | undefined;

  /** Notes that a view model has given out its state. */
  record(viewModel: object, state: object): void {
    const fiber = renderingFiber();
    if (!fiber || isBuilding() || !isCompiled(fiber)) return;
    if (isTakingSnapshot(fiber)) {
      this.#open = undefined;
      this.#followed.set(fiber, (this.#followed.get(fiber) ?? new Set<object>()).add(viewModel));
    } else if (this.#open?.fiber !== fiber || this.#open.state !== state) {
      const hooksBefore = hooksOf(fiber).length;
      this.#open = { fiber, viewModel, state, fields: new Map(), hooksBefore, marks: marksOf(fiber) };
      const logs = cachesOf(fiber).map((cache) => this.#logOf(cache));
      this.#reads.set(
        this.#open,
        logs.map((log) => [log, log.length]),
      );
      this.#spyOnFields(state);
    }
  }

  #spy(object: object, spy: Spy): void {
    if (!this.#restorers.has(object)) this.#restorers.set(object, spyOn(object, spy));
  }

  #logOf(cache: Cache): CacheUse[] {
    const log = this.#uses.get(cache) ?? [];
    this.#uses.set(cache, log);
    this.#spy(cache, (access, slot, value) => {
      this.#open = undefined;
      log.push([access, Number(slot), value]);
    });
    return log;
  }

  #spyOnFields(object: object): void {
    this.#spy(object, (_, key, value) => {
      const read = this.#open;
      if (!read || read.fiber !== renderingFiber()) return;
      read.fields.set(object, (read.fields.get(object) ?? new Set<string>()).add(key));
      if (isPlainObject(value)) this.#spyOnFields(value);
    });
  }

  /** Stops spying, and gives the reads that may go stale. A component that subscribes repeats those that no block keeps. */
  finish(): Read[] {
    for (const restore of this.#restorers.values()) restore();
    for (const [read, logs] of this.#reads) {
      const blocks = logs.flatMap(([log, length], cache) => blocksAround(cache, log.slice(length)));
      read.block = blocks.find(({ values }) => values.slice(0, -1).includes(read.viewModel));
    }
    return [...this.#reads.keys()].filter(
      ({ fiber, viewModel, block }) => block ?? !this.#followed.get(fiber)?.has(viewModel),
    );
  }
}
