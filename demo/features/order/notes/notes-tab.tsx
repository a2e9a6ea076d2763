import type { ReactElement } from 'react';
import { useService, useView } from 'scopewell';
import { Card } from '../../../ui/card.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { Field, ValidatedForm } from '../../../ui/field.tsx';
import { useFormats } from '../../locale/use-formats.ts';
import { SaveFailure } from '../../outage/save-failure.tsx';
import { OrderViewModel } from '../order-view-model.ts';
import { NoteComposer } from './note-composer.ts';

export function NotesTab(): ReactElement {
  const { notes } = useView(useService(OrderViewModel)).state.order;
  const composer = useService(NoteComposer);
  const { saving, failure } = useView(composer).state;
  const formats = useFormats();
  return (
    <Card title="Notes">
      <div className="card-body composer">
        <ValidatedForm form={composer}>
          <Field form={composer} name="text" label="New note" multiline />
          <SaveFailure message={failure} />
          <div className="actions">
            <button className="button" aria-disabled={saving}>
              Add note
            </button>
          </div>
        </ValidatedForm>
      </div>
      {notes.length === 0 ? (
        <EmptyState icon="pencil" title="No notes">
          Write down what the next person needs to know.
        </EmptyState>
      ) : (
        <ol className="rows">
          {notes.map(({ id, text, writtenAt }) => (
            <li key={id}>
              <div>
                <p className="user-text">{text}</p>
                <small>{formats.time(writtenAt)}</small>
              </div>
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
