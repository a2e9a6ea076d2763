import type { ReactElement } from 'react';
import { useViewModel } from 'scopewell/lean';
import { LineViewModel } from '../services/view-models';

export function LinePage(): ReactElement {
  const [{ line, packed }, vm] = useViewModel(LineViewModel);
  return (
    <section>
      <h3>{line?.item}</h3>
      <p>{`${packed} of ${line?.quantity} packed`}</p>
      <button disabled={packed === line?.quantity} onClick={() => vm.packOne()}>
        Pack one
      </button>
    </section>
  );
}
