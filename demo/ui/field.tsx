import { useId, type ChangeEvent, type ReactElement, type ReactNode } from 'react';
import { useView } from 'scopewell';
import type { FormViewModel } from '../common/form-view-model.ts';

interface FormProps<Values extends object> {
  form: FormViewModel<Values>;
  onSaved?: () => void;
  children: ReactNode;
}

/** Submits a form's view model, and moves the focus to the first field that it refuses. */
export function ValidatedForm<Values extends object>({ form, onSaved, children }: FormProps<Values>): ReactElement {
  const submit = async (element: HTMLFormElement): Promise<void> => {
    const { texts } = form.state;
    // What was typed during the save is not in it, so the form has to stay.
    if ((await form.submit()) && form.state.texts === texts) return onSaved?.();
    const [refused] = Object.keys(form.state.errors);
    if (refused) element.querySelector<HTMLElement>(`[name="${refused}"]`)?.focus();
  };
  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        void submit(event.currentTarget);
      }}
    >
      {children}
    </form>
  );
}

interface FieldProps<Values extends object> {
  form: FormViewModel<Values>;
  name: keyof Values & string;
  label: string;
  inputMode?: 'numeric' | 'decimal';
  multiline?: boolean;
}

export function Field<Values extends object>({
  form,
  name,
  label,
  inputMode,
  multiline,
}: FieldProps<Values>): ReactElement {
  const id = useId();
  const { texts, errors } = useView(form).state;
  const error = errors[name];
  const Control = multiline ? 'textarea' : 'input';
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Control
        id={id}
        name={name}
        value={texts[name]}
        inputMode={inputMode}
        autoComplete="off"
        aria-invalid={!!error}
        aria-describedby={error && `${id}-error`}
        onChange={({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => form.type(name, target.value)}
      />
      {error && (
        <p id={`${id}-error`} className="field-error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
