import type { Asker, Binding, Qualifier } from '../core/model/binding.js';
import type { Constructor } from '../core/model/interop.js';
import { CONTAINER, type Shape } from '../core/model/shape.js';
import type { Attempt } from '../core/run/attempt.js';
import type { Owner } from '../core/run/owner.js';
import { autobound, refuseIfBoundBelow } from './autobind.js';
import { classRecipe } from './classes.js';
import { fitOf } from './constraints.js';
import { Borrowed, keptByContainer, resolvers } from './container-singletons.js';
import { contextOf, unwrapped } from './context.js';
import { makeAndActivate, type Make } from './activation.js';
import { injection } from './injections.js';
import { checkFields, unsupported, type BindingRecord, type ServiceRecord } from './records.js';
import { sharedInRequest } from './request-scope.js';
import { activatedTeardown } from './teardown.js';

function recipeOf(record: ServiceRecord): [deps: unknown[], make: Make] {
  switch (record.type) {
    case 'Instance': {
      const [deps, make] = classRecipe(checkFields(record, 'implementationType').implementationType as Constructor);
      return [deps, (...args) => unwrapped(make(...args))];
    }
    case 'ResolvedValue':
      checkFields(checkFields(record, 'factory', 'metadata').metadata, 'arguments');
      return [
        record.metadata.arguments.map((element) => injection(element)),
        (args) => unwrapped(record.factory(...args)),
      ];
    case 'ConstantValue':
      checkFields(record, 'value');
      return [[], () => unwrapped(record.value)];
    case 'DynamicValue':
      checkFields(record, 'value');
      return [[], (_, owner, attempt) => unwrapped(record.value(contextOf(owner, attempt)))];
    case 'Factory':
      checkFields(record, 'factory');
      return [[], (_, owner, attempt) => unwrapped(record.factory(contextOf(owner, attempt)))];
    default:
      throw unsupported(`a binding of type ${(record satisfies never as BindingRecord).type}`);
  }
}

/** Reads one of inversify's bindings, listed at `shape`, into our form. */
export function translate(record: BindingRecord, shape: Shape): Binding {
  const id = checkFields(record, 'id', 'type', 'serviceIdentifier', 'isSatisfiedBy').serviceIdentifier;
  const inContainer = shape.kind === CONTAINER;
  const module = inContainer ? 'the container' : 'a ContainerModule';
  const fit = (asker: Asker, qualifier?: Qualifier): number => {
    if (autobound.has(record)) refuseIfBoundBelow(asker, id, qualifier);
    return fitOf(record, asker, qualifier);
  };
  if (record.type === 'ServiceRedirection') {
    const target = checkFields(record, 'targetServiceIdentifier').targetServiceIdentifier;
    return { id, foreign: record, module, fit, lifetime: 'alias', redirects: true, deps: [target] };
  }

  const [deps, make] = recipeOf(record);
  const { scope, cache } = checkFields(record, 'scope', 'cache', 'onActivation', 'onDeactivation');
  checkFields(cache, 'isRight', 'value');
  const isSingleton = scope === 'Singleton';
  if (!isSingleton && scope !== 'Request' && scope !== 'Transient')
    throw unsupported(`the scope ${scope satisfies never as string}`);
  const isBorrowed = isSingleton && inContainer;
  const Class = record.type === 'Instance' ? (record.implementationType as Constructor) : undefined;
  const binding: Binding = Object.assign(isBorrowed ? new Borrowed(record, deps) : { deps }, {
    id,
    foreign: record,
    module,
    fit,
    implementation: Class,
    lifetime: isSingleton ? 'singleton' : 'transient',
    pinned: isSingleton,
    async: 'maybe',
    unmanaged: isBorrowed || record.type === 'ConstantValue',
    create: (args: unknown[], owner: Owner, attempt: Attempt) => {
      const resolve = isBorrowed && resolvers.get(attempt);
      return resolve ? resolve(contextOf(owner, attempt)) : makeAndActivate(make, args, owner, attempt);
    },
  } as const);
  if (scope === 'Request') binding.share = sharedInRequest;
  if (isBorrowed) binding.around = keptByContainer(record, shape);
  else binding.teardown = activatedTeardown(Class);
  return binding;
}
