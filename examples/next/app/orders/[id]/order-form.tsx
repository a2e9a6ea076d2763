'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useViewModel } from 'scopewell/lean';
import { OrderDraft } from '../../../client/view-models';

export function OrderForm({ renderedAt }: { renderedAt: string }): ReactNode {
  const router = useRouter();
  const [{ note }, draft] = useViewModel(OrderDraft);
  const { id, item, quantity, owner } = draft.order;
  return (
    <section>
      <h1>{`Order ${id}`}</h1>
      <p>{`${quantity} × ${item}, for ${owner}`}</p>
      <label>
        Draft note
        <textarea value={note} onChange={({ target }) => draft.write(target.value)} />
      </label>
      <p className="line">
        <button onClick={() => router.refresh()}>Refresh</button>
        <small>
          Rendered by the server at <time>{renderedAt}</time>
        </small>
      </p>
    </section>
  );
}
