import { FormViewModel, type Parsers } from '../../../common/form-view-model.ts';
import { cents, requiredText, wholeNumber } from '../../../common/parsers.ts';
import { uniqueId } from '../../../common/unique-id.ts';
import type { Formats } from '../../locale/formats.ts';
import type { LiveFormats } from '../../locale/live-formats.ts';
import type { Line } from '../../orders/order.ts';
import type { OrderViewModel } from '../order-view-model.ts';

type Values = Omit<Line, 'id'>;

function parsersFor(formats: Formats): Parsers<Values> {
  return {
    description: requiredText('a description', 80),
    quantity: wholeNumber(1, 999, formats),
    unitCents: cents(formats),
    unitGrams: wholeNumber(1, 50_000, formats),
  };
}

/** Edits one line, or a new one if it is given none. */
export class LineEditor extends FormViewModel<Values> {
  readonly isNew: boolean;
  readonly #id: string;
  readonly #order: OrderViewModel;

  constructor(line: Line | null, order: OrderViewModel, liveFormats: LiveFormats) {
    const formats = liveFormats.getSnapshot();
    super(parsersFor(formats), {
      description: line?.description ?? '',
      quantity: String(line?.quantity ?? 1),
      unitCents: line ? formats.amount(line.unitCents) : '',
      unitGrams: String(line?.unitGrams ?? ''),
    });
    this.isNew = !line;
    this.#id = line?.id ?? uniqueId();
    this.#order = order;
  }

  protected write(values: Values, edits: Partial<Values>): Promise<void> {
    const id = this.#id;
    return this.#order.edit(this.isNew ? 'added a line' : 'changed a line', ({ lines }) => ({
      lines: lines.some((line) => line.id === id)
        ? lines.map((line) => (line.id === id ? { ...line, ...edits } : line))
        : [...lines, { id, ...values }],
    }));
  }

  async remove(): Promise<boolean> {
    if (this.state.saving) return false;
    return this.save(() =>
      this.#order.edit('removed a line', ({ lines }) => ({ lines: lines.filter(({ id }) => id !== this.#id) })),
    );
  }
}
