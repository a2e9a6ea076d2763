/** Says what the services do, in the browser's console or the server's. */
export function log(event: string): void {
  console.info(`[desk] ${event}`);
}
