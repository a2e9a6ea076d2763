import { ViewModel } from 'scopewell/core';
import { messageOf } from './errors.ts';

export interface SaveState {
  readonly saving: boolean;
  /** Why the last save failed. */
  readonly failure: string | undefined;
}

/** A view model that writes. A failed save changes nothing but `failure`, so what the user entered is still there. */
export class SavingViewModel<S extends object> extends ViewModel<S & SaveState> {
  #running: Promise<boolean> | undefined;

  constructor(initial: S) {
    super({ ...initial, saving: false, failure: undefined });
  }

  /** Tells whether the save went through. One that is asked for during another waits its turn. */
  protected async save(write: () => Promise<unknown>): Promise<boolean> {
    while (this.#running) await this.#running;
    this.#running = this.#run(write).finally(() => (this.#running = undefined));
    return this.#running;
  }

  async #run(write: () => Promise<unknown>): Promise<boolean> {
    this.#report({ saving: true, failure: undefined });
    try {
      await write();
      this.#report({ saving: false, failure: undefined });
      return true;
    } catch (error) {
      this.#report({ saving: false, failure: messageOf(error) });
      return false;
    }
  }

  #report(progress: SaveState): void {
    this.setState((state) => ({ ...state, ...progress }));
  }
}
