import { describe } from '../describe.js';
import { MAX_DEPTH, ServiceError, type ServiceErrorCode } from '../errors.js';
import { nameOf, type AnyId } from '../ids.js';
import type { Asker } from '../model/binding.js';
import { report, SCOPE, type Shape } from '../model/shape.js';

export { MAX_DEPTH };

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
  /** Whether it has become an error for a caller. */
  wasGiven?: boolean;
}

/**
 * A failure on its way up to the request, gaining one step for each service that it passes. It becomes
 * a `ServiceError` only there, so planning can remember thousands of these at little cost.
 */
export class Fault {
  declare readonly origin: Origin;
  declare readonly step: Step | undefined;
  declare readonly rest: Fault | undefined;

  constructor(origin: Origin, step: Step | undefined, rest?: Fault) {
    this.origin = origin;
    this.step = step;
    this.rest = rest;
  }
}

const faultsOfErrors = new WeakMap<object, Fault>();

/** The fault behind something thrown, if it is one or was thrown in place of one. */
export function faultOf(thrown: unknown): Fault | undefined {
  return thrown instanceof Fault ? thrown : faultsOfErrors.get(thrown as object);
}

export function fault(
  code: ServiceErrorCode,
  shape: Shape,
  step: Step | undefined,
  explain: Origin['explain'],
  more?: Partial<Origin>,
): Fault {
  return new Fault({ code, shape, explain, ...more }, step);
}

export function via(step: Step, rest: Fault): Fault {
  // A wrapper and what it wraps have one name.
  return step.wrapper && rest.step?.id === step.id ? rest : new Fault(rest.origin, step, rest);
}

/** Puts the bindings being planned in front of `reason`, from `first` or else from the request. */
export function withPath(reason: Fault, last: Asker, first?: Asker): Fault {
  let whole = reason;
  for (let at: Asker | undefined = last; at?.planning && at !== first?.parent; at = at.parent) {
    whole = via(at.planning, whole);
  }
  return whole;
}

/** The fault for whatever was thrown while `step` was being built. */
export function failedAt(step: Step, shape: Shape, thrown: unknown): Fault {
  const inner = faultOf(thrown);
  // What has passed through may be thrown again, by another service.
  if (inner && inner.origin.options?.cause !== thrown) return via(step, inner);
  const explain: Origin['explain'] = (name) => [`Building ${name} failed (${describe(thrown)})`, 'See its cause.'];
  return fault('CONSTRUCTION', shape, step, explain, { options: { cause: thrown } });
}

export function cycle(shape: Shape, step: Step | undefined): Fault {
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

/** A fault's path, which ends where it has closed a loop. */
export function stepsOf(start: Fault): Step[] {
  const steps: Step[] = [];
  const mayLoop = start.origin.code === 'CYCLE' || start.origin.code === 'LIMIT';
  for (let at: Fault | undefined = start; at; at = at.rest) {
    if (!at.step) continue;
    const closesLoop = mayLoop && steps.includes(at.step);
    steps.push(at.step);
    if (closesLoop) break;
  }
  return steps;
}

/** Gives a better fix than the usual one, for a caller that knows more. */
export type Advise = (fix: string) => string;

/** Words a fault for a request that was made in `from`. */
export function wordFault(start: Fault, from: Shape, advise?: Advise): Pick<ServiceError, 'code' | 'message' | 'path'> {
  const steps = stepsOf(start);
  // A loop that only shows at run time has no instance to trip over, so it ends at the limit.
  const isLoop = start.origin.code === 'LIMIT' && new Set(steps).size < steps.length;
  const { origin } = isLoop ? cycle(from, undefined) : start;
  const path = steps.map(({ id }) => nameOf(id));
  const name = path.at(-1) ?? 'a service';
  const captive = from.depth > origin.shape.depth && origin.foundIn?.(from);
  const [headline, fix] = captive
    ? [
        `${name} exists only below the owner of the service that needs it`,
        'Bind that service in the lower scope, or make it scoped or transient.',
      ]
    : origin.explain(name);
  const shown = path.length > 24 ? [...path.slice(0, 12), '…', ...path.slice(-8)] : path;
  const scopes = (captive ? from : origin.shape).lineage().flatMap(({ kind, label }) => (kind === SCOPE ? label : []));
  const route = path.length ? `. Path: ${shown.join(' → ')}` : '';
  const message = `${headline}${route}.\nScopes: ${scopes.join(' → ') || 'the container'}. ${advise?.(fix) ?? fix}`;
  return { code: captive ? 'CAPTIVE' : origin.code, message, path };
}

function passesThrough(thrown: unknown, shape: Shape): unknown {
  const { passThrough, routersPassThrough = [] } = shape.tree;
  try {
    return [...routersPassThrough, passThrough].some((accepts) => accepts?.(thrown));
  } catch (error) {
    return report(shape, error);
  }
}

/** What a request in `from` throws for `thrown`: a `ServiceError` for a fault, unless its cause passes through. */
export function errorFor(thrown: unknown, from: Shape, advise?: Advise): unknown {
  const reason = faultOf(thrown);
  if (!reason) return thrown;
  const { code, message, path } = wordFault(reason, from, advise);
  const { options } = reason.origin;
  reason.origin.wasGiven = true;
  const passes = code === 'CONSTRUCTION' && passesThrough(options?.cause, from);
  const error = passes ? options?.cause : new ServiceError(code, message, path, options);
  faultsOfErrors.set(Object(error) as object, reason);
  return error;
}
