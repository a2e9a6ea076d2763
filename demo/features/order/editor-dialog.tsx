import { useState, type ReactElement, type ReactNode } from 'react';
import { useStoreState, type Factory } from 'scopewell';
import type { FormViewModel } from '../../common/form-view-model.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { ValidatedForm } from '../../ui/field.tsx';
import { SaveFailure } from '../outage/save-failure.tsx';

interface OpenEditor<Args extends readonly unknown[], Editor> {
  readonly editor: Editor | undefined;
  readonly open: (...args: Args) => void;
  readonly close: () => void;
}

/** Holds the editor of a dialog: a fresh one from `create` each time it opens, released when it closes. */
export function useEditor<Args extends readonly unknown[], Editor>(
  create: Factory<Args, Editor>,
): OpenEditor<Args, Editor> {
  const [editor, setEditor] = useState<Editor>();
  return {
    editor,
    open: (...args) => setEditor(create(...args)),
    close() {
      if (editor) create.release(editor);
      setEditor(undefined);
    },
  };
}

interface Props<Values extends object> {
  title: string;
  editor: FormViewModel<Values>;
  onClose: () => void;
  extraAction?: ReactNode;
  children: ReactNode;
}

/** A form in a dialog. It closes when the form is saved, and stays as it is when that fails. */
export function EditorDialog<Values extends object>(props: Props<Values>): ReactElement {
  const { title, editor, onClose, extraAction, children } = props;
  const { saving, failure } = useStoreState(editor);
  return (
    <Dialog title={title} busy={saving} onClose={onClose}>
      <ValidatedForm form={editor} onSaved={onClose}>
        {children}
        <SaveFailure message={failure} />
        <div className="actions">
          {extraAction}
          <button type="button" className="button" disabled={saving} onClick={onClose}>
            Cancel
          </button>
          <button className="button primary" aria-disabled={saving}>
            Save
          </button>
        </div>
      </ValidatedForm>
    </Dialog>
  );
}
