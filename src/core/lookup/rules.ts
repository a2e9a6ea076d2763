import { isPlainObject, sameList } from '../equality.js';
import type { Entry } from '../model/binding.js';

type Predicate = (criteria: unknown) => unknown;

/** Object rules that name the same fields. The tree has one level for each field, and positions at its leaves. */
interface Group {
  readonly fields: readonly PropertyKey[];
  readonly tree: Map<unknown, unknown>;
}

const LEAF = Symbol();

function leafOf({ fields, tree }: Group, source: Record<PropertyKey, unknown>): number | undefined {
  let level: Map<unknown, unknown> | undefined = tree;
  for (const field of fields) {
    level = level.get(source[field]) as Map<unknown, unknown> | undefined;
    if (!level) return undefined;
  }
  return level.get(LEAF) as number | undefined;
}

/**
 * A strategy's cases in matching order. Keys and objects are looked up, and only the predicates that
 * come before the best hit are run, so the result is that of a scan.
 */
export class RuleIndex {
  /** Without the cases that an equal, earlier rule replaces. */
  readonly cases: Entry[] = [];
  readonly #keys = new Map<unknown, number>();
  readonly #groups: Group[] = [];
  readonly #predicates = new Map<Predicate, number>();
  /** The nearest `otherwise`, or a value given for the whole strategy. */
  fallback: Entry | undefined;

  /** Adds a case after the others, unless an equal rule is there already. */
  add(entry: Entry): void {
    const { rule } = entry.binding;
    if (!rule) {
      this.fallback ??= entry;
      return;
    }
    const { when } = rule;
    const [table, key] = isPlainObject(when)
      ? [this.#leafTable(when), LEAF]
      : [(typeof when === 'function' ? this.#predicates : this.#keys) as Map<unknown, unknown>, when];
    if (!table.has(key)) table.set(key, this.cases.push(entry) - 1);
  }

  #leafTable(rule: Record<PropertyKey, unknown>): Map<unknown, unknown> {
    const fields = Reflect.ownKeys(rule).sort((a, b) => (String(a) < String(b) ? -1 : 1));
    let group = this.#groups.find((other) => sameList(other.fields, fields));
    if (!group) this.#groups.push((group = { fields, tree: new Map() }));
    let level = group.tree;
    for (const field of fields) {
      if (!level.has(rule[field])) level.set(rule[field], new Map());
      level = level.get(rule[field]) as Map<unknown, unknown>;
    }
    return level;
  }

  /** The position of the first key or object rule that matches. */
  #lookUp(criteria: unknown): number {
    let best = this.#keys.get(criteria) ?? Infinity;
    for (const group of this.#groups) {
      if (group.fields.length && (criteria === null || criteria === undefined)) continue;
      best = Math.min(best, leafOf(group, criteria as Record<PropertyKey, unknown>) ?? Infinity);
    }
    return best;
  }

  /** The position of the first object rule whose fields are all in `rule`, with the same values. */
  firstCovering(rule: Record<PropertyKey, unknown>): number {
    const groups = this.#groups.filter(({ fields }) => fields.every((field) => Object.hasOwn(rule, field)));
    return Math.min(...groups.map((group) => leafOf(group, rule) ?? Infinity));
  }

  match(criteria: unknown): Entry | undefined {
    const best = this.#lookUp(criteria);
    for (const [predicate, position] of this.#predicates) {
      if (position > best) break;
      if (predicate(criteria)) return this.cases[position];
    }
    return this.cases[best] ?? this.fallback;
  }
}
