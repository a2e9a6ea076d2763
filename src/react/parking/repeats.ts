import { ignore, invalid } from '../../core/internal.js';
import { warningOfRepeats } from '../development/warnings.js';
import type { Handle } from '../handles/handle.js';
import { blame, SUSPECT_AFTER, titleOf } from './differences.js';
import { hold } from './failures.js';

/** What cannot commit first fails after this many rounds. It is React's own limit for nested updates, and more than typing gets to. */
const GIVE_UP_AFTER = 50;

/** What a scope gets if it has to commit ahead of its children: a function to call when it has. */
export type CommitFirst = () => void;

/** Counts how often in a row the retries at one position have found nothing to take back. */
export class Repeats {
  /** The times that a wait has ended in vain. */
  rounds = 0;
  /** The handle that was opened last, while it is parked. */
  last: Handle | undefined;
  /** Set while `#error` is held, as a failed load is. */
  held: unknown;
  /** The misses since the last hit. They stand in for rounds during a foreign promise, whose end cannot be seen. */
  #misses = 0;
  #hasRoundEnded = false;
  #error: unknown;

  /** Notes that a handle which was opened in `round` has no more to wait for. */
  noteEnd(round: number): void {
    if (round >= this.rounds) this.#hasRoundEnded = true;
  }

  /** A hit during a wait does not show that the values will last until its end: one of them may be the time. */
  noteHit(): void {
    if (this.#hasRoundEnded) this.rounds = 0;
    this.#misses = 0;
    this.#hasRoundEnded = false;
  }

  /** Counts a miss. After too many, it tells a scope that can to commit first, and throws for anything else. */
  noteMiss(wanted: Handle, canCommitFirst: boolean): CommitFirst | undefined {
    const { last } = this;
    const wait = last?.ticket?.waits ? last.ticket.lastWait : undefined;
    if (this.#hasRoundEnded) this.rounds++;
    else if (last) this.#misses++;
    this.#hasRoundEnded = false;

    // Misses while a load of ours is running may be typing.
    const isSuspect = this.rounds >= SUSPECT_AFTER || this.#misses >= (wait ? GIVE_UP_AFTER : 2 * SUSPECT_AFTER);
    if (canCommitFirst) {
      if (!isSuspect) return undefined;
      const warn = process.env.NODE_ENV !== 'production' ? warningOfRepeats(last, wanted) : ignore;
      return () => {
        this.rounds = this.#misses = 0;
        this.last = undefined;
        warn();
      };
    }
    if (process.env.NODE_ENV !== 'production' && this.#misses === GIVE_UP_AFTER && !this.rounds && !wait) {
      warningOfRepeats(last, wanted)();
    }
    if (this.rounds >= GIVE_UP_AFTER) {
      this.rounds = 0;
      this.#error = invalid(`${titleOf(last ?? wanted)} cannot finish loading, because ${blame(last, wanted)}.`);
    } else if (!this.held) {
      // The end of each load causes more than one render, so the loads would multiply. One at a time is enough.
      if (wait && isSuspect) throw wait;
      return undefined;
    }
    hold(this, wanted.reactRoot);
    throw this.#error;
  }
}
