import { invalid } from '../errors.js';
import { wrongArgument } from '../ids.js';
import type { Binding, Wrap } from './binding.js';

/** What a module's definition has said. */
export class ModuleDefinition {
  declare readonly name: string;
  /** Shared by all the modules that come from one definition. */
  declare readonly family: object;
  declare readonly options: unknown;
  readonly bindings: Binding[] = [];
  readonly wraps: Wrap[] = [];
  readonly includes: unknown[] = [];

  constructor(name: string, family: object, options?: unknown) {
    this.name = name;
    this.family = family;
    this.options = options;
  }
}

/** A `ContainerModule` is told by its form, so that this works without inversify, and with any copy of it. */
export function checkModule(module: unknown, where: string): asserts module is object {
  const { id, load } = (module ?? {}) as { id?: unknown; load?: unknown };
  if (!(module instanceof ModuleDefinition || (typeof load === 'function' && typeof id === 'number'))) {
    throw wrongArgument(where, 'modules (one with options as module.with(options))', module);
  }
}

/** Every module that a list reaches, once each, with included modules before the one that includes them. */
export function flatten(modules: readonly unknown[]): [own: Iterable<ModuleDefinition>, foreign: object[]] {
  const own = new Map<object, ModuleDefinition>();
  const foreign = new Set<object>();

  function visit(module: unknown): void {
    checkModule(module, 'A scope');
    if (!(module instanceof ModuleDefinition)) {
      foreign.add(module);
      return;
    }
    if (own.get(module.family) === module) return;
    module.includes.forEach(visit);
    if (own.has(module.family)) {
      throw invalid(
        `One scope has the module "${module.name}" with two sets of options. Keep one, or use a child scope.`,
      );
    }
    own.set(module.family, module);
  }

  modules.forEach(visit);
  return [own.values(), [...foreign]];
}
