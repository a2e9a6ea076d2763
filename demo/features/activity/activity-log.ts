import { ViewModel } from 'scopewell/core';

export interface Activity {
  readonly id: number;
  readonly text: string;
  readonly at: number;
}

const KEPT_ENTRIES = 6;

/** What happened in this session, newest first. */
export class ActivityLog extends ViewModel<{ entries: readonly Activity[] }> {
  #nextId = 0;

  constructor() {
    super({ entries: [] });
  }

  record(text: string): void {
    const entry = { id: this.#nextId++, text, at: Date.now() };
    this.setState(({ entries }) => ({ entries: [entry, ...entries].slice(0, KEPT_ENTRIES) }));
  }
}
