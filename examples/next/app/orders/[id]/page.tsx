import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { OrderScope } from '../../../client/scopes';
import { orderScope } from '../../../server/request-scope';
import { Order } from '../../../shared/orders';
import { OrderForm } from './order-form';
import { QuickLook } from './quick-look';

interface Props {
  params: Promise<{ id: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { item } = await orderScope((await params).id).getAsync(Order);
  return { title: item };
}

// #region page
export default async function OrderPage({ params }: Props): Promise<ReactNode> {
  const { id } = await params;
  const order = await orderScope(id).getAsync(Order);
  return (
    <OrderScope id={id} order={order}>
      <OrderForm renderedAt={new Date().toISOString()} />
      <QuickLook />
    </OrderScope>
  );
}
// #endregion
