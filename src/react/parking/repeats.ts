import { ignore, invalid, sameList } from '../../core/internal.js';
import { warningOfRepeats } from '../development/warnings.js';
import type { Handle } from '../handles/handle.js';
import { stateAbove } from '../react-internals.js';
import { blame, titleOf } from './differences.js';
import { hold } from './failures.js';

/** After this many retries in vain, or twice as many other misses, something is taken to be new in each retry. */
const SUSPECT_AFTER = 2;
/** What cannot commit first fails after this many retries. It is React's own limit for nested updates. */
const GIVE_UP_AFTER = 50;

/** What a scope gets if it has to commit ahead of its children: a function to call when it has. */
export type CommitFirst = () => void;

/** Counts how often in a row the renders at one position have found nothing to take back. */
export class Repeats {
  /** The times that a wait has ended in vain. */
  rounds = 0;
  /** The handle that was opened last, while it is parked. */
  last: Handle | undefined;
  /** Whether a load here has ended in vain since React last fell silent. */
  hasWasted = false;
  /** Set from the end of a load until React asks again or falls silent. Only a render in that time is a retry. */
  isRetryDue = false;
  /** Set while `#error` is held, as a failed load is. */
  held: unknown;
  /** The retries that have missed, though the state above was what `#state` has from the miss before. */
  #retries = 0;
  #state: unknown[] | undefined;
  /** The misses within a round, since the last hit. They stand in for retries during a foreign promise. */
  #misses = 0;
  #hasRoundEnded = false;
  #error: unknown;

  /** Notes that a handle which was opened in `round` has no more to wait for. */
  noteEnd(round: number, wakesReact?: boolean): void {
    if (round < this.rounds) return;
    this.#hasRoundEnded = true;
    if (wakesReact) this.isRetryDue = true;
  }

  /** React has not asked again, so the user may have left. */
  noteSilence(): void {
    this.isRetryDue = this.hasWasted = false;
    this.#state = undefined;
    this.#retries = 0;
  }

  /** A hit during a wait does not show that the values will last until its end: one of them may be the time. */
  noteHit(): void {
    if (this.#hasRoundEnded) this.rounds = this.#retries = 0;
    this.#misses = 0;
    this.isRetryDue = this.#hasRoundEnded = false;
  }

  /** Counts a miss. After too many, it tells a scope that can to commit first, and throws for anything else. */
  noteMiss(wanted: Handle, canCommitFirst: boolean): CommitFirst | undefined {
    const { last } = this;
    const wait = last?.ticket?.waits ? last.ticket.lastWait : undefined;
    if (this.#hasRoundEnded) this.rounds++;
    else if (last) this.#misses++;
    const state = stateAbove(wanted.caller.fiber);
    const isUpdate = !sameList(this.#state ?? state, state);
    if (this.isRetryDue && !isUpdate) this.#retries++;
    this.#state = state;
    this.hasWasted ||= this.isRetryDue;
    this.isRetryDue = this.#hasRoundEnded = false;

    // Misses while a load of ours is running may be typing.
    const isSuspect = this.#retries >= SUSPECT_AFTER || this.#misses >= (wait ? GIVE_UP_AFTER : 2 * SUSPECT_AFTER);
    if (canCommitFirst) {
      // A retry that a foreign promise brings about comes late, and so looks like a new visit.
      if (!isSuspect && this.rounds < 2 * SUSPECT_AFTER) return undefined;
      const warn = process.env.NODE_ENV !== 'production' ? warningOfRepeats(last, wanted) : ignore;
      return () => {
        this.rounds = this.#retries = this.#misses = 0;
        this.last = undefined;
        warn();
      };
    }
    if (process.env.NODE_ENV !== 'production' && this.#misses === GIVE_UP_AFTER && !this.rounds && !wait && !isUpdate) {
      warningOfRepeats(last, wanted)();
    }
    if (this.#retries >= GIVE_UP_AFTER) {
      this.rounds = this.#retries = 0;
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
