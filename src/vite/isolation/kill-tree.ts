/** Whether a process can lead a group, which then ends with it. */
export const HAS_GROUPS = process.platform !== 'win32';

/** Ends the child with what its plugins have spawned, and gives no exit handler the chance to write a file. */
export function killTree(pid: number): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
