import { NONE } from '../collections.js';
import { COPY, invalid, MAX_DEPTH, tooNested } from '../errors.js';
import { wrongArgument } from '../ids.js';
import type { Binding, Wrap } from './binding.js';
import type { Shape } from './shape.js';

/** What a module's definition has said. */
export class ModuleDefinition {
  static readonly scopewellCopy: number = COPY;
  declare readonly name: string;
  /** Shared by all the modules that come from one definition. */
  declare readonly family: object;
  /** The same for those of a family whose options are equal, in any order of keys. */
  declare readonly key: string;
  readonly bindings: Binding[] = [];
  readonly wraps: Wrap[] = [];
  readonly includes: object[] = [];

  constructor(name: string, family: object, key: string) {
    this.name = name;
    this.family = family;
    this.key = key;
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
const keyOf = (module?: object): unknown => (module instanceof ModuleDefinition ? module.key : module);
const includesOf = (module?: object): readonly object[] =>
  module instanceof ModuleDefinition ? module.includes : NONE;

/** Whether a scope has loaded `module`, or one with equal options. */
const has = ({ loaded }: Shape, module: object): boolean => keyOf(loaded.get(familyOf(module))) === keyOf(module);

/** The families that a scope has loaded, and still reaches when those in `without` are taken away. */
function reachedWithout(shape: Shape, without: ReadonlySet<object>): Set<object> {
  const reached = new Set((shape.modules as object[]).map(familyOf));
  for (const family of reached) {
    if (without.has(family)) continue;
    for (const included of includesOf(shape.loaded.get(family)))
      if (has(shape, included)) reached.add(familyOf(included));
  }
  return reached;
}

/**
 * Fills in a new shape's `loaded` and `reused`. A listed module always loads. An included one is reused if the nearest
 * scope that has it has the same options, and does not have it only for the sake of modules that are listed again here.
 * A container counts as a scope above the root.
 */
export function gatherModules(shape: Shape): void {
  const { modules, parent, loaded, reused } = shape;
  for (const module of modules) checkModule(module, 'A scope');
  const listed = new Set((modules as object[]).map(familyOf));

  function isReused(module: object, family: object): boolean {
    let above = parent;
    while (above && !above.loaded.has(family) && !above.foreign?.hasLoaded?.(module)) above = above.parent;
    if (!above?.loaded.has(family)) return !!above;
    return has(above, module) && reachedWithout(above, listed).has(family) && !!reused.set(module, above);
  }

  function visit(module: object, depth: number): void {
    const family = familyOf(module);
    const { name } = module as ModuleDefinition;
    if (has(shape, module) || (!listed.has(family) && isReused(module, family))) return;
    if (depth > MAX_DEPTH) throw tooNested(`The includes that lead to "${name}"`);
    for (const included of includesOf(module)) visit(included, depth + 1);
    if (loaded.has(family)) {
      throw invalid(`One scope has the module "${name}" with two sets of options. Keep one, or use a child scope.`);
    }
    loaded.set(family, module);
  }

  for (const module of modules) visit(module as object, 0);
}
