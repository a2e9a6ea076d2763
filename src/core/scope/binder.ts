import { NONE } from '../collections.js';
import { invalid } from '../errors.js';
import { checkFunction, checkId, checkList, isId, nameOf, StrategyId, type AnyId } from '../ids.js';
import { NO_FIT, SPECIFIC_FIT, type Binding } from '../model/binding.js';
import { requireInterop, type Constructor, type Interop } from '../model/interop.js';
import { checkModule, type ModuleDefinition } from '../model/module.js';
import { checkDependency } from '../plan/descriptor.js';
import { neverOwn } from '../run/ownership.js';
import { awaiting } from '../run/pending.js';
import { markWrapper } from '../wrappers.js';
import type { Binder } from './module-types.js';

type Callable = (...args: unknown[]) => unknown;

// Made out here, so that a binding keeps nothing of the calls that defined it.
const calling = (create: Callable) => (args: unknown[]) => create(...args);
const loading = (load: Callable) => (args: unknown[]) => awaiting(load(...args));
const wrapping = (decorate: Callable) => (args: unknown[]) => markWrapper(decorate(...args), args[0]);

function checkedDeps(deps: unknown, where: string): readonly unknown[] {
  checkList(deps, where);
  const list = [...deps];
  list.forEach((dependency, index) => isId(dependency) || checkDependency(dependency, `deps[${index}] of ${where}`));
  return list;
}

/** Runs a module's definition, and records what it says in `module`. The types in `module-types.ts` are erased here. */
export function runDefinition(module: ModuleDefinition, define: (binder: Binder) => void, interop?: Interop): void {
  const unfinished: string[] = [];
  const placeOf = (id: AnyId): string => `bind(${nameOf(id)}) in "${module.name}"`;
  let open = true;

  function checkOpen(): void {
    if (!open)
      throw invalid(`The module "${module.name}" is already defined. Bind synchronously, inside its function.`);
  }

  function modifiers(binding: Binding, where: string): Record<string, unknown> {
    const isStrategy = binding.id instanceof StrategyId;
    const isBuilt = binding.lifetime === 'singleton';
    const chain: Record<string, unknown> = {};

    function offer<Args extends unknown[]>(name: string, allowed: boolean, apply: (...args: Args) => unknown): void {
      chain[name] = (...args: Args) => {
        checkOpen();
        if (!allowed) throw invalid(`${where} cannot take .${name}(). Remove it.`);
        apply(...args);
        return chain;
      };
    }
    function live(lifetime: Binding['lifetime'], more?: Partial<Binding>): void {
      Object.assign(binding, { lifetime, pinned: lifetime === 'singleton' }, more);
    }

    offer('singleton', isBuilt, () => live('singleton'));
    offer('scoped', isBuilt, (scopeName: string) => live('scoped', { scopeName }));
    offer('transient', isBuilt, () => live('transient'));
    offer('given', isBuilt, (...given: AnyId[]) => {
      for (const id of given) checkId(id, where);
      live('transient', { given });
    });
    offer('eager', isBuilt && !isStrategy, () => (binding.eager = true));
    offer('onDispose', isBuilt, (dispose: Callable) => {
      checkFunction(dispose, where);
      binding.dispose = dispose;
    });
    offer('primary', !isStrategy, () => (binding.primary = true));
    offer('whenInjectedInto', !isStrategy, (target: unknown) => {
      checkId(target, where);
      const earlier = binding.fit;
      binding.fit = (asker) =>
        asker.consumer?.id === target || asker.consumer?.implementation === target
          ? SPECIFIC_FIT
          : (earlier?.(asker, undefined) ?? NO_FIT);
    });
    offer('when', isStrategy, (when: unknown) => (binding.rule = { when }));
    offer('otherwise', isStrategy, () => (binding.fallback = true));
    offer('meta', isStrategy, (meta: unknown) => (binding.meta = meta));
    return chain;
  }

  function bind(id: unknown): object {
    checkId(id, `bind() in "${module.name}"`);
    const where = placeOf(id);
    const started = unfinished.push(where) - 1;

    const add = (recipe: Partial<Binding>, deps: unknown = NONE): object => {
      checkOpen();
      unfinished[started] = '';
      const binding: Binding = {
        id,
        module: module.name,
        lifetime: 'singleton',
        deps: checkedDeps(deps, where),
        ...recipe,
      };
      module.bindings.push(binding);
      // Most bindings take no modifier, so the functions are made when one is read.
      let chain: Record<string, unknown> | undefined;
      return new Proxy({}, { get: (_, name: string) => (chain ??= modifiers(binding, where))[name] });
    };
    const callable = <F>(value: F): F => (checkFunction(value, where), value);
    const to = (Class: Constructor, deps?: unknown): object =>
      add({ implementation: callable(Class), ...interop?.readTeardown(Class) }, deps);

    return {
      to,
      toSelf: (deps?: unknown) => to(id as Constructor, deps),
      toResultOf: (create: Callable, deps?: unknown) => add({ create: calling(callable(create)) }, deps),
      toAsync: (load: Callable, deps?: unknown) => add({ async: 'always', create: loading(callable(load)) }, deps),
      toInjectable: (Class = id as Constructor) =>
        add(requireInterop(interop, `toInjectable() of ${where}`).readClass(callable(Class), where)),
      toValue: (value: unknown) => (neverOwn(value), add({ lifetime: 'value', value })),
      toAlias: (dependency: unknown) => add({ lifetime: 'alias' }, [dependency]),
    };
  }

  function include(...modules: unknown[]): void {
    checkOpen();
    for (const included of modules) {
      checkModule(included, `include() in "${module.name}"`);
      module.includes.push(included);
    }
  }

  function wrap(id: unknown, decorate: Callable, deps: unknown = NONE): void {
    const where = `wrap() in "${module.name}"`;
    checkOpen();
    checkId(id, where);
    checkFunction(decorate, where);
    module.wraps.push({ id, module: module.name, deps: checkedDeps(deps, where), create: wrapping(decorate) });
  }

  define({ bind, include, wrap } as unknown as Binder);
  open = false;
  for (const where of unfinished)
    if (where) throw invalid(`${where} is unfinished. Add .to(), .toSelf(), .toValue() or the like.`);
  for (const { id, rule, fallback, eager, lifetime } of module.bindings) {
    if (id instanceof StrategyId && !rule === !fallback) {
      throw invalid(`${placeOf(id)} needs either .when() or .otherwise().`);
    }
    if (eager && lifetime !== 'singleton')
      throw invalid(`${placeOf(id)} cannot take .eager(): it is ${lifetime}. Remove one.`);
  }
}
