import { ViewModel } from 'scopewell/core';
import { messageOf } from './errors.ts';

export interface SaveState {
  readonly saving: boolean;
  /** Why the last save failed. */
  readonly failure: string | undefined;
}

/** A view model that writes. A failed save changes nothing but `failure`, so what the user entered is still there. */
export class SavingViewModel<S extends object> extends ViewModel<S & SaveState> {
  constructor(initial: S) {
    super({ ...initial, saving: false, failure: undefined });
  }

  /** Runs one save at a time, and tells whether it went through. */
  protected async save(write: () => Promise<unknown>): Promise<boolean> {
    if (this.state.saving) return false;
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
