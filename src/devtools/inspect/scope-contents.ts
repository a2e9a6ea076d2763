import {
  CONTAINER,
  FAILED,
  liveValueOf,
  LOADING,
  nameOf,
  READY,
  wordFault,
  type Binding,
  type Cell,
  type Fault,
  type Owner,
} from '../../core/internal.js';
import { storeValues } from '../../routing/store-values.js';
import { entriesOf, factsOf, type BindingFacts } from './bindings.js';
import { keyOf } from './keys.js';
import { scopeLabelOf } from './owners.js';
import { preview } from './preview.js';
import { recorder, type Tally } from './recorder.js';

const SHOWN_INSTANCES = 5;

/** A value or a module of a scope, and what there is to say of it. */
export interface Fact {
  readonly name: string;
  readonly text: string;
}

export type Status = 'idle' | 'loading' | 'built' | 'failed' | 'given';

/** A binding that a scope lists or has built. */
export interface ServiceRow extends BindingFacts {
  readonly key: number;
  readonly status: Status;
  readonly statusText: string;
  readonly duration: number | undefined;
}

function valueText(value: unknown, depth?: number): string {
  const live = liveValueOf(value);
  return live ? `${live.tell ? 'live' : 'callback'} ${preview(live.current, depth)}` : preview(value, depth);
}

export function valuesOf(owner: Owner, depth?: number): Fact[] {
  return owner.shape.valueIds.map((id, index) => {
    const text = valueText(owner.slots[index], depth);
    const store = storeValues.get(owner)?.get(id);
    return { name: nameOf(id), text: store ? `${text} from ${nameOf(store)}` : text };
  });
}

/** The modules that a scope loads, and then the included ones that it takes from above, each with the scope that has it. */
export function modulesOf(owner: Owner): Fact[] {
  const { loaded, reused } = owner.shape;
  return [...loaded.values(), ...reused.keys()].map((module: { name?: string }) => {
    const above = reused.get(module);
    return { name: module.name ?? 'a ContainerModule', text: above ? scopeLabelOf(owner.at(above)) : 'this scope' };
  });
}

/** What one owner has built. A root answers for its container too. */
export class Holdings {
  readonly #owners: readonly [Owner, ...Owner[]];
  readonly #cells = new Map<Binding, Set<Cell>>();

  constructor(owner: Owner) {
    this.#owners = owner.parent?.shape.kind === CONTAINER ? [owner, owner.parent] : [owner];
    const cellsOf = (each: Owner): unknown[] => [...each.slots.slice(each.shape.valueIds.length), ...each.ordered()];
    for (const cell of this.#owners.flatMap(cellsOf) as (Cell | undefined)[]) {
      const binding = cell?.plan.binding;
      if (cell && binding) this.#cells.set(binding, (this.#cells.get(binding) ?? new Set<Cell>()).add(cell));
    }
  }

  /** What the owner lists, and then what it has built from bindings further up. */
  bindings(): Binding[] {
    const [owner] = this.#owners;
    const listed = entriesOf(owner.shape).map(({ binding }) => binding);
    return [...new Set([...listed, ...this.#cells.keys(), ...(recorder.tallies.get(owner)?.keys() ?? [])])];
  }

  /** The same without the scope's values, which have a table of their own. */
  rows(): ServiceRow[] {
    const { valueIds } = this.#owners[0].shape;
    const isProvided = ({ id, lifetime }: Binding): boolean => lifetime === 'value' && valueIds.includes(id);
    return this.bindings().flatMap((binding) => (isProvided(binding) ? [] : this.row(binding)));
  }

  row(binding: Binding): ServiceRow {
    const [status, statusText] = this.#status(binding);
    return { ...factsOf(binding), key: keyOf(binding), status, statusText, duration: this.#tally(binding)?.duration };
  }

  #tally(binding: Binding): Tally | undefined {
    return this.#owners.map((owner) => recorder.tallies.get(owner)?.get(binding)).find(Boolean);
  }

  #status(binding: Binding): [Status, string] {
    if (binding.lifetime === 'value') return ['given', 'given'];
    if (binding.lifetime === 'alias') return ['given', 'forwards'];
    const cells = [...(this.#cells.get(binding) ?? [])];
    const tally = this.#tally(binding);
    if (cells.some(({ state }) => state === LOADING)) return ['loading', 'loading'];
    if (tally?.failure ?? cells.some(({ state }) => state === FAILED)) return ['failed', 'failed'];
    // A transient without a lifecycle is not kept, so only its builds can be counted.
    const count = Math.max(cells.length, tally?.count ?? 0);
    if (count) return ['built', count > 1 ? `built ×${count}` : 'built'];
    // inversify may have built one of its singletons without us.
    if (binding.around) return ['idle', 'not asked for'];
    return ['idle', binding.lifetime === 'singleton' ? 'not built' : 'none here'];
  }

  /** The text of a binding's latest instances. */
  instances(binding: Binding): string[] {
    const { lifetime, value, valueIndex } = binding;
    if (lifetime === 'value') return [valueText(valueIndex === undefined ? value : this.#owners[0].slots[valueIndex])];
    const ready = [...(this.#cells.get(binding) ?? [])].filter(({ state }) => state === READY);
    return ready.slice(-SHOWN_INSTANCES).map(({ value }) => preview(value));
  }

  /** Why the last attempt to build it failed. */
  failure(binding: Binding): string | undefined {
    const failed = [...(this.#cells.get(binding) ?? [])].find(({ state }) => state === FAILED);
    return this.#tally(binding)?.failure ?? (failed && wordFault(failed.value as Fault, failed.owner.shape).message);
  }
}
