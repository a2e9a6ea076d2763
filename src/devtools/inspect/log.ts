const MAX_ACTIVITY = 500;
/** Failures have room of their own, so that a burst of builds cannot push them out. */
const MAX_FAILURES = 100;

/** One line of the log. It is all text and numbers. */
export interface LogEntry {
  readonly serial: number;
  /** The key of the root that it happened under. */
  readonly tree: number;
  readonly time: number;
  readonly kind: 'built' | 'disposed' | 'failed';
  readonly service: string;
  readonly scope: string;
  readonly detail: string;
  /** In milliseconds. A request that failed before it built anything has none. */
  readonly duration: number | undefined;
  /** How many times in a row the same failure happened. */
  readonly count: number;
}

export type LogEvent = Omit<LogEntry, 'serial' | 'time' | 'count'>;

function isRepeat(last: LogEntry, event: LogEvent): boolean {
  return (['tree', 'service', 'scope', 'detail'] as const).every((field) => last[field] === event[field]);
}

/** The most recent builds, disposals and failures. */
export class Log {
  #activity: LogEntry[] = [];
  #failures: LogEntry[] = [];
  #serial = 0;

  add(event: LogEvent): void {
    const failed = event.kind === 'failed';
    const entries = failed ? this.#failures : this.#activity;
    const last = entries.at(-1);
    const repeats = failed && last && isRepeat(last, event) ? (entries.pop() as LogEntry).count : 0;
    entries.push({ ...event, serial: ++this.#serial, time: Date.now(), count: repeats + 1 });
    if (entries.length > (failed ? MAX_FAILURES : MAX_ACTIVITY)) entries.shift();
  }

  /** Newest first. */
  entries(): LogEntry[] {
    return [...this.#activity, ...this.#failures].sort((a, b) => b.serial - a.serial);
  }

  remove(isUnwanted: (entry: LogEntry) => boolean): void {
    this.#activity = this.#activity.filter((entry) => !isUnwanted(entry));
    this.#failures = this.#failures.filter((entry) => !isUnwanted(entry));
  }
}
