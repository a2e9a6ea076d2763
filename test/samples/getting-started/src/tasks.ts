import { ViewModel } from 'scopewell';

export interface TaskStore {
  list(project: string): string[];
  add(project: string, task: string): void;
}

export class MemoryTaskStore implements TaskStore {
  readonly #tasks = new Map<string, string[]>();

  list(project: string): string[] {
    return this.#tasks.get(project) ?? [];
  }

  add(project: string, task: string): void {
    this.#tasks.set(project, [...this.list(project), task]);
  }
}

export class BoardViewModel extends ViewModel<{ tasks: string[]; draft: string }> {
  readonly #store: TaskStore;
  readonly project: string;

  constructor(store: TaskStore, project: string) {
    super({ tasks: store.list(project), draft: '' });
    this.#store = store;
    this.project = project;
  }

  get canAdd(): boolean {
    return this.state.draft.trim() !== '';
  }

  edit(draft: string): void {
    this.setState({ draft });
  }

  add(): void {
    this.#store.add(this.project, this.state.draft);
    this.setState({ tasks: this.#store.list(this.project), draft: '' });
  }
}
