import type { BindingActivation, ResolutionContext } from 'inversify';
import type { Asker, Binding, Qualifier } from '../core/model/binding.js';
import type { Constructor } from '../core/model/interop.js';
import { CONTAINER, type Shape } from '../core/model/shape.js';
import type { Descriptor } from '../core/plan/descriptor.js';
import type { Attempt } from '../core/run/attempt.js';
import type { Owner } from '../core/run/owner.js';
import { after, isThenable } from '../core/run/pending.js';
import type { Plan } from '../core/run/plan.js';
import { classRecipe, readTeardown } from './classes.js';
import { fitOf } from './constraints.js';
import { keptByContainer, resolvers } from './container-singletons.js';
import { activate, contextOf, unwrapped } from './context.js';
import { injection, type Wanted } from './injections.js';
import { checkFields, metadataOf, unsupported, type BindingRecord, type ServiceRecord } from './records.js';
import { sharedInRequest } from './request-scope.js';
import { teardownOf } from './teardown.js';

type Recipe = [deps: unknown[], make: (args: unknown[], context: ResolutionContext) => unknown];

function recipeOf(record: ServiceRecord): Recipe {
  switch (record.type) {
    case 'Instance': {
      const [deps, make] = classRecipe(checkFields(record, 'implementationType').implementationType as Constructor);
      return [deps, (args) => after([make(args)], ([instance]) => unwrapped(instance))];
    }
    case 'ResolvedValue':
      return [
        checkFields(checkFields(record, 'factory', 'metadata').metadata, 'arguments').arguments.map((element) =>
          injection(element),
        ),
        (args) => unwrapped(record.factory(...args)),
      ];
    case 'ConstantValue':
      checkFields(record, 'value');
      return [[], () => unwrapped(record.value)];
    case 'DynamicValue':
      checkFields(record, 'value');
      return [[], (_, context) => unwrapped(record.value(context))];
    case 'Factory':
      checkFields(record, 'factory');
      return [[], (_, context) => unwrapped(record.factory(context))];
    default:
      throw unsupported(`a binding of type ${(record satisfies never as BindingRecord).type}`);
  }
}

/**
 * Whether inversify can build a singleton with nothing lost. It cannot be handed a transient that we have built, and
 * would not say which one failed. It mends an optional or multiple injection before a later binding has its scope.
 * And it wraps what `@postConstruct` throws.
 */
function needsOnlySingletons({ needs, binding }: Plan): boolean {
  const { implementation, deps } = binding as Binding;
  return (
    needs.every(({ home }) => home) &&
    !deps.some((dependency) => ((dependency as Descriptor).data as Wanted).optional) &&
    !(implementation && metadataOf(implementation)?.lifecycle.postConstructMethodNames.size)
  );
}

/** Reads one of inversify's bindings, listed at `shape`, into our form. */
export function translate(record: BindingRecord, shape: Shape): Binding {
  const id = checkFields(record, 'type', 'serviceIdentifier', 'isSatisfiedBy').serviceIdentifier;
  const inContainer = shape.kind === CONTAINER;
  const common = {
    id,
    foreign: true,
    module: inContainer ? 'the container' : 'a ContainerModule',
    fit: (asker: Asker, qualifier?: Qualifier) => fitOf(record, asker, qualifier),
  };
  if (record.type === 'ServiceRedirection') {
    const target = checkFields(record, 'targetServiceIdentifier').targetServiceIdentifier;
    return { ...common, lifetime: 'alias', redirects: true, deps: [target] };
  }

  const [deps, make] = recipeOf(record);
  const { scope, cache } = checkFields(record, 'scope', 'cache', 'onActivation', 'onDeactivation');
  checkFields(cache, 'isRight', 'value');
  const isSingleton = scope === 'Singleton';
  if (!isSingleton && scope !== 'Request' && scope !== 'Transient')
    throw unsupported(`the scope ${scope satisfies never as string}`);
  const isBorrowed = isSingleton && inContainer;
  const Class = record.type === 'Instance' ? (record.implementationType as Constructor) : undefined;
  return {
    ...common,
    implementation: Class,
    lifetime: isSingleton ? 'singleton' : 'transient',
    pinned: isSingleton,
    async: 'maybe',
    unmanaged: isBorrowed || record.type === 'ConstantValue',
    get deps() {
      // What the container has built already needs nothing more.
      return isBorrowed && record.cache.isRight && !isThenable(record.cache.value) ? [] : deps;
    },
    create(args, owner: Owner, attempt: Attempt) {
      const context = contextOf(owner, attempt);
      const resolve = resolvers.get(attempt);
      return resolve && needsOnlySingletons(attempt.cell?.plan as Plan)
        ? resolve(context)
        : activate(make(args, context), context, id, record.onActivation as BindingActivation | undefined);
    },
    ...(scope === 'Request' && { share: sharedInRequest }),
    ...(isBorrowed
      ? { around: keptByContainer(record, shape) }
      : isSingleton
        ? { teardown: teardownOf(Class, record) }
        : Class && readTeardown(Class)),
  };
}
