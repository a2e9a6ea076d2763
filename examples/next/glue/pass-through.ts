import { unstable_rethrow } from 'next/navigation';

/** Whether Next has to see this as it was thrown: `redirect()`, `notFound()` and its other signals. */
export function passThrough(thrown: unknown): boolean {
  try {
    unstable_rethrow(thrown);
    return false;
  } catch (signal) {
    return signal === thrown;
  }
}
