/** Something that the user asked for by its address does not exist. Trying again will not help. */
export class NotFoundError extends Error {
  override name = 'NotFoundError';
}

/** The error at the end of a chain of causes. */
export function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause !== undefined ? rootCause(error.cause) : error;
}

/** What to tell the user about an error. */
export function messageOf(error: unknown): string {
  const cause = rootCause(error);
  return (cause instanceof Error && cause.message) || 'Something unexpected went wrong.';
}
