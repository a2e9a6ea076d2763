import { NONE } from '../collections.js';
import { invalid, MAX_DEPTH, tooNested } from '../errors.js';
import { wrongArgument } from '../ids.js';
import type { Binding, Wrap } from './binding.js';
import type { Shape } from './shape.js';

/** What a module's definition has said. */
export class ModuleDefinition {
  declare readonly name: string;
  /** Shared by all the modules that come from one definition. */
  declare readonly family: object;
  readonly bindings: Binding[] = [];
  readonly wraps: Wrap[] = [];
  readonly includes: object[] = [];

  constructor(name: string, family: object) {
    this.name = name;
    this.family = family;
  }
}

/** A `ContainerModule` is told by its form, so that this works without inversify, and with any copy of it. */
export function checkModule(module: unknown, where: string): asserts module is object {
  const { id, load } = (module ?? {}) as { id?: unknown; load?: unknown };
  if (!(module instanceof ModuleDefinition || (typeof load === 'function' && typeof id === 'number'))) {
    throw wrongArgument(where, 'modules (one with options as module.with(options))', module);
  }
}

/** A `ContainerModule` is a family of its own, and includes nothing. */
const familyOf = (module: object): object => (module instanceof ModuleDefinition ? module.family : module);
const includesOf = (module: object): readonly object[] => (module instanceof ModuleDefinition ? module.includes : NONE);

/** The modules of one scope that are still reached when the families in `without` are taken away. */
function reachedWithout({ modules, loaded }: Shape, without: ReadonlySet<object>): Set<object> {
  const reached = new Set(modules as object[]);
  for (const module of reached) {
    const family = familyOf(module);
    if (without.has(family) || loaded.get(family) !== module) continue;
    for (const included of includesOf(module)) reached.add(included);
  }
  return reached;
}

/**
 * Fills in a new shape's `loaded` and `reused`. A listed module always loads. An included one is reused if the nearest
 * scope that has it has the same options, and does not have it only for the sake of modules that are listed again here.
 * A container counts as a scope above the root.
 */
export function gatherModules({ modules, parent, loaded, reused }: Shape): void {
  for (const module of modules) checkModule(module, 'A scope');
  const listed = new Set((modules as object[]).map(familyOf));
  const reusable = new Map<Shape, Set<object>>();

  function isReused(module: object, family: object): boolean {
    let above = parent;
    while (above && !above.loaded.has(family)) above = above.parent;
    if (!above)
      return !(module instanceof ModuleDefinition) && !!parent?.lineage().at(-1)?.foreign?.hasLoaded?.(module);
    if (above.loaded.get(family) !== module) return false;
    if (!reusable.has(above)) reusable.set(above, reachedWithout(above, listed));
    return !!reusable.get(above)?.has(module) && !!reused.set(module, above);
  }

  function visit(module: object, depth: number): void {
    const family = familyOf(module);
    const { name } = module as ModuleDefinition;
    if (loaded.get(family) === module || (!listed.has(family) && isReused(module, family))) return;
    if (depth > MAX_DEPTH) throw tooNested(`The includes that lead to "${name}"`);
    for (const included of includesOf(module)) visit(included, depth + 1);
    if (loaded.has(family)) {
      throw invalid(`One scope has the module "${name}" with two sets of options. Keep one, or use a child scope.`);
    }
    loaded.set(family, module);
  }

  for (const module of modules) visit(module as object, 0);
}
