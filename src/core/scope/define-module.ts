import { MAX_DEPTH, tooNested } from '../errors.js';
import { checkFunction, checkName } from '../ids.js';
import type { Interop } from '../model/interop.js';
import { indexModule } from '../model/module-index.js';
import { ModuleDefinition } from '../model/module.js';
import { runDefinition } from './binder.js';
import { snapshotOf } from './module-options.js';
import type { Binder, ConfigurableModule, Module } from './module-types.js';

/** What `defineModule` gives for a definition with these options. */
export type DefinedModule<Options> = [Options] extends [never] ? Module : ConfigurableModule<Options>;

/** How many definitions are running: one that calls `with` runs another. */
let nesting = 0;

export function createModule<Options>(
  name: string,
  define: (binder: Binder, options: Options) => void,
  interop?: Interop,
): DefinedModule<Options> {
  checkName(name, 'defineModule');
  checkFunction(define, `defineModule('${name}')`);

  function run(options?: Options, key = ''): ModuleDefinition {
    const module = new ModuleDefinition(name, family, key);
    try {
      if (nesting++ > MAX_DEPTH) throw tooNested(`The includes that lead to "${name}"`);
      runDefinition(module, (binder) => define(binder, options as Options), interop);
    } finally {
      nesting--;
    }
    if (process.env.NODE_ENV !== 'production') indexModule(module);
    return module;
  }

  // A module can see the order of keys, so each order has its own. Weak, so that a prop's past values are not kept for ever.
  const made = new Map<string, WeakRef<ModuleDefinition>>();
  const collected = new FinalizationRegistry<string>((key) => made.get(key)?.deref() ?? made.delete(key));
  const family = {
    name,
    with(options: Options): ModuleDefinition {
      const [copy, key] = snapshotOf(options);
      let module = made.get(key)?.deref();
      if (!module) {
        made.set(key, new WeakRef((module = run(copy as Options, snapshotOf(copy, true)[1]))));
        collected.register(module, key);
      }
      return module;
    },
  };
  // `length` does not count a parameter with a default value, so any module may turn out to take options.
  return (define.length < 2 ? Object.assign(run(), family) : family) as unknown as DefinedModule<Options>;
}
