/** Runs `task` in a microtask. Jest's fake timers replace `queueMicrotask`, but they cannot hold a promise back. */
export function inMicrotask(task: () => unknown): void {
  void Promise.resolve().then(task);
}
