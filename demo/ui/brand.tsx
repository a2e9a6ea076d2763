import type { ReactElement } from 'react';
import logo from './logo.svg';

export function Brand(): ReactElement {
  return (
    <p className="brand">
      <img src={logo} alt="" width={34} height={34} />
      <span>
        <strong>Depot</strong> <small>a scopewell demo</small>
      </span>
    </p>
  );
}
