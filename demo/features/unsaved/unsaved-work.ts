/** Says what a move to `pathname` would lose, if anything. Without a pathname, the whole workspace is ending. */
export type Loss = (pathname?: string) => string | undefined;

/** All that the user has entered and not saved. A router has room for one blocker, so that one asks here. */
export class UnsavedWork {
  readonly #losses = new Set<Loss>();

  /** Counts `loss` in, until the returned function is called. */
  add(loss: Loss): () => void {
    this.#losses.add(loss);
    return () => void this.#losses.delete(loss);
  }

  /** A sentence for each thing that would be lost. */
  lostAt(pathname?: string): string[] {
    return [...this.#losses].flatMap((loss) => loss(pathname) ?? []);
  }
}
