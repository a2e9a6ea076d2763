import type { ReactElement } from 'react';
import { useService, useView } from 'scopewell';
import { Card } from '../../ui/card.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { OrderViewModel } from './order-view-model.ts';

/** What the order costs, and why. */
export function Receipt(): ReactElement {
  const { subtotal, discount, shipping, total } = useView(useService(OrderViewModel)).totals;
  const formats = useFormats();
  return (
    <Card title="Summary">
      <dl className="receipt">
        <Amount label="Subtotal" text={formats.money(subtotal)} />
        {discount.amount > 0 && <Amount label={discount.label} text={formats.money(-discount.amount)} />}
        <Amount label="Shipping" text={shipping === undefined ? 'No carrier' : formats.money(shipping)} />
        <Amount label={shipping === undefined ? 'Before shipping' : 'Total'} text={formats.money(total)} />
      </dl>
    </Card>
  );
}

function Amount({ label, text }: { label: string; text: string }): ReactElement {
  return (
    <div>
      <dt>{label}</dt>
      <dd className="numeric">{text}</dd>
    </div>
  );
}
