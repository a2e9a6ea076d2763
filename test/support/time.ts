export const sleep = (milliseconds = 0) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Collects garbage until `done` holds, and says whether it did. A timer first: a WeakRef's target outlives its task. */
export async function collectUntil(done, milliseconds = 15_000) {
  const deadline = Date.now() + milliseconds;
  do {
    await sleep(20);
    globalThis.gc();
    await sleep(5);
    if (done()) return true;
  } while (Date.now() < deadline);
  return false;
}

export function gate() {
  let resolve;
  let reject;
  const promise = new Promise((...settlers) => ([resolve, reject] = settlers));
  return { promise, resolve, reject };
}

/** Keeps the thread busy. Six milliseconds outlast one of React's time slices. */
export function blockFor(milliseconds) {
  const end = performance.now() + milliseconds;
  while (performance.now() < end);
}

/** React reads the time from `performance.now`. This takes that over for the file, and gives a way to move it on. */
export function takeOverClock() {
  const realNow = performance.now.bind(performance);
  let skipped = 0;
  performance.now = () => realNow() + skipped;
  return (milliseconds) => void (skipped += milliseconds);
}
