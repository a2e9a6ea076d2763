import { nameOf, SCOPE, StrategyId, type Cases, type Owner } from '../../core/internal.js';
import { keyOf, serialOf } from './keys.js';
import type { LogEntry } from './log.js';
import { ownersUnder, rootOwnerOf, scopeNameOf } from './owners.js';
import { recorder, type Case, type Choice } from './recorder.js';
import { Holdings, modulesOf, valuesOf, type ServiceRow, type Fact } from './scope-contents.js';
import { scopeRows, titleOf, type ScopeRow } from './scope-rows.js';
import { serviceGraph, type Address, type ServiceGraph } from './service-graph.js';

export interface ScopeView {
  readonly serial: number;
  readonly name: string;
  readonly state: 'on screen' | 'not on screen' | 'being disposed';
  readonly values: readonly Fact[];
  readonly services: readonly ServiceRow[];
  readonly modules: readonly Fact[];
  /** The names of the ids that it wraps. */
  readonly wraps: readonly string[];
}

/** One case of a strategy, with the criteria for which it has recently won. */
export interface RuleRow extends Case {
  readonly scope: string;
  readonly wonFor: readonly string[];
}

export interface ServiceView extends ServiceRow {
  readonly instances: readonly string[];
  readonly failure: string | undefined;
  readonly graph: ServiceGraph;
  /** For a strategy: the cases that this scope sees, in matching order. */
  readonly rules: readonly RuleRow[];
}

/** All that the panel knows of the app. Its answers are text and numbers, so React never holds a scope. */
export class Inspector {
  #root: WeakRef<Owner> | undefined;
  /** The keys of every root followed so far: the log outlives a root that is replaced. */
  readonly #trees = new Set<number>();

  /** Limits the answers to the root above `owner`. */
  follow(owner: Owner): void {
    const root = rootOwnerOf(owner);
    this.#root = new WeakRef(root);
    for (const { tree } of root.shape.lineage()) this.#trees.add(keyOf(tree));
    recorder.changed(root);
  }

  #roots(): Owner[] {
    if (!this.#root) return recorder.roots();
    const root = this.#root.deref();
    return root && !root.fullyDisposed ? [root] : [];
  }

  readonly #isShown = ({ tree }: { tree: number }): boolean => !this.#root || this.#trees.has(tree);

  #find(serial: number): Owner | undefined {
    return ownersUnder(this.#roots()).find((owner) => serialOf(owner) === serial);
  }

  countScopes(): number {
    return ownersUnder(this.#roots()).filter(({ shape, disposed }) => shape.kind === SCOPE && !disposed).length;
  }

  rows(filter: string, collapsed: ReadonlySet<number>): ScopeRow[] {
    return scopeRows(this.#roots(), filter, collapsed);
  }

  scope(serial: number): ScopeView | undefined {
    const owner = this.#find(serial);
    if (!owner) return undefined;
    const holdings = new Holdings(owner);
    return {
      serial,
      name: titleOf(owner),
      state: owner.disposed ? 'being disposed' : owner.shown ? 'on screen' : 'not on screen',
      values: valuesOf(owner),
      services: holdings.rows(),
      modules: modulesOf(owner),
      wraps: [...owner.shape.wraps.keys()].map(nameOf),
    };
  }

  service({ scope, service }: Address): ServiceView | undefined {
    const owner = this.#find(scope);
    if (!owner) return undefined;
    const holdings = new Holdings(owner);
    const binding = holdings.bindings().find((other) => keyOf(other) === service);
    if (!binding) return undefined;
    const choices = this.choices();
    const cases = binding.id instanceof StrategyId ? (binding.id as Cases).inMatchingOrder(owner.shape) : [];
    return {
      ...holdings.row(binding),
      instances: holdings.instances(binding),
      failure: holdings.failure(binding),
      graph: serviceGraph(owner, binding),
      rules: cases.map((entry) => {
        const known = recorder.caseOf(entry.binding);
        const wins = choices.filter(({ winner }) => winner === known).map(({ criteria }) => criteria);
        return { ...known, scope: scopeNameOf(entry.shape), wonFor: [...new Set(wins)] };
      }),
    };
  }

  /** Newest first. */
  choices(): Choice[] {
    return [...recorder.choices.values()].filter(this.#isShown).reverse();
  }

  /** Newest first. */
  log(): LogEntry[] {
    return recorder.log.entries().filter(this.#isShown);
  }

  clearLog(): void {
    recorder.log.remove(this.#isShown);
  }
}
