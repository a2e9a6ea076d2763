import { Container } from 'inversify';
import { describe } from '../core/describe.js';
import { invalid } from '../core/errors.js';
import type { Binding } from '../core/model/binding.js';
import type { Constructor } from '../core/model/interop.js';
import type { Attempt } from '../core/run/attempt.js';
import type { Owner } from '../core/run/owner.js';
import { after, awaiting, isThenable } from '../core/run/pending.js';
import { metadataOf, UNMANAGED, type Activation, type Deactivation } from './internals.js';
import { activationsOf, contextOf, injection } from './requests.js';

type Instance = Record<PropertyKey, unknown>;

/** inversify awaits whatever has a `then` method. */
export function unwrapped(value: unknown): unknown {
  return isThenable(value) ? awaiting(value) : value;
}

function callMethod(instance: unknown, name: PropertyKey): unknown {
  return ((instance as Instance)[name] as () => unknown).call(instance);
}

export function preDestroyNames(Class: object): PropertyKey[] {
  return [...(metadataOf(Class)?.lifecycle.preDestroyMethodNames ?? [])];
}

/** Deactivation handlers run first, then `@preDestroy` methods, then the instance's own disposal. */
export function teardownOf(
  names: PropertyKey[],
  handlersOf?: (owner: Owner) => Deactivation[],
): NonNullable<Binding['teardown']> {
  return (instance, dispose, owner: Owner) => [
    ...(handlersOf?.(owner) ?? []).map((handler) => () => handler(instance)),
    // A decorated `dispose` method is called once. An activation handler may have left none.
    ...names.map(
      (name) => () =>
        [dispose, undefined].includes((instance as Instance)[name] as undefined) || callMethod(instance, name),
    ),
    ...(dispose ? [() => dispose.call(instance)] : []),
  ];
}

export function readTeardown(Class: object): Partial<Binding> | undefined {
  const names = preDestroyNames(Class);
  return names.length ? { teardown: teardownOf(names) } : undefined;
}

/** Passes a new instance through its binding's activation handler and those of the containers. */
export function activate(result: unknown, owner: Owner, attempt: Attempt, id: unknown, own?: Activation): unknown {
  const handlers = activationsOf(owner, id);
  return (own ? [own, ...handlers] : handlers).reduce(
    (current, handler) => after([current], ([instance]) => unwrapped(handler(contextOf(owner, attempt), instance))),
    result,
  );
}

/** What a class's decorators say: its dependencies, and how to build it from them. */
export function classRecipe(
  Class: Constructor,
): Pick<Binding, 'deps' | 'implementation'> & { make: (args: unknown[]) => unknown } {
  const metadata = metadataOf(Class);
  const parameters = metadata?.constructorArguments ?? [];
  const properties = [...(metadata?.properties ?? [])].filter(([, { kind }]) => kind !== UNMANAGED);
  return {
    implementation: Class,
    deps: [...parameters, ...properties.map(([, element]) => element)].map(injection),
    make(args) {
      const instance = new Class(...args.slice(0, parameters.length)) as Instance;
      properties.forEach(([key, { optional }], index) => {
        const value = args[parameters.length + index];
        // An optional property without a binding keeps its initial value.
        if (value !== undefined || !optional) instance[key] = value;
      });
      let result: unknown;
      for (const name of metadata?.lifecycle.postConstructMethodNames ?? []) {
        result = after([result], () => unwrapped(callMethod(instance, name)));
      }
      return after([result], () => instance);
    },
  };
}

let checker: Container | undefined;

export function readClass(id: unknown, Class: Constructor, where: string): Partial<Binding> {
  try {
    // inversify checks a class's decorators when it is bound.
    (checker ??= new Container()).bind(Class).toSelf();
    checker.unbind(Class);
  } catch (error) {
    throw invalid(`${where} needs a fully decorated class. ${describe(error)}`);
  }
  const { make, ...recipe } = classRecipe(Class);
  return {
    ...recipe,
    async: 'maybe',
    create: (args, owner: Owner, attempt: Attempt) => activate(make(args), owner, attempt, id),
    ...readTeardown(Class),
  };
}
