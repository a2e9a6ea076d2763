/** A timer that does not keep Node from ending, as after a test run. */
export function inBackground(action: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = setTimeout(action, milliseconds);
  (timer as unknown as { unref?(): void }).unref?.();
  return timer;
}
