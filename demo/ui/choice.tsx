import type { ReactElement } from 'react';

interface ChoiceProps<Key extends string> {
  label: string;
  options: Record<Key, string>;
  value: Key;
  onChange: (value: Key) => void;
}

/** A drop-down list of the texts in `options`, whose keys are its values. */
export function Choice<Key extends string>({ label, options, value, onChange }: ChoiceProps<Key>): ReactElement {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.target.value as Key)}>
      {Object.entries<string>(options).map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}
