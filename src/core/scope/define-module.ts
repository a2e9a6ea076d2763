import { checkFunction, checkName } from '../ids.js';
import type { Interop } from '../model/interop.js';
import { indexModule } from '../model/module-index.js';
import { ModuleDefinition } from '../model/module.js';
import { runDefinition } from './binder.js';
import type { Binder, ConfigurableModule, Module } from './module-types.js';
import { createOptionsKey } from './options-key.js';

/** What `defineModule` gives for a definition with these options. */
export type DefinedModule<Options> = [Options] extends [never] ? Module : ConfigurableModule<Options>;

export function createModule<Options>(
  name: string,
  define: (binder: Binder, options: Options) => void,
  interop?: Interop,
): DefinedModule<Options> {
  checkName(name, 'defineModule');
  checkFunction(define, `defineModule('${name}')`);

  function run(options?: Options): ModuleDefinition {
    const module = new ModuleDefinition(name, family, options);
    runDefinition(module, (binder) => define(binder, options as Options), interop);
    if (process.env.NODE_ENV !== 'production') indexModule(module);
    return module;
  }

  // Weak, so that options which change with a prop are not kept for ever.
  const made = new Map<string, WeakRef<ModuleDefinition>>();
  const collected = new FinalizationRegistry<string>((key) => made.get(key)?.deref() ?? made.delete(key));
  const keyOf = createOptionsKey();
  const family = {
    name,
    with(options: Options): ModuleDefinition {
      const key = keyOf(options);
      let module = made.get(key)?.deref();
      // Its bindings may read the object that it was made with, so it is no use once that has changed.
      if (!module || (module.options !== options && keyOf(module.options) !== key)) {
        made.set(key, new WeakRef((module = run(options))));
        collected.register(module, key);
      }
      return module;
    },
  };
  // `length` does not count a parameter with a default value, so any module may turn out to take options.
  return (define.length < 2 ? Object.assign(run(), family) : family) as unknown as DefinedModule<Options>;
}
