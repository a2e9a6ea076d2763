import { useState, type ReactElement, type ReactNode } from 'react';
import { useView, type Factory } from 'scopewell';
import type { FormViewModel } from '../../common/form-view-model.ts';
import { ConfirmDialog, Dialog } from '../../ui/dialog.tsx';
import { ValidatedForm } from '../../ui/field.tsx';
import { SaveFailure } from '../outage/save-failure.tsx';
import { useUnsaved } from '../unsaved/use-unsaved.ts';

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

/** A form in a dialog. It closes when the form is saved, and only Cancel drops what was typed without asking. */
export function EditorDialog<Values extends object>(props: Props<Values>): ReactElement {
  const { title, editor, onClose, extraAction, children } = props;
  const { state, isChanged } = useView(editor);
  const { saving, failure } = state;
  const [asking, setAsking] = useState(false);
  const unsaved = `What you typed in “${title}” has not been saved.`;
  useUnsaved(isChanged && unsaved);
  const dismiss = (): void => {
    if (saving) return;
    if (isChanged) setAsking(true);
    else onClose();
  };
  return (
    <>
      {/* First, so that it closes first: until then the form's dialog cannot give the focus back. */}
      {asking && (
        <ConfirmDialog
          title="Discard your changes?"
          action="Discard"
          onConfirm={onClose}
          onCancel={() => setAsking(false)}
        >
          {unsaved}
        </ConfirmDialog>
      )}
      <Dialog title={title} onDismiss={dismiss}>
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
    </>
  );
}
