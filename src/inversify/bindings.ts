import type { BindingConstraints } from 'inversify';
import { NO_FIT, PLAIN_FIT, SPECIFIC_FIT, type Binding, type Qualifier } from '../core/graph/binding.js';
import { failedAt } from '../core/graph/fault.js';
import { withTrail } from '../core/graph/plan-binding.js';
import type { Site } from '../core/graph/plan.js';
import { running } from '../core/runtime/build.js';
import type { Owner } from '../core/runtime/owner.js';
import { ignore, isPending, isThenable } from '../core/runtime/pending.js';
import { errorFor } from '../core/runtime/request.js';
import type { Shape } from '../core/graph/shape.js';
import { CONTAINER } from '../core/graph/shape.js';
import { activate, classRecipe, preDestroyOf, unwrapped } from './classes.js';
import type { RawBinding } from './internals.js';
import { contextOf, injection } from './requests.js';

/** A request as inversify's constraints see it. `from` is where it was made. */
function constraintsOf(
  id: unknown,
  qualifier?: Qualifier,
  from?: Site,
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
      let site = from;
      while (site?.planning?.lifetime === 'alias') site = site.parent;
      const consumer = site;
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
  return (build, owner) => {
    const byOwner = (running.shared ??= new Map<Owner, Map<unknown, unknown>>());
    const shared = byOwner.get(owner) ?? new Map<unknown, unknown>();
    byOwner.set(owner, shared);
    if (!shared.has(raw)) shared.set(raw, build());
    return shared.get(raw);
  };
}

/** A constraint is specific if it turns down a request with no name, tag or consumer. */
function fitOf(raw: RawBinding, site: Site, qualifier?: Qualifier): number {
  const id = raw.serviceIdentifier;
  let fit = NO_FIT;
  try {
    if (raw.isSatisfiedBy(constraintsOf(id, qualifier, site))) fit = SPECIFIC_FIT;
    return fit && raw.isSatisfiedBy(constraintsOf(id)) ? PLAIN_FIT : fit;
  } catch (thrown) {
    // The second request is our invention, and a constraint need not be ready for it.
    if (fit) return fit;
    throw withTrail(failedAt({ id }, site.shape, thrown), site);
  }
}

function recipeOf(raw: RawBinding): Pick<Binding, 'deps'> & { make: (args: unknown[], owner: Owner) => unknown } {
  const { type, value, factory } = raw;
  if (type === 'Instance') return classRecipe(raw.implementationType);
  if (type === 'ResolvedValue')
    return { deps: raw.metadata.arguments.map(injection), make: (args) => unwrapped(factory(...args)) };
  const dynamic = type === 'Factory' ? factory : (value as typeof factory);
  return { deps: [], make: (_, owner) => unwrapped(type === 'ConstantValue' ? value : dynamic(contextOf(owner))) };
}

/** Reads one of inversify's bindings, listed at `shape`, into our form. */
export function translate(raw: RawBinding, shape: Shape): Binding {
  const { serviceIdentifier: id, scope, type } = raw;
  const inContainer = shape.kind === CONTAINER;
  const common = {
    id,
    module: inContainer ? 'the container' : 'a ContainerModule',
    fit: (site: Site, qualifier?: Qualifier) => fitOf(raw, site, qualifier),
  };
  if (type === 'ServiceRedirection')
    return { ...common, lifetime: 'alias', redirects: true, deps: [raw.targetServiceIdentifier] };

  const isSingleton = scope === 'Singleton';
  const isBorrowed = isSingleton && inContainer;
  const { make, deps, ...recipe } = recipeOf(raw);
  const preDestroy = type === 'Instance' ? preDestroyOf(raw.implementationType) : undefined;
  const deactivations = ({ shape: at }: Owner) => [
    ...at.lineage().flatMap(({ foreign }) => [...(foreign?.registry?.deactivationService.get(id) ?? [])]),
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
    create: (args, owner) => activate(make(args, owner), owner, id, raw.onActivation),
    unmanaged: isBorrowed || type === 'ConstantValue',
    around: isBorrowed ? keptByContainer(raw, shape) : scope === 'Request' ? keptForRequest(raw) : undefined,
    teardown: isBorrowed
      ? undefined
      : (owner) => [
          ...(isSingleton ? deactivations(owner) : []).map((handler) => (instance: unknown) => handler(instance)),
          ...(preDestroy?.() ?? []),
        ],
  };
}
