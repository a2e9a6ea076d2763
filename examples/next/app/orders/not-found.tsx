import type { ReactNode } from 'react';

export default function OrderNotFound(): ReactNode {
  return <h1>No such order</h1>;
}
