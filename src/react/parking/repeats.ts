import { ignore, invalid } from '../../core/internal.js';
import { warningOfRepeats } from '../development/warnings.js';
import type { Handle } from '../handles/handle.js';
import { blame, titleOf } from './differences.js';
import { hold } from './failures.js';

/** A scope that can commit first does so after this many rounds, or after twice as many misses. */
const COMMIT_FIRST_AFTER = 2;
/** Anything else fails after this many. It is React's own limit for nested updates, and more than typing gets to. */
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
  /** The misses with no load of ours to wait for, as during a foreign promise. Its end cannot be seen. */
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
    if (this.#hasRoundEnded) this.rounds++;
    else if (last && !last.ticket?.waits) this.#misses++;
    this.#hasRoundEnded = false;

    if (canCommitFirst) {
      if (this.rounds < COMMIT_FIRST_AFTER && this.#misses < 2 * COMMIT_FIRST_AFTER) return undefined;
      const warn = process.env.NODE_ENV !== 'production' ? warningOfRepeats(last, wanted) : ignore;
      return () => {
        this.rounds = this.#misses = 0;
        this.last = undefined;
        warn();
      };
    }
    if (process.env.NODE_ENV !== 'production' && this.#misses === GIVE_UP_AFTER) warningOfRepeats(last, wanted)();
    if (this.rounds >= GIVE_UP_AFTER) {
      this.rounds = 0;
      this.#error = invalid(`${titleOf(last ?? wanted)} cannot finish loading, because ${blame(last, wanted)}.`);
    } else if (!this.held) {
      return undefined;
    }
    hold(this);
    throw this.#error;
  }
}
