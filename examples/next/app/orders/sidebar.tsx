'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import { useViewModel } from 'scopewell/lean';
import { RecentOrders } from '../../client/view-models';

function setOutage(isDown: boolean): void {
  document.cookie = `outage=${isDown}; path=/; samesite=lax`;
}

export function Sidebar({ outage }: { outage: boolean }): ReactNode {
  const [{ ids }, { user }] = useViewModel(RecentOrders);
  return (
    <aside>
      <h2>{`Seen by ${user}`}</h2>
      {ids.length === 0 && <p>Nothing yet.</p>}
      <ul>
        {ids.map((id) => (
          <li key={id}>
            <Link href={`/orders/${id}`} prefetch={false}>
              {id}
            </Link>
          </li>
        ))}
      </ul>
      <label>
        <input type="checkbox" defaultChecked={outage} onChange={({ target }) => setOutage(target.checked)} /> Take the
        database down
      </label>
    </aside>
  );
}
