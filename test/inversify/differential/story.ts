import { ServiceError } from 'scopewell/core';
import { askContainer, watch } from './sides.js';
import { DISPOSALS } from './teardown.js';
import { Planned, World } from './world.js';

/** All that the services wait for is microtasks, so one turn of the event loop ends it. */
const nextTurn = () => new Promise((resolve) => setImmediate(resolve, 'hangs'));

const INVERSIFY_FAILURES = [
  [/No bindings found|Ambiguous bindings|Circular dependency/, 'wiring'],
  [/Unexpected asynchronous/, 'async'],
];
const OUR_FAILURES = { MISSING: 'wiring', CAPTIVE: 'wiring', AMBIGUOUS: 'wiring', CYCLE: 'wiring', ASYNC: 'async' };

function kindOf(error) {
  if (error instanceof Planned) return `thrown by ${error.message}`;
  if (error instanceof ServiceError) return OUR_FAILURES[error.code] ?? kindOf(error.cause ?? error.message);
  return INVERSIFY_FAILURES.find(([pattern]) => pattern.test(error.message))?.[1] ?? `unexpected: ${error}`;
}

/** Runs one side of a case, step by step, and tells what happened in words that the other side can match. */
export class Story {
  world;
  side;
  /** What the last step gave or threw. */
  result;
  error;
  /** Whether nothing in the wiring is async. */
  isSync;
  #numbers = new Map();
  #undone = new Set();
  #told = 0;
  #watches;
  #isOrdered;
  #isReference;

  constructor(wiring, open, isReference = false) {
    this.#isReference = isReference;
    this.world = new World(wiring);
    this.side = open(this.world, wiring.levels);
    this.#watches = this.side.containers.map((container) => watch(container));
    this.isSync = !JSON.stringify(wiring).includes('async');
    // Properties are built earlier here, and two engines do not take the same number of microtasks.
    this.#isOrdered = !/"properties":\[\{|async/.test(JSON.stringify(wiring));
  }

  /** An instance is numbered when it is first met, so equal descriptions mean equal identities. */
  #describe(value) {
    if (Array.isArray(value)) return `[${value.map((item) => this.#describe(item))}]`;
    const { spec, parts } = this.world.made.get(value) ?? {};
    if (!spec) return String(value);
    if (this.#numbers.has(value)) return `#${this.#numbers.get(value)}`;
    this.#numbers.set(value, this.#numbers.size);
    const fields = 'property0' in value ? [value.property0, value.property1] : [];
    const history = this.world.log.filter(([, instance]) => instance === value).map(([what]) => what);
    return `${spec.label}#${this.#numbers.size - 1}${this.#describe([...parts, ...fields])}<${history}>`;
  }

  /** What has happened since the last call. A failed request, caught or not, may also dispose what was built only for it. */
  #events({ failure } = {}) {
    const { log, made } = this.world;
    const hasFailed = failure || log.slice(this.#told).some(([what]) => what === 'catches');
    const isUndoing = ([what]) => hasFailed && DISPOSALS.includes(what);
    for (const [, instance] of log.slice(this.#told).filter(isUndoing)) this.#undone.add(instance);
    const events = log.slice(this.#told).filter((event) => event.length > 1 && !isUndoing(event));
    this.#told = log.length;
    const lines = events.map(([what, instance]) => `${what} ${made.get(instance)?.spec.label}`);
    return this.#isOrdered ? lines : lines.sort();
  }

  async #attempt(action) {
    this.result = this.error = undefined;
    const running = (async () => (this.result = await action()))().then(
      (result) => ({ value: this.#describe(result) }),
      (error) => ({ failure: kindOf((this.error = error)) }),
    );
    const turn = nextTurn();
    const outcome = await Promise.race([running, turn]);
    await turn;
    return outcome;
  }

  /** inversify's plans outlive some changes, and what is left of a failed one is never shown to plugins. */
  #forgetPlans() {
    for (const { forgetPlans } of this.#watches) forgetPlans();
  }

  async take(step, level) {
    const { world, side } = this;
    const real = Math.min(level, side.containers.length - 1);
    const container = side.containers[real];
    // inversify mends its plans in `bind`, before the constraint and the handlers are known, and so gets some wrong.
    if (step.bind) {
      // inversify's `rebind` in a child deactivates the parent's instance, on both sides alike.
      if (step.replaces) await container.unbindAsync(world.ids[step.bind.id]).catch(() => {});
      this.#forgetPlans();
      world.bindLater(container, real, step.bind);
      return { events: this.#events() };
    }
    const request = [world.ids[step.ask], world.options(step), step];
    if (step.direct || this.#isReference) this.#forgetPlans();
    const outcome = await this.#attempt(() =>
      step.direct ? askContainer(container, ...request) : side.ask(level, ...request),
    );
    if (step.direct && outcome.failure) this.#forgetPlans();
    return { outcome, events: this.#events(outcome) };
  }

  /** Calls the factory that the last step gave. A container's own must fail in inversify's words, whoever built it. */
  async call() {
    const factory = this.result;
    const outcome = await this.#attempt(factory);
    if (outcome.failure) this.#forgetPlans();
    const isContainers = this.world.made.get(factory).spec.level < this.side.containers.length;
    const wrapped = isContainers && this.error instanceof ServiceError;
    return { outcome: { ...outcome, wrapped }, events: this.#events(outcome) };
  }

  /** The records of each real container, with the singletons that they hold. */
  records() {
    return this.#watches.map(({ own }) => this.world.ids.flatMap(own));
  }

  state() {
    const { ids } = this.world;
    const describe = ({ serviceIdentifier, type, scope, cache }) =>
      `${ids.indexOf(serviceIdentifier)} ${type} ${scope} ${cache?.isRight ? this.#describe(cache.value) : 'empty'}`;
    return this.records().map((records) => records.map(describe));
  }

  /** The instances that a failed request has disposed, though a result or a container holds them. */
  undoneInUse() {
    return [...this.#undone].filter((instance) => this.#numbers.has(instance)).map((item) => this.#describe(item));
  }

  /** The built singletons that no plugin has seen in a plan. */
  unplanned() {
    const isPlanned = (record) => this.#watches.some(({ planned }) => planned.has(record));
    const built = this.records().flatMap((records) => records.filter(({ cache }) => cache?.isRight));
    return built.filter((record) => !isPlanned(record)).map(({ cache }) => this.#describe(cache.value));
  }

  /** Tears everything down, and gives each instance with the calls that it got, in their order. */
  async end() {
    const { log, made } = this.world;
    const start = log.length;
    const names = new Map(
      [...made].map(([instance, { spec }]) => [instance, this.#numbers.get(instance) ?? spec.label]),
    );
    const kept = new Set(this.records().flatMap((records) => records.map(({ cache }) => cache?.value)));
    await Promise.resolve(this.side.close()).catch(() => {});
    const open = this.side.closesContainers ? [] : this.side.containers;
    for (const container of open.toReversed()) await container.unbindAllAsync().catch(() => {});
    await nextTurn();
    const callsOf = (instance) => log.slice(start).flatMap(([what, target]) => (target === instance ? what : []));
    return [...made].map(([instance, { spec }]) => ({
      name: names.get(instance),
      spec,
      isContainers: kept.has(instance),
      calls: callsOf(instance),
    }));
  }
}
