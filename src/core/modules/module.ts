import { isContainerModule, type ContainerModule } from '../../inversify/levels.js';
import { sameValue } from '../equality.js';
import { invalid } from '../errors.js';
import type { Binding, Wrap } from '../graph/binding.js';
import { checkFunction, checkName, wrongArgument } from '../ids.js';
import { runDefinition } from './binder.js';
import type { Binder, ConfigurableModule, Module } from './types.js';

export class ModuleDefinition {
  declare readonly name: string;
  /** Shared by all the modules that come from one definition. */
  declare readonly family: object;
  declare readonly options: unknown;
  readonly bindings: Binding[] = [];
  readonly wraps: Wrap[] = [];
  readonly includes: unknown[] = [];

  constructor(name: string, define: (binder: Binder, options: unknown) => void, family: object, options?: unknown) {
    this.name = name;
    this.family = family;
    this.options = options;
    runDefinition(this, (binder) => define(binder, options));
  }
}

/**
 * Defines a module: a named, immutable set of bindings that any scope can list. One whose function has a
 * second parameter takes options, and is used as `module.with(options)`.
 *
 * @example
 * const order = defineModule('order', ({ bind }) => {
 *   bind(OrderViewModel).toSelf([Api, OrderId]);
 * });
 * const http = defineModule('http', ({ bind }, options: { baseUrl: string }) => {
 *   bind(BaseUrl).toValue(options.baseUrl);
 * });
 */
export function defineModule<Options = never>(
  name: string,
  define: (binder: Binder, options: Options) => void,
): [Options] extends [never] ? Module : ConfigurableModule<Options>;
export function defineModule(name: string, define: (binder: Binder, options: unknown) => void): unknown {
  checkName(name, 'defineModule');
  checkFunction(define, `defineModule('${name}')`);

  // Weak, so that options which change with a prop are not kept for ever.
  let made: WeakRef<ModuleDefinition>[] = [];
  const family = {
    name,
    with(options: unknown): ModuleDefinition {
      for (const reference of made) {
        const module = reference.deref();
        if (module && sameValue(module.options, options)) return module;
      }
      const module = new ModuleDefinition(name, define, family, options);
      made = [...made.filter((reference) => reference.deref()), new WeakRef(module)];
      return module;
    },
  };
  // `length` does not count a parameter with a default value, so any module may turn out to take options.
  return define.length < 2 ? Object.assign(new ModuleDefinition(name, define, family), family) : family;
}

export function checkModule(module: unknown, where: string): asserts module is ModuleDefinition | ContainerModule {
  if (!(module instanceof ModuleDefinition || isContainerModule(module))) {
    throw wrongArgument(where, 'modules (one with options as module.with(options))', module);
  }
}

/** Every module that a list reaches, once each, with included modules before the one that includes them. */
export function flatten(modules: readonly unknown[]): [ModuleDefinition[], ContainerModule[]] {
  const own = new Map<object, ModuleDefinition>();
  const foreign = new Set<ContainerModule>();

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
  return [[...own.values()], [...foreign]];
}
