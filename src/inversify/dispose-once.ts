import { isObject } from '../core/equality.js';
import type { Method } from '../core/model/binding.js';
import type { Constructor } from '../core/model/interop.js';
import { asMethod, ASYNC_DISPOSE, DISPOSE } from '../core/run/ownership.js';
import { isThenable } from '../core/run/pending.js';

/*
 * inversify never calls an instance's disposer. A scope does, after inversify's handlers, and must not repeat their
 * work: they may have called the disposer, or a method that it calls too. So methods are stood in for while an instance
 * ends. Source text only picks which: standing in for all would change the identity of a listener that is to be removed.
 */

type Restore = () => void;

const DISPOSE_KEYS: readonly PropertyKey[] = [ASYNC_DISPOSE, DISPOSE, 'dispose'];

/** This asks with `in` first: an RPC client answers to every name, and a strict config throws at unknown ones. */
export function methodOf(value: unknown, key: PropertyKey): Method | undefined {
  return asMethod(isObject(value) && key in value && (value as Record<PropertyKey, unknown>)[key]);
}

/** For each instance that is ending, the methods that have run and their results. Two bindings may give one instance. */
const endings = new WeakMap<object, Map<PropertyKey, unknown>>();

/** Stands there for any disposer, under any name. */
const DISPOSER = Symbol();

/** Has `standIn` take the next call of a method. Gives nothing if the object is frozen. */
function replace(object: object, key: PropertyKey, standIn: (self: object, args: []) => unknown): Restore | undefined {
  const own = Object.getOwnPropertyDescriptor(object, key);
  function restore(): void {
    if (Object.getOwnPropertyDescriptor(object, key)?.value !== value) return;
    if (own) Reflect.defineProperty(object, key, own);
    else Reflect.deleteProperty(object, key);
  }
  function value(this: object, ...args: []): unknown {
    restore();
    return standIn(this, args);
  }
  const isReplaced = Reflect.defineProperty(
    object,
    key,
    own ? { value } : { value, configurable: true, writable: true },
  );
  return isReplaced ? restore : undefined;
}

function restoreAll(restorers: readonly (Restore | undefined)[]): void {
  for (const restore of restorers) restore?.();
}

function namesIn(functions: readonly unknown[], call: RegExp): PropertyKey[] {
  return Array.from(functions.join().matchAll(call), ([, name]) => name as string);
}

/** How to construct a class. If it binds its disposer, which it may then keep anywhere, it gets one that we can watch. */
export function constructorOf(Class: Constructor): (args: unknown[]) => unknown {
  if (!/dispose]?\.bind\(/i.test(String(Class))) return (args) => new Class(...args);
  const prototype = Class.prototype as object;
  return (args) => {
    const restorers = DISPOSE_KEYS.map((key) => {
      const method = methodOf(prototype, key);
      return (
        method &&
        replace(prototype, key, (self, given) => {
          endings.get(self)?.set(DISPOSER, true);
          return method.apply(self, given);
        })
      );
    });
    try {
      return new Class(...args);
    } finally {
      restoreAll(restorers);
    }
  };
}

/**
 * Watches an instance while `handlers` and then its `@preDestroy` methods, `destroyers`, run. Gives the step that comes
 * after them, which calls `dispose` for what is left to do.
 */
export function disposeOnce(
  instance: object,
  dispose: Method | undefined,
  handlers: readonly unknown[],
  destroyers: readonly PropertyKey[],
): () => unknown {
  const disposers = DISPOSE_KEYS.flatMap((key) => methodOf(instance, key) ?? []);
  if (!disposers.length) return () => dispose?.call(instance);
  const done = endings.get(instance) ?? new Map<PropertyKey, unknown>();
  endings.set(instance, done);
  const callers = [...handlers, ...destroyers.map((key) => methodOf(instance, key))];
  const called = [...destroyers, ...namesIn(callers, /\.([\w$]+)(?:\?\.)?\(/g)];
  const passed = namesIn(callers, /\.([\w$]+)\s*[,)]/g);
  const delegates = namesIn(disposers, /\.([\w$]+)(?:\?\.)?\(\)/g);

  const watchers = [...new Set(callers.length ? [...DISPOSE_KEYS, ...called, ...delegates] : [])].map((key) => {
    const method = methodOf(instance, key);
    if (!method) return undefined;
    const disposes = disposers.some((disposer) => method === disposer || method.name === `bound ${disposer.name}`);
    if (!disposes && !destroyers.includes(key) && !delegates.includes(key)) return undefined;
    const note = (result?: unknown): unknown => done.set(disposes ? DISPOSER : key, result);
    const isCalled = called.includes(key);
    // A function of the instance's own may be a listener that is about to be removed, and so must stay itself.
    if (Object.hasOwn(instance, key) && (passed.includes(key) || !(isCalled || DISPOSE_KEYS.includes(key)))) {
      if (isCalled) note();
      return undefined;
    }
    const restore = replace(instance, key, (self, args) => {
      note();
      const result = method.apply(self, args);
      const isStep = destroyers.includes(key) || result === undefined || result === self || isThenable(result);
      // A method that gives an answer has to be asked again.
      if (isStep) note(result);
      else done.delete(key);
      return result;
    });
    // A frozen instance cannot be watched, which leaves the source to go by.
    const seemsCalled = isCalled || (disposes && /dispose/i.test(callers.join()));
    if (!restore && seemsCalled && (disposes || delegates.includes(key))) done.set(DISPOSER, true);
    return restore;
  });

  return () => {
    restoreAll(watchers);
    if (!dispose) return undefined;
    endings.delete(instance);
    // What a binding of ours gives as its disposer is none of the instance's methods, and always runs.
    if (!disposers.includes(dispose)) return dispose.call(instance);
    if (done.has(DISPOSER)) return undefined;
    const repeats = Array.from(done, ([key, result]) => replace(instance, key, () => result));
    let result: unknown;
    try {
      result = dispose.call(instance);
      return isThenable(result) ? Promise.resolve(result).finally(() => restoreAll(repeats)) : result;
    } finally {
      if (!isThenable(result)) restoreAll(repeats);
    }
  };
}
