// The rules that every store of ours follows in telling its subscribers of a change.

/** Called after a store has changed. */
export type Listener = () => void;

/**
 * Calls `action` for each item, also for those after one that throws and for those added meanwhile. Then
 * it throws what was thrown: one error as it is, several as an `AggregateError`.
 */
export function forEachDespiteErrors<T>(items: Iterable<T>, action: (item: T) => void): void {
  let errors: unknown[] | undefined;
  for (const item of items) {
    try {
      action(item);
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  if (errors)
    throw errors.length > 1 ? new AggregateError(errors, 'Several updates or listeners of a store threw.') : errors[0];
}

/** Adds a listener, and gives the function that takes it out again. */
export function listen(listeners: Set<Listener>, listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Tells every listener, and then throws if any did. One that is added or removed meanwhile is not told. */
export function notify(listeners: ReadonlySet<Listener> | undefined): void {
  if (listeners) forEachDespiteErrors([...listeners], (listener) => listeners.has(listener) && listener());
}
