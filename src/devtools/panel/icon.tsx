import type { ReactElement } from 'react';

const PATHS = {
  logo: 'M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13ZM8 6a3.4 3.4 0 1 0 0 6.8A3.4 3.4 0 0 0 8 6ZM8 10v.2',
  close: 'm4 4 8 8m0-8-8 8',
  chevron: 'm6.5 4.5 3.5 3.5-3.5 3.5',
};

export function Icon({ name }: { readonly name: keyof typeof PATHS }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  );
}
