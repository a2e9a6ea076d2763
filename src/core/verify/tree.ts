import { containerOwner, type Container } from '../../inversify/levels.js';
import { SCOPE, type Shape } from '../graph/shape.js';
import { checkId, checkList, checkOptions, type AnyId, type Id } from '../ids.js';
import type { AnyModule } from '../modules/types.js';
import { rootShape } from '../scope.js';
import type { Strategy } from '../strategy.js';

/** A scope as `verify` sees it: what it lists, which values it will be given, and the scopes below it. */
export interface ScopeTree {
  readonly name?: string | undefined;
  readonly modules?: readonly AnyModule[] | undefined;
  /** The ids that its `values` will have. */
  readonly provides?: readonly (Id<unknown> | Strategy<unknown, never>)[] | undefined;
  readonly children?: readonly ScopeSource[] | undefined;
}

/** The key under which something that is not a `ScopeTree` itself, such as a component, carries one. */
export const SCOPE_TREE: unique symbol = /* @__PURE__ */ Symbol('ScopeTree');

/** A scope's description, or a definition from `defineScope`. */
export type ScopeSource = ScopeTree | { readonly [SCOPE_TREE]: ScopeTree };

/** The root of a scope tree. */
export interface RootScopeTree extends ScopeTree {
  readonly container?: Container | undefined;
}

function providedIds({ provides = [] }: ScopeTree): readonly AnyId[] {
  checkList(provides, 'provides');
  for (const id of provides) checkId(id, 'provides');
  return provides;
}

/** The shapes of a tree, parents first. A scope that cannot be loaded is left out with those below it. */
export function shapesOf(root: RootScopeTree, onError: (error: unknown) => void): Shape[] {
  const shapes = new Set<Shape>();

  function load(source: ScopeSource, parent?: Shape): void {
    try {
      const tree = (source as { [SCOPE_TREE]?: ScopeTree } | undefined)?.[SCOPE_TREE] ?? (source as ScopeTree);
      checkOptions(tree, 'A scope');
      const ids = providedIds(tree);
      const shape =
        parent?.child(SCOPE, tree.name, tree.modules ?? [], ids) ??
        rootShape(containerOwner(root.container).shape, { onError: undefined, overrides: undefined }, tree, ids);
      shapes.add(shape);
      const { children = [] } = tree;
      checkList(children, 'children');
      for (const child of children) load(child, shape);
    } catch (error) {
      onError(error);
    }
  }

  load(root);
  return [...shapes];
}
