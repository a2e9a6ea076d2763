import type { Binding } from '../model/binding.js';
import type { Fault } from '../lookup/fault.js';
import type { Shape } from '../model/shape.js';
import type { AnyId } from '../ids.js';
import type { Owner } from './owner.js';

/** What the devtools are told. An observer must not keep an owner or an instance alive. */
export interface Observer {
  /** A service was built. `started` is from `performance.now()`. */
  built(owner: Owner, binding: Binding, started: number, instance: unknown): void;
  failed(owner: Owner, binding: Binding, started: number, fault: Fault): void;
  /** A request threw, whether or not it got as far as building. */
  refused(owner: Owner, error: unknown): void;
  /** Wraps one of the calls that dispose an instance. */
  disposing(owner: Owner, binding: Binding, dispose: () => unknown): () => unknown;
  /** An owner joined the tree or left it. */
  changed(owner: Owner): void;
  chose(strategy: AnyId, criteria: unknown, winner: Binding | undefined, shape: Shape): void;
}

/** A variable of its own, so that a bundle without the devtools drops every call of it. */
export let observer: Observer | undefined;

export function setObserver(next: Observer | undefined): void {
  observer = next;
}
