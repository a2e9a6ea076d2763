import { useId, useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { focusHeading } from './focus.ts';

interface DialogProps {
  title: string;
  /** The user wants out, by Escape or a phone's back gesture. The dialog stays until it is no longer rendered. */
  onDismiss: () => void;
  children: ReactNode;
}

/** A modal dialog that is open for as long as it is rendered. The browser keeps the focus inside, and gives it back. */
export function Dialog({ title, onDismiss, children }: DialogProps): ReactElement {
  const id = useId();
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    const opener = document.activeElement;
    dialog?.showModal();
    return () => {
      dialog?.close();
      // The button that opened it may be gone, with the line that was removed.
      if (!opener?.isConnected) focusHeading();
    };
  }, []);
  return (
    <dialog
      ref={ref}
      aria-labelledby={id}
      onCancel={(event) => {
        event.preventDefault();
        if (event.cancelable) onDismiss();
      }}
      // A browser lets no page refuse Escape twice in a row, and closes the dialog.
      onClose={({ currentTarget: dialog }) => {
        // StrictMode closes it and opens it again, and the event comes after both.
        if (dialog.open || !dialog.isConnected) return;
        dialog.showModal();
        onDismiss();
      }}
    >
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

interface ConfirmProps {
  title: string;
  action: string;
  onConfirm: () => void;
  onCancel: () => void;
  children: ReactNode;
}

/** Asks before something is lost. The focus starts on Cancel. */
export function ConfirmDialog({ title, action, onConfirm, onCancel, children }: ConfirmProps): ReactElement {
  return (
    <Dialog title={title} onDismiss={onCancel}>
      <div className="form">
        <p className="muted user-text">{children}</p>
        <div className="actions">
          <button className="button" onClick={onCancel}>
            Cancel
          </button>
          <button className="button primary" onClick={onConfirm}>
            {action}
          </button>
        </div>
      </div>
    </Dialog>
  );
}
