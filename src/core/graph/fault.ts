import { describe } from '../describe.js';
import { ServiceError, type ServiceErrorCode } from '../errors.js';
import { nameOf, type AnyId } from '../ids.js';
import type { Entry, Qualifier } from './binding.js';
import { lookUp } from './lookup.js';
import type { Site } from './plan.js';
import { SCOPE, type Shape } from './shape.js';

export const MAX_DEPTH = 256;

/** One name in a path. Bindings are steps. */
export interface Step {
  readonly id: AnyId;
  readonly wrapper?: boolean;
}

/** What went wrong, apart from the path that led there. Every request that runs into it shares it. */
export interface Origin {
  readonly code: ServiceErrorCode;
  /** The scope in which it happened. */
  readonly shape: Shape;
  /** The headline and the fix. `name` is the last one in the path. */
  readonly explain: (name: string) => [string, string];
  readonly options?: ErrorOptions;
  /** Set for a missing binding: whether another scope has it. */
  readonly foundIn?: (shape: Shape) => boolean;
  /** While set, a render gets this failure again instead of starting another attempt. */
  held?: unknown;
}

/**
 * A failure on its way up to the request, gaining one step for each service that it passes. It becomes
 * a `ServiceError` only there, so planning can remember thousands of these at little cost.
 */
export interface Fault {
  readonly origin: Origin;
  readonly step?: Step | undefined;
  readonly rest?: Fault;
}

const faults = new WeakMap<object, Fault>();

/** Marks a fault as ours, so that it can be thrown and told apart from what a user's code throws. */
function known(fault: Fault): Fault {
  faults.set(fault, fault);
  return fault;
}

/** The fault behind something thrown, if it is one or a `ServiceError` made from one. */
export function faultOf(thrown: unknown): Fault | undefined {
  return faults.get(thrown as object);
}

export function fault(
  code: ServiceErrorCode,
  shape: Shape,
  step: Step | undefined,
  explain: Origin['explain'],
  more?: Partial<Origin>,
): Fault {
  return known({ origin: { code, shape, explain, ...more }, step });
}

export function via(step: Step, rest: Fault): Fault {
  // A wrapper and what it wraps have one name.
  return step.wrapper && rest.step?.id === step.id ? rest : known({ origin: rest.origin, step, rest });
}

/** The fault for whatever was thrown while `step` was being built. */
export function failedAt(step: Step, shape: Shape, thrown: unknown): Fault {
  const inner = faultOf(thrown);
  if (inner) return via(step, inner);
  const explain: Origin['explain'] = (name) => [`Building ${name} failed (${describe(thrown)})`, 'See its cause.'];
  return fault('CONSTRUCTION', shape, step, explain, { options: { cause: thrown } });
}

export function missing(site: Site, id: AnyId, qualifier?: Qualifier): Fault {
  const { shape } = site;
  return fault(
    'MISSING',
    shape,
    { id },
    (name) => {
      const known = new Set(shape.lineage().flatMap((level) => level.ids()));
      const near = [...known].filter((other) => isNear(name, nameOf(other)));
      const hints = near
        .slice(0, 3)
        .map((other) =>
          other === id
            ? ' Its bindings are for other consumers, names or tags.'
            : nameOf(other) === name
              ? ' Another id has the same name: import that one.'
              : ` Did you mean ${nameOf(other)}?`,
        );
      const wanted = qualifier ? ` ${describe({ name: qualifier.name, ...Object.fromEntries(qualifier.tags) })}` : '';
      return [
        `No binding for ${name}${wanted}`,
        `Pass it with <Scope values={[provide(${name}, …)]}> or bind it in a module.${hints.join('')}`,
      ];
    },
    { foundIn: (other) => lookUp({ ...site, shape: other }, id, qualifier).length > 0 },
  );
}

/** Whether two names differ, case aside, in at most two neighbouring letters. */
function isNear(first: string, second: string): boolean {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  const shortest = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < shortest && a[start] === b[start]) start++;
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end++;
  return a === b || (start + end > 2 && Math.max(a.length, b.length) - start - end < 3);
}

export function ambiguous(shape: Shape, id: AnyId, entries: readonly Entry[]): Fault {
  const modules = entries.map(({ binding }) => binding.module).join(', ');
  return fault('AMBIGUOUS', shape, { id }, (name) => [
    `Several bindings for ${name} (in ${modules})`,
    `Remove one, mark one .primary(), or ask for all(${name}).`,
  ]);
}

export function cycle(shape: Shape, step: Step): Fault {
  return fault('CYCLE', shape, step, (name) => [`A cycle through ${name}`, 'Break it with deferred().']);
}

export function tooDeep(shape: Shape, step: Step): Fault {
  return fault('LIMIT', shape, step, () => [`A dependency chain is deeper than ${MAX_DEPTH}`, 'Shorten it.']);
}

export function disposed(shape: Shape, step?: Step): Fault {
  return fault('DISPOSED', shape, step, () => [
    'A disposed scope was used',
    'Stop this work when its owner goes: see onMount() and abortSignal().',
  ]);
}

export function stepsOf(start: Fault): Step[] {
  const steps: Step[] = [];
  for (let at: Fault | undefined = start; at; at = at.rest) {
    if (!at.step) continue;
    const closesLoop = at.origin.code === 'CYCLE' && steps.includes(at.step);
    steps.push(at.step);
    if (closesLoop) break;
  }
  return steps;
}

/** Words a fault for a request that was made in `asker`. */
export function toError(start: Fault, asker: Shape): ServiceError {
  const { origin } = start;
  const cause = origin.options?.cause;
  if (origin.code === 'CONSTRUCTION' && asker.tree.passThrough?.(cause)) {
    if (Object(cause) === cause) faults.set(cause as object, start);
    return cause as ServiceError;
  }
  const path = stepsOf(start).map(({ id }) => nameOf(id));
  const name = path.at(-1) ?? 'a service';
  const captive = asker.depth > origin.shape.depth && origin.foundIn?.(asker);
  const [headline, fix] = captive
    ? [
        `${name} exists only below the owner of the service that needs it`,
        'Bind that service in the lower scope, or make it scoped or transient.',
      ]
    : origin.explain(name);
  const shown = path.length > 24 ? [...path.slice(0, 12), '…', ...path.slice(-8)] : path;
  const scopes = (captive ? asker : origin.shape)
    .lineage()
    .filter(({ kind }) => kind === SCOPE)
    .map(labelOf);
  const route = path.length ? `. Path: ${shown.join(' → ')}` : '';
  const message = `${headline}${route}.\nScopes: ${scopes.join(' → ') || 'the container'}. ${fix}`;
  const error = new ServiceError(captive ? 'CAPTIVE' : origin.code, message, path, origin.options);
  faults.set(error, start);
  return error;
}

/** A scope's name, or else its first module's. */
export function labelOf({ name, modules }: Shape): string {
  return name ?? (modules[0] as { name?: string } | undefined)?.name ?? 'scope';
}
