import type { Container } from 'inversify';
import { invalid } from '../errors.js';
import { checkId, checkList, checkOptions, type AnyId, type Id, type Strategy } from '../ids.js';
import { hintsFor } from '../lookup/not-found.js';
import type { Interop } from '../model/interop.js';
import { SCOPE, type Shape } from '../model/shape.js';
import { warnOfUnknownOptions } from '../options.js';
import type { AnyModule } from '../scope/module-types.js';
import { planInitial, rootShape } from '../scope/open.js';
import type { Provided } from '../values.js';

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

/** The description itself, or the one that a definition carries. That also lists its `initial` props. */
export function treeOf(source: ScopeSource, where: string): RootScopeTree & { readonly initial?: readonly Provided[] } {
  const carried = (source as { [SCOPE_TREE]?: ScopeTree } | undefined)?.[SCOPE_TREE];
  if (!carried) checkOptions(source, where);
  return carried ?? (source as ScopeTree);
}

const TREE_OPTIONS = ['name', 'modules', 'provides', 'children'];

/** The shapes of a tree, parents first. A scope that cannot be loaded is left out with those below it. */
export function shapesOf(root: ScopeSource, onError: (error: unknown) => void, interop?: Interop): Shape[] {
  const shapes = new Set<Shape>();
  const waiting: [source: ScopeSource, depth: number, parent?: Shape][] = [[root, 0]];
  const above: ScopeSource[] = [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [source, depth, parent] = next;
    above.length = depth;
    try {
      if (above.includes(source))
        throw invalid('A scope tree contains itself. Write out as many levels as you want checked.');
      above.push(source);
      const tree = treeOf(source, 'A scope');
      if (process.env.NODE_ENV !== 'production' && tree === source) {
        warnOfUnknownOptions('A scope tree', tree, parent ? TREE_OPTIONS : [...TREE_OPTIONS, 'container']);
      }
      const { name, modules = [], children = [], initial = [] } = tree;
      const ids = providedIds(tree);
      const shape = parent?.child(SCOPE, name, modules, ids) ?? rootShape(tree, ids, interop);
      shape.tree.hintsFor = hintsFor;
      shapes.add(shape);
      checkList(children, 'children');
      for (const child of [...children].reverse()) waiting.push([child, depth + 1, shape]);
      planInitial(shape, initial);
    } catch (error) {
      onError(error);
    }
  }
  return [...shapes];
}
