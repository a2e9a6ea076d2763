import { faultOf } from '../../core/internal.js';
import { letGoOfFailures } from './failures.js';
import { letGoOfIdle } from './parking.js';

/**
 * Forgets the failure behind `error`, so that the next render tries again. Call it when an error
 * boundary resets. After an error that is not a service's, a scope that never committed is built anew.
 *
 * @example
 * <button onClick={() => { retryServices(error); reset(); }}>Try again</button>
 */
export function retryServices(error: unknown): void {
  // A boundary shows one error, but all the loads that failed beside it are due another try.
  letGoOfFailures();
  if (!faultOf(error)) letGoOfIdle();
}
