import { wrongArgument } from '../core/internal.js';

/** Checks the first argument of an adapter's `verifyRoutes`, which describes the root and is not the root scope. */
export function checkRootTree(root: unknown): void {
  if (typeof root !== 'object' || !root || Array.isArray(root) || 'createScope' in root) {
    throw wrongArgument('The first argument of verifyRoutes()', '{ container, modules, provides }', root);
  }
}
