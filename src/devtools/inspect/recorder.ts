import {
  faultOf,
  isThenable,
  nameOf,
  observer,
  setObserver,
  SCOPE,
  ServiceError,
  wordFault,
  type AnyId,
  type Binding,
  type Fault,
  type Observer,
  type Origin,
  type Owner,
  type Shape,
} from '../../core/internal.js';
import { factsOf, givenBy } from './bindings.js';
import { keyOf, serialOf } from './keys.js';
import { Log, type LogEvent } from './log.js';
import { rootOwnerOf, scopeLabelOf, scopeNameOf } from './owners.js';
import { preview, shorten } from './preview.js';

const MAX_CHOICES = 200;
const MAX_MESSAGE = 1000;

/** Which rule of a strategy won for some criteria. */
export interface Choice {
  readonly key: string;
  readonly tree: number;
  readonly name: string;
  readonly scope: string;
  readonly criteria: string;
  /** Absent if no rule matched. */
  readonly winner: Case | undefined;
}

/** One binding of a strategy. */
export interface Case {
  readonly key: number;
  readonly rule: string;
  /** Its class, its value, or what its function last gave. */
  gives: string;
}

/** How often an owner has built a binding, and how the last attempt went. */
export interface Tally {
  readonly count: number;
  readonly duration: number;
  readonly failure: string | undefined;
}

function eventFor(kind: LogEvent['kind'], owner: Owner, binding: Binding): Omit<LogEvent, 'duration'> {
  const { name, implementation, rule, lifetime } = factsOf(binding);
  const detail = [implementation, lifetime, rule].filter(Boolean).join(' · ');
  return { kind, tree: keyOf(owner.shape.tree), service: name, scope: scopeLabelOf(owner), detail };
}

function explain({ code, message }: Pick<ServiceError, 'code' | 'message'>): string {
  return shorten(`${code}: ${message}`, MAX_MESSAGE);
}

/** Turns what the core reports into text at once, and refers to owners only weakly. */
export class Recorder implements Observer {
  readonly log = new Log();
  /** Oldest first. */
  readonly choices = new Map<string, Choice>();
  readonly tallies = new WeakMap<Owner, Map<Binding, Tally>>();
  readonly #cases = new WeakMap<Binding, Case>();
  readonly #logged = new WeakSet<Origin>();
  #roots: WeakRef<Owner>[] = [];

  /** The live roots under which anything has happened. */
  roots(): Owner[] {
    return this.#roots.flatMap((root) => root.deref() ?? []).filter(({ fullyDisposed }) => !fullyDisposed);
  }

  changed(owner: Owner): void {
    const root = rootOwnerOf(owner);
    if (root.shape.kind === SCOPE && !this.roots().includes(root)) {
      this.#roots = [...this.roots(), root].map((each) => new WeakRef(each));
      serialOf(root);
    }
    if (owner.shape.kind === SCOPE) serialOf(owner);
  }

  caseOf(binding: Binding): Case {
    const known = this.#cases.get(binding);
    if (known) return known;
    const created = { key: keyOf(binding), rule: factsOf(binding).rule ?? 'a provided value', gives: givenBy(binding) };
    this.#cases.set(binding, created);
    return created;
  }

  built(owner: Owner, binding: Binding, started: number, instance: unknown): void {
    const duration = performance.now() - started;
    const isCase = binding.rule ?? binding.fallback;
    if (isCase && !binding.implementation) this.caseOf(binding).gives = preview(instance, 1);
    this.#tally(owner, binding, duration);
    this.log.add({ ...eventFor('built', owner, binding), duration });
  }

  failed(owner: Owner, binding: Binding, started: number, fault: Fault): void {
    const duration = performance.now() - started;
    const detail = explain(wordFault(fault, owner.shape));
    this.#logged.add(fault.origin);
    this.#tally(owner, binding, duration, detail);
    this.log.add({ ...eventFor('failed', owner, binding), detail, duration });
  }

  #tally(owner: Owner, binding: Binding, duration: number, failure?: string): void {
    const tallies = this.tallies.get(owner) ?? new Map<Binding, Tally>();
    const count = (tallies.get(binding)?.count ?? 0) + (failure ? 0 : 1);
    this.tallies.set(owner, tallies.set(binding, { count, duration, failure }));
    this.changed(owner);
  }

  refused(owner: Owner, error: unknown): void {
    const origin = faultOf(error)?.origin;
    // A failed build, and criteria that match no rule, are in the log already.
    if (!(error instanceof ServiceError) || error.code === 'NO_MATCH' || (origin && this.#logged.has(origin))) return;
    this.changed(owner);
    this.#addRefusal(owner.shape, error.path[0] ?? 'A request', scopeLabelOf(owner), explain(error));
  }

  disposing(owner: Owner, binding: Binding, dispose: () => unknown): () => unknown {
    const event = eventFor('disposed', owner, binding);
    return () => {
      const started = performance.now();
      const done = (): void => this.log.add({ ...event, duration: performance.now() - started });
      const fail = (error: unknown): void => {
        const detail = `Disposal failed: ${preview(error)}`;
        this.log.add({ ...event, kind: 'failed', detail, duration: performance.now() - started });
      };
      try {
        const result = dispose();
        if (!isThenable(result)) return done();
        const promise = Promise.resolve(result);
        promise.then(done, fail);
        return promise;
      } catch (error) {
        fail(error);
        throw error;
      }
    };
  }

  chose(strategy: AnyId, given: unknown, binding: Binding | undefined, shape: Shape): void {
    const name = nameOf(strategy);
    const scope = scopeNameOf(shape);
    const criteria = preview(given);
    const tree = keyOf(shape.tree);
    const key = [tree, keyOf(strategy as object), binding && keyOf(binding), scope, criteria].join(' ');
    this.choices.delete(key);
    this.choices.set(key, { key, tree, name, scope, criteria, winner: binding && this.caseOf(binding) });
    if (this.choices.size > MAX_CHOICES) this.choices.delete(this.choices.keys().next().value as string);
    if (!binding) this.#addRefusal(shape, name, scope, `NO_MATCH: No rule matches ${criteria}`);
  }

  #addRefusal({ tree }: Shape, service: string, scope: string, detail: string): void {
    this.log.add({ kind: 'failed', tree: keyOf(tree), service, scope, detail, duration: undefined });
  }
}

export const recorder: Recorder = /* @__PURE__ */ new Recorder();

export function startRecording(): void {
  setObserver(recorder);
}

/** Planning runs the rules of a `choose()`. When the devtools plan, that is not a choice that the app made. */
export function unrecorded<T>(work: () => T): T {
  const before = observer;
  setObserver(undefined);
  try {
    return work();
  } finally {
    setObserver(before);
  }
}
