import { FormViewModel } from '../../../common/form-view-model.ts';
import { requiredText } from '../../../common/parsers.ts';
import { uniqueId } from '../../../common/unique-id.ts';
import type { OrderViewModel } from '../order-view-model.ts';

/** The note that is being written. It belongs to the order's scope, so a draft outlasts a change of tab. */
export class NoteComposer extends FormViewModel<{ text: string }> {
  readonly #order: OrderViewModel;

  constructor(order: OrderViewModel) {
    super({ text: requiredText('a note', 500) }, { text: '' });
    this.#order = order;
  }

  protected async write({ text }: { text: string }): Promise<void> {
    const submitted = this.state.texts.text;
    const note = { id: uniqueId(), text, writtenAt: Date.now() };
    await this.#order.update('added a note', ({ notes }) => ({ notes: [note, ...notes] }));
    // What was typed while the save ran is not in the note.
    if (this.state.texts.text === submitted) this.type('text', '');
  }
}
