/** What went wrong. The docs list each code with its cause and its fix. */
export type ServiceErrorCode =
  | 'MISSING'
  | 'AMBIGUOUS'
  | 'NO_MATCH'
  | 'CYCLE'
  | 'CAPTIVE'
  | 'CONSTRUCTION'
  | 'ASYNC'
  | 'DISPOSED'
  | 'NO_PROVIDER'
  | 'INVALID'
  | 'LIMIT';

/** Every failure that scopewell reports. For `CONSTRUCTION`, `cause` is what your code threw. */
export class ServiceError extends Error {
  override name = 'ServiceError';
  declare readonly code: ServiceErrorCode;
  /** The names of the services from the request to the fault. */
  declare readonly path: readonly string[];

  constructor(code: ServiceErrorCode, message: string, path: readonly string[] = [], options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.path = path;
  }
}

/** How deep dependencies, includes and options may nest. Far more would overflow the stack. */
export const MAX_DEPTH = 256;

/** The error for `things` that nest too deep. */
export function tooNested(things: string): ServiceError {
  return new ServiceError('LIMIT', `${things} nest deeper than ${MAX_DEPTH}. Flatten them.`);
}

export function invalid(message: string): ServiceError {
  return new ServiceError('INVALID', message);
}

const COPIES = Symbol.for('scopewell.copies');
const shared = globalThis as { [COPIES]?: number };

/** This copy's number. Each class whose instances a user hands back to us has it as `scopewellCopy`. */
export const COPY: number = (shared[COPIES] = (shared[COPIES] ?? 0) + 1);

/** For an error that a second copy of this library would explain. It is empty while there is one. */
export function twoCopiesHint(): string {
  return shared[COPIES] === 1
    ? ''
    : " Two copies of scopewell are loaded, and one cannot use the other's providers, modules or values. Keep one: " +
        "run npm dedupe, list it in Vite's resolve.dedupe, or share it as a singleton between micro-frontends.";
}
