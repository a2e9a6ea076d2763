import type { Params } from 'react-router';
import { NONE, openChild, Provided, type Owner } from '../core/internal.js';
import { Param } from './from-param.js';
import type { Failure, RouteNode } from './route-node.js';

function valuesOf(node: RouteNode, params: Params): Provided[] {
  return (node.scope?.values ?? NONE).map((entry) => {
    if (!(entry instanceof Param)) return entry as Provided;
    const { id, name, parse } = entry;
    if (params[name] === undefined) node.checkParam(entry);
    return new Provided(id, parse(params[name]));
  });
}

/** One route's scope for one set of parameters. It is disposed when the last hold on it is released. */
export class Visit {
  readonly node: RouteNode;
  /** The scope, unless there is a `failure`. */
  readonly owner: Owner | undefined;
  readonly failure: Failure | undefined;
  /** The routes whose loaders have been run with this scope. */
  readonly loaded = new Set<RouteNode>();
  readonly #parent: Visit | undefined;
  readonly #params: Params;
  #holds = 0;

  constructor(root: Owner, parent: Visit | undefined, node: RouteNode, params: Params) {
    this.node = node;
    this.#parent = parent;
    this.#params = { ...params };
    parent?.hold();
    this.failure = node.failure;
    if (!node.scope) return;
    try {
      this.owner = openChild(parent?.owner ?? root, node.scope.name, node.scope.modules, valuesOf(node, params));
      this.owner.attach();
    } catch (error) {
      this.failure = { error };
    }
  }

  serves(parent: Visit | undefined, node: RouteNode, params: Params): boolean {
    return (
      this.node === node &&
      this.#parent === parent &&
      !this.owner?.disposed &&
      node.params.every(({ name }) => params[name] === this.#params[name])
    );
  }

  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds) return;
    this.owner?.discard();
    this.#parent?.release();
  }
}
