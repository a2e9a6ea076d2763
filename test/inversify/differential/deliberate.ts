import { needsOf, watch } from './sides.js';
import { CLASS_IDS } from './wiring.js';

/**
 * Watches inversify's side of a case for the situations that docs/inversify.md lists under "What differs from plain
 * inversify". A difference is excused only once its situation has come up. Each is named by words from its row.
 */
export class Deliberate {
  /** A row that can change any result from here on. */
  row;
  /** A row that can change what this step builds on the way, but not what it gives. */
  sideEffect;
  /** A row that can change what this step gives. */
  stepOnly;
  #story;
  #mode;
  #levels;
  #watches;
  #constraints = new Map();
  #asked = new Set();
  #sawMixedMatches = false;
  #plannedBuilt = false;

  constructor(story, mode, levels) {
    this.#story = story;
    this.#mode = mode.name;
    this.#levels = levels;
    this.#watches = (story.side.all ?? story.side.containers).map((container) =>
      watch(container, (plan) => this.#notePlan(plan)),
    );
  }

  /** Has every constraint report the requests that it is asked about. */
  beforeStep() {
    this.#plannedBuilt = false;
    for (const record of this.#records()) {
      if (this.#constraints.has(record)) continue;
      const constraint = record.isSatisfiedBy;
      this.#constraints.set(record, constraint);
      record.isSatisfiedBy = (request) => {
        if (this.#mode !== 'hooks') this.#noteLookup(request);
        const suits = constraint(request);
        this.#plannedBuilt ||= suits && !!record.cache?.isRight && ['Instance', 'ResolvedValue'].includes(record.type);
        return suits;
      };
    }
  }

  afterStep({ outcome }) {
    const { error, world } = this.#story;
    this.sideEffect = this.stepOnly = undefined;
    if (this.#mode === 'hooks') return;
    if (this.#sawMixedMatches && outcome?.failure === 'wiring') this.row ??= 'a plain and a constrained binding';
    if (this.#mode === 'modules' && this.#records().some((record) => this.#seesChild(record))) {
      this.row ??= "a parent's singleton";
    }

    if (CLASS_IDS.some((id) => this.#isAutoboundBeside(id))) this.row ??= 'a binding is added during a request';
    for (const id of CLASS_IDS.filter((id) => this.#autobinds() && this.#isChained(id))) {
      const [outermost, ...others] = this.#recordsOf(world.ids[id]);
      if (this.#mode === 'modules' && others.flat().length) this.row ??= 'autobind of a class that a scope binds';
      // Only the reference is made to forget its plans, and so sees what a child container has autobound since.
      const isInChild = others.flat().some((record) => record.implementationType === world.ids[id]);
      if (isInChild && !outermost.length) this.row ??= 'a binding is added during a request';
    }
    if (world.askedToAutobind && CLASS_IDS.some((id) => this.#mayBeAbsent(id))) {
      this.stepOnly = this.sideEffect = 'autobind after an optional request';
    }

    const specs = [...world.bindings, ...world.autobound];
    const asksForItself = ({ id, needs, properties }) =>
      [...needs, ...(properties ?? [])].some((need) => need.many && this.#leadsTo(need.id, id));
    if (/Circular/.test(error?.message) && specs.some(asksForItself))
      this.row ??= 'a service injects all of its own id';
    if (specs.some(({ type, properties }) => type === 'class' && properties?.length)) {
      this.sideEffect = 'injected properties';
      if (outcome?.failure && outcome.failure !== 'wiring') this.stepOnly = 'injected properties';
    }
    if (this.#plannedBuilt && this.#autobinds()) this.sideEffect = 'a singleton is built already';
    if (outcome?.failure === 'wiring' && this.#plannedBuilt) this.stepOnly = 'a singleton is built already';
    if (outcome?.failure === 'wiring' && this.#autobinds()) this.sideEffect = 'a request fails with autobind';
    if (outcome?.failure?.startsWith('thrown') && !this.#story.isSync) this.sideEffect = 'a request fails half way';
    if (outcome?.failure === 'async') this.sideEffect = 'a sync request meets an async service';
    if (this.#records().some(({ cache }) => cache?.value instanceof Promise)) {
      this.sideEffect = 'an async singleton rejects';
    }
  }

  /** Whether autobinding has put a plain binding next to a constrained one. */
  #isAutoboundBeside(id) {
    const { bindings, ids } = this.#story.world;
    const isConstrained = (spec) => spec.id === id && spec.constraint;
    const records = this.#recordsOf(ids[id]).flat();
    return bindings.some(isConstrained) && records.some((record) => record.implementationType === ids[id]);
  }

  /** Whether a class without a plain binding at the top is asked for in a way that can give nothing. */
  #mayBeAbsent(id) {
    return (
      !this.#story.world.bindings.some((spec) => spec.id === id && !spec.level && !spec.constraint) &&
      this.#needsOf(id).some((need) => need.optional || need.many)
    );
  }

  #isChained(id) {
    return this.#needsOf(id).some((need) => need.many === 'chained');
  }

  /** Every injection or `context.get` that leads to `id`. */
  #needsOf(id) {
    const { bindings, autobound, handlers } = this.#story.world;
    return [...bindings, ...autobound, ...handlers]
      .flatMap((spec) => [spec.needs, spec.properties, spec.onActivation?.asks].flat())
      .filter((need) => need && this.#leadsTo(need.id, id));
  }

  #leadsTo(from, id) {
    const reached = new Set([from]);
    for (const alias of reached) {
      for (const spec of this.#story.world.bindings) {
        if (spec.id === alias && spec.type === 'alias') reached.add(spec.needs[0]?.id);
      }
    }
    return reached.has(id);
  }

  #autobinds() {
    return /autobind/.test(
      JSON.stringify([
        this.#levels,
        this.#story.world.bindings,
        this.#story.world.autobound,
        this.#story.world.handlers,
      ]),
    );
  }

  #records() {
    return this.#story.world.ids.flatMap((id) => this.#recordsOf(id).flat());
  }

  #recordsOf(id) {
    return this.#watches.map(({ own }) => own(id));
  }

  #noteLookup(request) {
    const { serviceIdentifier } = request;
    this.#asked.add(serviceIdentifier);
    const suits = (record, given) => (this.#constraints.get(record) ?? record.isSatisfiedBy)(given);
    const bare = { serviceIdentifier, name: undefined, tags: new Map(), getAncestor: () => undefined };
    const levels = this.#recordsOf(serviceIdentifier).filter((records) => records.length);
    const matches = levels.map((records) => records.filter((record) => suits(record, request)));
    this.#sawMixedMatches ||= matches.some((records) => new Set(records.map((record) => suits(record, bare))).size > 1);
    // Real containers keep inversify's rule between them.
    if (this.#mode !== 'modules') return;
    if (matches.some((records, level) => !records.length && matches.slice(0, level).flat().length)) {
      this.row ??= 'a child binds one name';
    }
    const isAutobindable = typeof serviceIdentifier === 'function' && this.#levels[0].autobind;
    if (isAutobindable && !matches.flat().length) this.row ??= 'a child binds one name';
  }

  /** Whether a singleton has been planned that leads to an id which a level below it binds or has a handler for. */
  #seesChild(record) {
    const { ids, bindings, handlers, autobound } = this.#story.world;
    const isAsked = this.#asked.has(record.serviceIdentifier) || !this.#constraints.has(record);
    if (record.scope !== 'Singleton' || !isAsked) return false;
    const level = this.#recordsOf(record.serviceIdentifier).findIndex((records) => records.includes(record));
    const own = ids.indexOf(record.serviceIdentifier);
    const needsOf = (id) =>
      [...bindings, ...handlers, ...autobound]
        .filter((spec) => spec.id === id)
        .flatMap(({ needs, properties, onActivation }) => [needs, properties, onActivation?.asks].flat())
        .filter(Boolean);
    const reached = new Set(needsOf(own));
    for (const { id } of reached) for (const need of needsOf(id)) reached.add(need);
    const isBelow = (spec) => spec.level > level && [...reached].some(({ id }) => id === spec.id);
    return (
      [...bindings, ...handlers].some(isBelow) ||
      handlers.some(({ id, level: at, onActivation }) => id === own && at > level && onActivation) ||
      [...reached].some(({ autobind }) => autobind)
    );
  }

  #notePlan(plan) {
    if (this.#mode !== 'hooks' && isSharedByOwners(plan)) this.row ??= 'a request-scoped binding';
  }
}

/** Whether a plan has one request-scoped binding under singletons of two levels, or under one and outside it. */
function isSharedByOwners(root) {
  const owners = new Map();
  const visit = (node, owner) =>
    [node?.bindings ?? []].flat().some((part) => {
      const { binding } = part;
      if (binding.scope === 'Request' && (owners.get(binding) ?? owner) !== owner) return true;
      owners.set(binding, owner);
      return needsOf(part).some((need) => visit(need, binding.scope === 'Singleton' ? binding : owner));
    });
  return visit(root, 'asker');
}
