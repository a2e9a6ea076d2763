import * as inversify from 'inversify';
import { CLASS_IDS } from './wiring.js';

const { decorate, inject, injectable, injectFromBase, LazyServiceIdentifier, multiInject } = inversify;
const { named, optional, postConstruct, preDestroy, tagged, unmanaged } = inversify;

/** What the generated services throw. */
export class Planned extends Error {}

/** More builds than any case without a loop makes. */
const FUEL = 400;

const SYMBOL = Symbol('id1');
const PREDICATES = [
  (request) => request.name === undefined,
  (request) => typeof request.serviceIdentifier === 'string',
  (request) => !!request.getAncestor()?.getAncestor(),
];

const timed = (timing, value?) => (timing === 'async' ? Promise.resolve(value) : value);

/** One side's copy of a case: its classes, the calls that bind them, and a log of all that they did. */
export class World {
  ids = ['id0', SYMBOL, 'id2', 'id3', 'id4', 'id5', 'unbound'];
  /** `[what, instance]`, in order. */
  log = [];
  /** How each instance was made, and from what. */
  made = new Map();
  /** The wiring's bindings, and those of later steps. */
  bindings;
  ranAway = false;
  /** Whether a `context.get` has been given the `autobind` option. */
  askedToAutobind = false;
  #handlers;
  #depth;

  constructor({ levels, first, more, classes, handlers }) {
    this.#depth = levels.length;
    this.bindings = [...first.filter(Boolean), ...more].map((spec, index) => this.#placed(spec, `b${index}`));
    this.#handlers = handlers.map((spec, index) => this.#placed(spec, `h${index}`));
    // A class may need itself, so all exist before any is decorated.
    const specs = CLASS_IDS.map((id, index) => ({ ...classes[index], id, label: `auto${id}`, type: 'class' }));
    for (const spec of specs) this.ids[spec.id] = this.#class(spec);
    for (const spec of specs) this.#decorate(this.ids[spec.id], spec);
    this.autobound = specs;
  }

  get handlers() {
    return this.#handlers;
  }

  #placed(spec, label) {
    return { ...spec, label, level: spec.level % this.#depth };
  }

  /** Binds one level's part, in a container or a module's `load`. */
  install(target, level) {
    for (const spec of this.bindings) if (spec.level === level) this.#bind(target, spec);
    for (const { id, label, level: at, onActivation, onDeactivation } of this.#handlers) {
      if (at !== level) continue;
      if (onActivation) target.onActivation(this.ids[id], this.#activation(label, onActivation));
      else target.onDeactivation(this.ids[id], this.#deactivation(label, onDeactivation));
    }
  }

  /** Binds while the app runs. */
  bindLater(container, level, spec) {
    const placed = { ...spec, level, label: `b${this.bindings.length}` };
    this.bindings.push(placed);
    this.#bind(container, placed);
  }

  #bind(target, spec) {
    const { type, label } = spec;
    const to = target.bind(this.ids[spec.id]);
    if (type === 'alias') return to.toService(this.ids[spec.needs[0]?.id ?? 6]);
    const result = (parts) => (spec.nothing ? undefined : this.#make(spec, {}, parts));
    const syntax = {
      class: () => to.to(this.#decorate(this.#class(spec), spec)),
      constant: () => to.toConstantValue(timed(spec.async && 'async', spec.nothing ? undefined : this.#register(spec))),
      resolved: () =>
        to.toResolvedValue(
          (...parts) => (spec.async ? Promise.resolve(parts).then(result) : result(parts)),
          spec.needs.map((need) => this.#injection(need)),
        ),
      dynamic: () =>
        to.toDynamicValue((context) => {
          const parts = this.#ask(context, spec.needs, spec.async);
          return spec.async ? Promise.all(parts).then(result) : result(parts);
        }),
      factory: () =>
        to.toFactory((context) => {
          const product = () => this.#ask(context, spec.needs);
          return timed(spec.async && 'async', this.#make(spec, product, []));
        }),
    }[type]();

    if (spec.scope) syntax[`in${spec.scope}Scope`]?.();
    if (spec.constraint) this.#constrain(syntax, spec.constraint);
    if (spec.onActivation) syntax.onActivation(this.#activation(label, spec.onActivation));
    const isSingleton = spec.scope === 'Singleton' || type === 'constant' || type === 'factory';
    if (spec.onDeactivation && isSingleton) syntax.onDeactivation(this.#deactivation(label, spec.onDeactivation));
    return undefined;
  }

  #constrain(syntax, [method, value]) {
    if (method.endsWith('Is')) syntax[method](this.ids[value]);
    else if (method.endsWith('Tagged')) syntax[method]('tag', value);
    else if (method.endsWith('Named') || method === 'whenDefault') syntax[method](value);
    else syntax[method](PREDICATES[value]);
  }

  #spend() {
    this.ranAway ||= this.log.length > FUEL;
    if (this.ranAway) throw new Planned('ran away');
  }

  #register(spec, instance = {}, parts = []) {
    this.made.set(instance, { spec, parts });
    if (spec.disposable) instance.dispose = () => void this.log.push(['dispose', instance]);
    return instance;
  }

  #make(spec, instance, parts) {
    this.#spend();
    if (spec.throws) throw new Planned(spec.label);
    this.log.push(['built', this.#register(spec, instance, parts)]);
    return instance;
  }

  /** The options of `get` for a need or a step. */
  options({ name, tag, optional, many, autobind }) {
    return {
      ...(name !== undefined && { name }),
      ...(tag && { tag: { key: 'tag', value: tag } }),
      ...(optional && { optional }),
      ...(many === 'chained' && { chained: true }),
      ...(autobind && { autobind }),
    };
  }

  #ask(context, needs, async?) {
    this.#spend();
    this.log.push(['asks']);
    this.askedToAutobind ||= needs.some(({ autobind }) => autobind);
    return needs.map((need) => {
      const recover = (error) => {
        if (!need.catches || !(error instanceof Planned)) throw error;
        this.log.push(['catches']);
        return `caught ${error.message}`;
      };
      try {
        const part = context[`get${need.many ? 'All' : ''}${async ? 'Async' : ''}`](
          this.ids[need.id],
          this.options(need),
        );
        return async ? part.catch(recover) : part;
      } catch (error) {
        return recover(error);
      }
    });
  }

  #idOf({ id, lazy }) {
    return lazy ? new LazyServiceIdentifier(() => this.ids[id]) : this.ids[id];
  }

  #injection(need) {
    const { tag, name, optional, chained } = this.options(need);
    const many = need.many && { isMultiple: true, chained };
    return { serviceIdentifier: this.#idOf(need), name, optional, tags: tag && [tag], ...many };
  }

  #activation(label, { timing, replaces, asks }) {
    return (context, instance) => {
      this.log.push([`${label} activates`, instance]);
      const parts = asks ? this.#ask(context, asks) : [];
      const { spec } = this.made.get(instance) ?? {};
      const replacement = replaces && spec && { ...spec, label: `${spec.label} by ${label}`, disposable: false };
      return timed(timing, replacement ? this.#register(replacement, {}, [instance, ...parts]) : instance);
    };
  }

  #deactivation(label, { timing, disposes }) {
    return (instance) => {
      this.log.push([`${label} deactivates`, instance]);
      const finish = () => (disposes ? instance?.dispose?.() : undefined);
      return timing === 'async' ? Promise.resolve().then(finish) : finish();
    };
  }

  #class(spec) {
    const make = (instance, parts) => this.#make(spec, instance, parts);
    const { log } = this;
    const destroy = spec.preDestroy && this.#deactivation('preDestroy', spec.preDestroy);
    class Service {
      property0 = 'initial';
      constructor(...parts) {
        make(this, parts);
      }
      start0() {
        log.push([`start0 with ${typeof this.property0}`, this]);
        return timed(spec.postConstruct[0]);
      }
      start1() {
        log.push(['start1', this]);
        return timed(spec.postConstruct[1]);
      }
      stop() {
        return destroy(this);
      }
    }
    return spec.inherits ? class extends Service {} : Service;
  }

  #decorators(need) {
    if (need.unmanaged) return [unmanaged()];
    const id = this.#idOf(need);
    return [
      need.many ? multiInject(id, { chained: need.many === 'chained' }) : inject(id),
      need.name !== undefined && named(need.name),
      need.tag && tagged('tag', need.tag),
      need.optional && optional(),
    ].filter(Boolean);
  }

  #decorate(Class, spec) {
    const Base = spec.inherits ? Object.getPrototypeOf(Class) : Class;
    spec.needs.forEach((need, index) => decorate(this.#decorators(need), Base, index));
    spec.properties?.forEach((need, index) => decorate(this.#decorators(need), Base, `property${index}`));
    spec.postConstruct?.forEach((_, index) => decorate(postConstruct(), Base, `start${index}`));
    if (spec.preDestroy) decorate(preDestroy(), Base, 'stop');
    if (spec.inherits) decorate(injectFromBase(), Class);
    decorate(injectable(spec.classScope), Class);
    return Class;
  }
}
