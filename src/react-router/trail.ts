import type { Params } from 'react-router';
import type { Owner } from '../core/internal.js';
import type { RouteNode } from './route-node.js';
import { Visit } from './visit.js';

/** The visits that one location, one navigation or one fetcher holds. */
export class Trail {
  readonly #root: Owner;
  readonly #lenders: () => readonly (Trail | undefined)[];
  readonly #visits = new Set<Visit>();

  /** A visit that one of the `lenders` has is shared instead of opened. */
  constructor(root: Owner, lenders: () => readonly (Trail | undefined)[]) {
    this.#root = root;
    this.#lenders = lenders;
  }

  /** The visit of the nearest route with a scope, from `target` up; or the first on the way that failed. */
  reach(target: RouteNode, params: Params): Visit | undefined {
    let visit: Visit | undefined;
    for (const node of target.scopedLineage()) {
      if (node.undecided || visit?.failure) break;
      visit = this.#find(visit, node, params) ?? new Visit(this.#root, visit, node, params);
      this.#keep(visit);
    }
    return visit;
  }

  /** Holds those visits on the way to `target` that are open already, and opens none. */
  share(target: RouteNode, params: Params): void {
    for (const visit of this.#existing(target, params)) if (visit) this.#keep(visit);
  }

  /** Whether `reach` would give a scope that the loader of `target` has not seen. */
  isNewTo(target: RouteNode, params: Params): boolean {
    const visits = this.#existing(target, params);
    return visits.length > 0 && !visits.at(-1)?.loaded.has(target);
  }

  close(): void {
    for (const visit of this.#visits) {
      this.#visits.delete(visit);
      visit.release();
    }
  }

  /** For each scope on the way to `target`, its visit if that is open. */
  #existing(target: RouteNode, params: Params): (Visit | undefined)[] {
    let visit: Visit | undefined;
    return target.scopedLineage().map((node) => (visit = this.#find(visit, node, params)));
  }

  #find(parent: Visit | undefined, node: RouteNode, params: Params): Visit | undefined {
    return [this, ...this.#lenders()]
      .flatMap((trail) => (trail ? [...trail.#visits] : []))
      .find((visit) => visit.serves(parent, node, params));
  }

  #keep(visit: Visit): void {
    if (this.#visits.has(visit)) return;
    this.#visits.add(visit);
    visit.hold();
  }
}
