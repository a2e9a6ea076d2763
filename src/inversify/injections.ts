import { LazyServiceIdentifier } from 'inversify';
import { constant } from '../core/dependencies/basic.js';
import { checkId, type AnyId } from '../core/ids.js';
import { fault, MAX_DEPTH, withPath } from '../core/lookup/fault.js';
import { isConsumer, listsAt, lookUp, outerMarker, overrideOf, suits } from '../core/lookup/lookup.js';
import type { Asker, Entry, Qualifier } from '../core/model/binding.js';
import { dependency, type Kind } from '../core/plan/descriptor.js';
import { askerFor, planEntry, planId, unlessUnbound } from '../core/plan/planner.js';
import { combinedPlan } from '../core/run/plan.js';
import { autobind, autobindChained } from './autobind.js';
import { checkFields, MULTIPLE, SINGLE, UNMANAGED, unsupported, type Injection } from './records.js';

/** An injection that asks for something. */
export type Wanted = Exclude<Injection, { kind: typeof UNMANAGED }> & { readonly chained?: boolean };

function idOf(asker: Asker, { value }: Wanted): AnyId {
  try {
    const id: unknown = LazyServiceIdentifier.is(value) ? value.unwrap() : value;
    checkId(id, 'An injection');
    return id;
  } catch (cause) {
    const explain = (): [string, string] => ['An injection has no valid id', 'Look for a circular import.'];
    throw withPath(fault('INVALID', asker.shape, undefined, explain, { options: { cause } }), asker);
  }
}

function qualifierOf(wanted: Wanted): Qualifier | undefined {
  return wanted.name !== undefined || wanted.tags.size ? wanted : undefined;
}

/** Whether an entry is the service that is asking, and would be at every depth: its constraint reads no context. */
function wouldLoop(entry: Entry, asker: Asker, qualifier?: Qualifier): boolean {
  if (!isConsumer(entry, asker) || entry.binding.redirects) return false;
  const trial = { ...asker, contextual: false };
  return suits(entry, trial, qualifier) > 0 && !trial.contextual;
}

/** The bindings for a multiple injection: those of the nearest level that has any, or of every level if it is chained. */
function matchAll(asker: Asker, id: AnyId, wanted: Wanted): Entry[] {
  const qualifier = qualifierOf(wanted);
  const found: Entry[] = [];
  const markOuter = outerMarker(asker);
  let isBound = false;
  if (wanted.chained) autobindChained(asker, id);
  for (const level of asker.shape.lineage()) {
    const entries = wanted.chained ? listsAt(level, id).flat() : level.own(id);
    const suitable = entries.map(markOuter).filter((entry) => suits(entry, asker, qualifier));
    isBound ||= suitable.length > 0;
    found.push(...suitable.filter((entry) => !wouldLoop(entry, asker, qualifier)));
    if (found.length && !wanted.chained) break;
  }
  return isBound ? found : autobind(asker, id, qualifier, wanted.chained);
}

/** The same with who asks for each, since `toService` stands for all of its target's bindings, and is their parent. */
function followAll(asker: Asker, id: AnyId, wanted: Wanted, followed: readonly Entry[] = []): [Asker, Entry][] {
  return (overrideOf(asker.shape, id) ?? matchAll(asker, id, wanted)).flatMap((entry): [Asker, Entry][] => {
    const { binding } = entry;
    // A loop of aliases is left for the planner to report.
    const loops = followed.includes(entry) && !(asker.parent?.contextual && asker.depth < MAX_DEPTH);
    if (!binding.redirects || loops) return [[asker, entry]];
    const alias = askerFor(asker, binding, asker.shape, qualifierOf(wanted));
    return followAll(alias, binding.deps[0] as AnyId, wanted, [...followed, entry]);
  });
}

const multipleKind: Kind<unknown, Wanted> = {
  plan: (asker, _, wanted) =>
    combinedPlan(
      followAll(asker, idOf(asker, wanted), wanted).map(([from, entry]) => planEntry(from, entry, qualifierOf(wanted))),
      (services) => services,
    ),
  leadsTo: (asker, _, wanted) => followAll(asker, idOf(asker, wanted), wanted).map(([, entry]) => entry),
};

const singleKind: Kind<unknown, Wanted> = {
  plan(asker, absent, wanted) {
    const plan = planId(asker, idOf(asker, wanted), qualifierOf(wanted));
    return wanted.optional ? unlessUnbound(plan, absent) : plan;
  },
  leadsTo: (asker, _, wanted) => lookUp(asker, idOf(asker, wanted), qualifierOf(wanted)),
};

/** One of inversify's injections as a dependency of ours. If it is optional and its id is unbound, it gives `absent`. */
export function injection(element: Injection, absent?: unknown): unknown {
  const { kind } = element;
  if (kind === UNMANAGED) return constant(absent);
  if (kind === MULTIPLE) checkFields(element as Wanted, 'chained');
  else if (kind !== SINGLE) throw unsupported(`an injection of kind ${String(kind)}`);
  checkFields(element, 'value', 'name', 'tags', 'optional');
  return dependency(kind === SINGLE ? singleKind : multipleKind, absent, element);
}
