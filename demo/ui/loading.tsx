import type { ReactElement } from 'react';

export function Loading({ label = 'Loading' }: { label?: string }): ReactElement {
  return (
    <output className="loading">
      <span className="visually-hidden">{label}</span>
      <span className="skeleton" />
      <span className="skeleton" />
      <span className="skeleton" />
    </output>
  );
}
