import { Container } from 'inversify';
import { describe } from '../core/describe.js';
import { invalid } from '../core/errors.js';
import type { Binding, Method } from '../core/model/binding.js';
import type { Constructor } from '../core/model/interop.js';
import { after } from '../core/run/pending.js';
import { unwrapped } from './context.js';
import { makeAndActivate, type Make } from './activation.js';
import { injection } from './injections.js';
import { metadataOf, unsupported } from './records.js';
import { activatedTeardown } from './teardown.js';

type Instance = Record<PropertyKey, unknown>;

/** Given for a property that is unmanaged, or optional and unbound, and so keeps its initial value. */
const ABSENT = Symbol();

/** What a class's decorators say: its dependencies, and how to build it from them. */
export function classRecipe(Class: Constructor): [deps: unknown[], make: Make] {
  const metadata = metadataOf(Class);
  const parameters = metadata?.constructorArguments ?? [];
  const properties = [...(metadata?.properties ?? [])];
  // inversify would not have bound such a class, so it keeps its metadata where we do not look.
  if (parameters.length < Class.length) throw unsupported('no class metadata');
  const starters = [...(metadata?.lifecycle.postConstructMethodNames ?? [])];
  return [
    [
      ...parameters.map((element) => injection(element)),
      ...properties.map(([, element]) => injection(element, ABSENT)),
    ],
    (args, _owner, _attempt, onMade) => {
      const instance = new Class(...args.slice(0, parameters.length)) as Instance;
      onMade(instance);
      properties.forEach(([key], index) => {
        const value = args[parameters.length + index];
        if (value !== ABSENT) instance[key] = value;
      });
      let result: unknown;
      for (const name of starters) {
        result = after([result], () => unwrapped((instance[name] as Method)()));
      }
      return result ? after([result], () => instance) : instance;
    },
  ];
}

let checker: Container | undefined;

/** A decorated class as the binding that `toInjectable` makes of it. */
export function readClass(Class: Constructor, where: string): Partial<Binding> {
  // Metadata in a form that we cannot read would pass for a class that lacks decorators.
  metadataOf(Class);
  try {
    // inversify checks a class's decorators when it is bound.
    (checker ??= new Container()).bind(Class).toSelf();
    checker.unbind(Class);
  } catch (error) {
    throw invalid(`${where} needs a fully decorated class. ${describe(error)}`);
  }
  const [deps, make] = classRecipe(Class);
  const create: Binding['create'] = (...args) => makeAndActivate(make, ...args);
  return { implementation: Class, deps, async: 'maybe', create, teardown: activatedTeardown(Class) };
}
