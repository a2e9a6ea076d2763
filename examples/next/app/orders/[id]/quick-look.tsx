'use client';

import { useState, type ReactNode } from 'react';
import { useService } from 'scopewell/lean';
import { OrderScope } from '../../../client/scopes';
import { Order } from '../../../shared/orders';

function Summary(): ReactNode {
  const { item, quantity } = useService(Order);
  return `${quantity} × ${item}`;
}

/** The page's scope again, but with no `order`, so the browser runs the same load that the server does. */
export function QuickLook(): ReactNode {
  const [id, setId] = useState('');
  return (
    <form className="line" action={(form) => setId(form.get('id') as string)}>
      <input name="id" aria-label="Another order" placeholder="Another order’s id" required />
      <button>Quick look</button>
      {id && (
        <output>
          <OrderScope key={id} id={id} fallback="Looking…">
            <Summary />
          </OrderScope>
        </output>
      )}
    </form>
  );
}
