/** An id for a new record. Unlike `crypto.randomUUID`, this also works on a page that is served over plain HTTP. */
export function uniqueId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('-');
}
