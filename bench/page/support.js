export function expectEqual(actual, expected, what) {
  if (actual !== expected) {
    throw new Error(`${what}: expected ${String(expected).slice(0, 80)}, got ${String(actual).slice(0, 80)}.`);
  }
}

export function range(length) {
  return Array.from({ length }, (_, index) => index);
}

/** A background task runs after all microtasks, and after any render or effect that React has scheduled. */
export function idle() {
  return scheduler.postTask(() => {}, { priority: 'background' });
}
