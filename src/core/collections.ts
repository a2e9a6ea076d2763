export const NONE: readonly never[] = [];

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

/** Everything that `starts` lead to, each after those that it leads to, as far as loops allow. */
export function postOrder<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  // A chain of deferred services has no depth limit, so this does not recurse.
  const stack: [T | undefined, Iterator<T>][] = [[undefined, starts[Symbol.iterator]()]];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top[1].next();
    if (step.done) {
      stack.pop();
      if (top[0]) order.push(top[0]);
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      stack.push([step.value, next(step.value)[Symbol.iterator]()]);
    }
  }
  return order;
}
