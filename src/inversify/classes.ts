import { Container } from 'inversify';
import { invalid } from '../core/errors.js';
import { describe } from '../core/describe.js';
import type { Binding, Disposer } from '../core/graph/binding.js';
import type { Constructor } from '../core/modules/binder.js';
import type { Owner } from '../core/runtime/owner.js';
import { after, awaiting, isThenable } from '../core/runtime/pending.js';
import { metadataOf, UNMANAGED, type Activation } from './internals.js';
import { activationsOf, contextOf, injection } from './requests.js';

type Instance = Record<PropertyKey, unknown>;

/** inversify awaits whatever has a `then` method. */
export function unwrapped(value: unknown): unknown {
  return isThenable(value) ? awaiting(value) : value;
}

function callMethod(instance: unknown, name: PropertyKey): unknown {
  return ((instance as Instance)[name] as () => unknown).call(instance);
}

export function preDestroyOf(Class: object): (() => Disposer[]) | undefined {
  const steps = [...(metadataOf(Class)?.lifecycle.preDestroyMethodNames ?? [])].map(
    (name): Disposer =>
      (instance, convention) =>
        // A decorated `dispose` method is called once, by the convention. An activation handler may have left none.
        [convention, undefined].includes((instance as Instance)[name]) || callMethod(instance, name),
  );
  return steps.length ? () => steps : undefined;
}

/** Passes a new instance through its binding's activation handler and those of the containers. */
export function activate(result: unknown, owner: Owner, id: unknown, own?: Activation): unknown {
  const handlers = activationsOf(owner, id);
  return (own ? [own, ...handlers] : handlers).reduce(
    (current, handler) => after([current], ([instance]) => unwrapped(handler(contextOf(owner), instance))),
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

export function injectableRecipe(id: unknown, Class: Constructor, where: string): Partial<Binding> {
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
    create: (args, owner) => activate(make(args), owner, id),
    teardown: preDestroyOf(Class),
  };
}
