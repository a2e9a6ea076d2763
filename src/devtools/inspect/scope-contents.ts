import type { Binding } from '../../core/graph/binding.js';
import { toError } from '../../core/graph/fault.js';
import { CONTAINER, type Shape } from '../../core/graph/shape.js';
import { nameOf } from '../../core/ids.js';
import { FAILED, isObject, READY, type Cell } from '../../core/runtime/cell.js';
import type { Owner } from '../../core/runtime/owner.js';
import type { Live } from '../../core/values.js';
import { entriesOf, factsOf, type BindingFacts } from './bindings.js';
import { keyOf } from './keys.js';
import { preview } from './preview.js';
import { recorder } from './recorder.js';

const SHOWN_INSTANCES = 5;

export interface ValueRow {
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

/** What `provideLive` made has exactly these three plain fields. */
function isLiveStore(value: unknown): value is Live<unknown> {
  try {
    const isStore = isObject(value) && Object.hasOwn(value, 'getSnapshot');
    if (!isStore || Object.keys(value).sort().join() !== 'getSnapshot,set,subscribe') return false;
    return typeof Object.getOwnPropertyDescriptor(value, 'getSnapshot')?.value === 'function';
  } catch {
    // A revoked proxy.
    return false;
  }
}

export function valuesOf({ shape, values }: Owner, depth?: number): ValueRow[] {
  return values.map((value, index) => ({
    name: nameOf(shape.valueIds[index] ?? ''),
    text: isLiveStore(value) ? `live ${preview(value.getSnapshot(), depth)}` : preview(value, depth),
  }));
}

/** What one owner has built. A root answers for its container too. */
export class Holdings {
  readonly #owners: readonly Owner[];
  readonly #cells = new Map<Binding, Set<Cell>>();

  constructor(owner: Owner) {
    this.#owners = owner.parent?.shape.kind === CONTAINER ? [owner, owner.parent] : [owner];
    for (const cell of this.#owners.flatMap(({ cells, tracked = [] }) => [...cells, ...tracked])) {
      const binding = cell?.plan.binding;
      if (binding) this.#cells.set(binding, (this.#cells.get(binding) ?? new Set<Cell>()).add(cell));
    }
  }

  /** What the owner lists, apart from its values, and then what it has built from bindings further up. */
  bindings(): Binding[] {
    const [owner] = this.#owners as [Owner];
    const { shape } = owner;
    const listed = entriesOf(shape)
      .filter((entry) => entry.shape !== shape || !shape.valueIds.includes(entry.binding.id))
      .map(({ binding }) => binding);
    return [...new Set([...listed, ...this.#cells.keys(), ...(recorder.tallies.get(owner)?.keys() ?? [])])];
  }

  has(binding: Binding): boolean {
    return this.#cells.has(binding) || this.#owners.some((owner) => recorder.tallies.get(owner)?.has(binding));
  }

  row(binding: Binding): ServiceRow {
    const tally = this.#owners.map((owner) => recorder.tallies.get(owner)?.get(binding)).find(Boolean);
    const [status, statusText] = this.#status(binding, tally?.count ?? 0);
    return { ...factsOf(binding), key: keyOf(binding), status, statusText, duration: tally?.duration };
  }

  #status(binding: Binding, builds: number): [Status, string] {
    if (binding.lifetime === 'value') return ['given', 'given'];
    if (binding.lifetime === 'alias') return ['given', 'forwards'];
    const cells = [...(this.#cells.get(binding) ?? [])];
    if (cells.some(({ state }) => state === FAILED)) return ['failed', 'failed'];
    if (cells.some(({ state }) => state !== READY)) return ['loading', 'loading'];
    // A transient without a lifecycle is not kept, so only its builds can be counted.
    const count = Math.max(cells.length, builds);
    if (count) return ['built', count > 1 ? `built ×${count}` : 'built'];
    // inversify may have built one of its singletons without us.
    if (binding.around) return ['idle', 'not asked for'];
    return ['idle', binding.lifetime === 'singleton' ? 'not built' : 'none here'];
  }

  /** The text of a binding's instances, or of the failure that stands in for one. */
  instances(binding: Binding, shape: Shape): string[] {
    if (binding.lifetime === 'value') return [preview(binding.create?.([], this.#owners[0] as Owner))];
    return [...(this.#cells.get(binding) ?? [])].slice(-SHOWN_INSTANCES).flatMap((cell) => {
      if (cell.state === FAILED) return toError(cell.fault, shape).message;
      return cell.state === READY ? preview(cell.value) : [];
    });
  }
}
