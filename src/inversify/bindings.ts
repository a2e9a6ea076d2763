import type { BindingConstraints } from 'inversify';
import { errorFor, failedAt, withPath } from '../core/lookup/fault.js';
import { NO_FIT, PLAIN_FIT, SPECIFIC_FIT, type Asker, type Binding, type Qualifier } from '../core/model/binding.js';
import { CONTAINER, type Shape } from '../core/model/shape.js';
import type { Attempt } from '../core/run/attempt.js';
import type { Owner } from '../core/run/owner.js';
import { ignore, isPending, isThenable } from '../core/run/pending.js';
import { activate, classRecipe, preDestroyNames, teardownOf, unwrapped } from './classes.js';
import type { Deactivation, RawBinding } from './internals.js';
import { contextOf, injection, registriesOf } from './requests.js';

/** A request as inversify's constraints see it. `from` is where it was made. */
function constraintsOf(
  id: unknown,
  qualifier?: Qualifier,
  from?: Asker,
  onRead: () => void = ignore,
): BindingConstraints {
  return {
    serviceIdentifier: id as string,
    get name() {
      onRead();
      return qualifier?.name;
    },
    get tags() {
      onRead();
      return qualifier?.tags ?? new Map();
    },
    getAncestor() {
      onRead();
      let asker = from;
      while (asker?.planning?.lifetime === 'alias') asker = asker.parent;
      const consumer = asker;
      // A consumer's id is the same in all its plans. How it was asked for, and by whom, is not.
      return (
        consumer?.consumer &&
        constraintsOf(
          consumer.consumer.id,
          consumer.qualifier,
          consumer.parent,
          () => void (consumer.contextual = true),
        )
      );
    },
  };
}

/** A container's singleton lives in the container's own slot, so the container and every root get one instance. */
function keptByContainer(raw: RawBinding, shape: Shape): NonNullable<Binding['around']> {
  return (build) => {
    const result = raw.cache?.isRight ? unwrapped(raw.cache.value) : build();
    if (!isPending(result)) {
      raw.cache = { isRight: true, value: result };
      return result;
    }
    const promise = result.promise.then(
      ([value]) => (raw.cache = { isRight: true, value }).value,
      (thrown: unknown) => {
        // inversify would keep the rejection for ever.
        raw.cache = { isRight: false, value: undefined };
        throw errorFor(thrown, shape);
      },
    );
    promise.catch(ignore);
    raw.cache = { isRight: true, value: promise };
    return result;
  };
}

/** Each owner gets its own, or a singleton could keep an instance that goes with the scope that asked. */
function keptForRequest(raw: RawBinding): NonNullable<Binding['around']> {
  return (build, owner, { request }: Attempt) => {
    const byOwner = (request.requestScoped ??= new Map()) as Map<object, Map<unknown, unknown>>;
    const shared = byOwner.get(owner) ?? new Map<unknown, unknown>();
    byOwner.set(owner, shared);
    if (!shared.has(raw)) shared.set(raw, build());
    return shared.get(raw);
  };
}

/** A constraint is specific if it turns down a request with no name, tag or consumer. */
function fitOf(raw: RawBinding, asker: Asker, qualifier?: Qualifier): number {
  const id = raw.serviceIdentifier;
  let fit = NO_FIT;
  try {
    if (raw.isSatisfiedBy(constraintsOf(id, qualifier, asker))) fit = SPECIFIC_FIT;
    return fit && raw.isSatisfiedBy(constraintsOf(id)) ? PLAIN_FIT : fit;
  } catch (thrown) {
    // The second request is our invention, and a constraint need not be ready for it.
    if (fit) return fit;
    throw withPath(failedAt({ id }, asker.shape, thrown), asker);
  }
}

function recipeOf(
  raw: RawBinding,
): Pick<Binding, 'deps'> & { make: (args: unknown[], owner: Owner, attempt: Attempt) => unknown } {
  const { type, value, factory } = raw;
  if (type === 'Instance') return classRecipe(raw.implementationType);
  if (type === 'ResolvedValue')
    return { deps: raw.metadata.arguments.map(injection), make: (args) => unwrapped(factory(...args)) };
  const dynamic = type === 'Factory' ? factory : (value as typeof factory);
  return {
    deps: [],
    make: (_, owner, attempt) => unwrapped(type === 'ConstantValue' ? value : dynamic(contextOf(owner, attempt))),
  };
}

/** Reads one of inversify's bindings, listed at `shape`, into our form. */
export function translate(raw: RawBinding, shape: Shape): Binding {
  const { serviceIdentifier: id, scope, type } = raw;
  const inContainer = shape.kind === CONTAINER;
  const common = {
    id,
    module: inContainer ? 'the container' : 'a ContainerModule',
    fit: (asker: Asker, qualifier?: Qualifier) => fitOf(raw, asker, qualifier),
  };
  if (type === 'ServiceRedirection')
    return { ...common, lifetime: 'alias', redirects: true, deps: [raw.targetServiceIdentifier] };

  const isSingleton = scope === 'Singleton';
  const isBorrowed = isSingleton && inContainer;
  const { make, deps, ...recipe } = recipeOf(raw);
  const preDestroy = type === 'Instance' ? preDestroyNames(raw.implementationType) : [];
  const deactivations = (owner: Owner): Deactivation[] => [
    ...registriesOf(owner).flatMap(({ deactivationService }) => [...(deactivationService.get(id) ?? [])]),
    ...(raw.onDeactivation ? [raw.onDeactivation] : []),
  ];
  return {
    ...common,
    ...recipe,
    lifetime: isSingleton ? 'singleton' : 'transient',
    pinned: isSingleton,
    async: 'maybe',
    get deps() {
      // What the container has built already needs nothing more.
      return isBorrowed && raw.cache?.isRight && !isThenable(raw.cache.value) ? [] : deps;
    },
    create: (args, owner: Owner, attempt: Attempt) =>
      activate(make(args, owner, attempt), owner, attempt, id, raw.onActivation),
    unmanaged: isBorrowed || type === 'ConstantValue',
    ...(scope === 'Request' && { around: keptForRequest(raw) }),
    ...(isBorrowed
      ? { around: keptByContainer(raw, shape) }
      : (isSingleton || preDestroy.length > 0) && {
          teardown: teardownOf(preDestroy, isSingleton ? deactivations : undefined),
        }),
  };
}
