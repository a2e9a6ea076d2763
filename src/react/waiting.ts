import type { Lease } from './lease.js';

// React keeps nothing of a render that has suspended, so its leases are kept alive from here until the retry.

/** How long React is given to render again after a load has settled. */
export const RETRY_WINDOW_MS = 1000;

/** Keeps `value` from the garbage collector for a while. */
export function keepFor(milliseconds: number, value: unknown): ReturnType<typeof setTimeout> {
  return setTimeout(() => value, milliseconds);
}

/** The leases that renders have touched lately. A render that waits holds on to the set. */
let recent = new Set<Lease>();

function forgetRecent(): void {
  recent = new Set();
}

export function keep(lease: Lease): void {
  if (!recent.size) setTimeout(forgetRecent, RETRY_WINDOW_MS);
  recent.add(lease);
}

/** What React waits on for one load. React retries once for each promise, so all renders get the same one. */
export interface Wait {
  readonly promise: Promise<void>;
  readonly held: Set<Lease>[];
  /** Lets go of the leases, unless a render waits again soon. */
  readonly loosen: () => void;
  /** Makes React retry. */
  readonly wake: () => void;
}

const waits = new WeakMap<Promise<unknown>, Wait>();

export function waitOn(load: Promise<unknown> | undefined): Wait | undefined {
  return load && waits.get(load);
}

function startWaiting(load: Promise<unknown>, onWake: () => void): Wait {
  let resolve: () => void;
  const wait: Wait = {
    promise: new Promise((settle) => (resolve = settle)),
    held: [],
    loosen() {
      if (wait.held.length) keepFor(RETRY_WINDOW_MS, wait.held.splice(0));
    },
    wake() {
      if (waits.get(load) !== wait) return;
      waits.delete(load);
      wait.loosen();
      onWake();
      resolve();
    },
  };
  waits.set(load, wait);
  load.then(wait.wake, wait.wake);
  return wait;
}

/** The promise for React to wait on. It resolves when `load` settles, however that is. */
export function waitFor(load: Promise<unknown>, onWake: () => void): Promise<void> {
  const { held, promise } = waits.get(load) ?? startWaiting(load, onWake);
  if (!held.includes(recent)) held.push(recent);
  return promise;
}
