import type { ReactElement } from 'react';
import { useFactory, useService, useView } from 'scopewell';
import { Card } from '../../../ui/card.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { Field } from '../../../ui/field.tsx';
import { Icon } from '../../../ui/icon.tsx';
import { useFormats } from '../../locale/use-formats.ts';
import { isEditable } from '../../orders/order.ts';
import { lineTotal } from '../../pricing/pricing.ts';
import { EditorDialog, useEditor } from '../editor-dialog.tsx';
import { OrderViewModel } from '../order-view-model.ts';
import { EditedLine } from '../order.module.ts';
import { LineEditor } from './line-editor.ts';

export function LinesTab(): ReactElement {
  const { order } = useView(useService(OrderViewModel)).state;
  const { editor, open, close } = useEditor(useFactory(LineEditor, [EditedLine]));
  const formats = useFormats();
  const editable = isEditable(order);
  const addButton = (
    <button className="button" onClick={() => open(null)}>
      <Icon name="plus" /> Add line
    </button>
  );
  return (
    <Card title="Lines" aside={editable ? addButton : <small>Fixed since it shipped</small>}>
      {order.lines.length === 0 ? (
        <EmptyState icon="box" title="No lines">
          An order needs a line before it can be packed.
        </EmptyState>
      ) : (
        <table aria-label="Lines">
          <thead>
            <tr>
              <th>Item</th>
              <th className="numeric">Qty</th>
              <th className="numeric wide-only">Price</th>
              <th className="numeric">Amount</th>
              {editable && (
                <th className="action">
                  <span className="visually-hidden">Edit</span>
                </th>
              )}
            </tr>
          </thead>
          <tbody>
            {order.lines.map((line) => (
              <tr key={line.id}>
                <th scope="row" className="user-text">
                  {line.description}
                </th>
                <td className="numeric">{line.quantity}</td>
                <td className="numeric wide-only muted">{formats.money(line.unitCents)}</td>
                <td className="numeric">{formats.money(lineTotal(line))}</td>
                {editable && (
                  <td className="action">
                    <button className="icon-button" aria-label={`Edit ${line.description}`} onClick={() => open(line)}>
                      <Icon name="pencil" />
                    </button>
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {editor && <LineDialog editor={editor} onClose={close} />}
    </Card>
  );
}

function LineDialog({ editor, onClose }: { editor: LineEditor; onClose: () => void }): ReactElement {
  const remove = async (): Promise<void> => {
    if (await editor.remove()) onClose();
  };
  const removeButton = (
    <button type="button" className="button danger" onClick={() => void remove()}>
      Remove
    </button>
  );
  return (
    <EditorDialog
      title={editor.isNew ? 'Add line' : 'Edit line'}
      editor={editor}
      onClose={onClose}
      extraAction={!editor.isNew && removeButton}
    >
      <Field form={editor} name="description" label="Description" />
      <div className="field-row">
        <Field form={editor} name="quantity" label="Quantity" inputMode="numeric" />
        <Field form={editor} name="unitCents" label="Price each, €" inputMode="decimal" />
        <Field form={editor} name="unitGrams" label="Grams each" inputMode="numeric" />
      </div>
    </EditorDialog>
  );
}
