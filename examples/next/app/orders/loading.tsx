import type { ReactNode } from 'react';

export default function Loading(): ReactNode {
  return <output>Loading…</output>;
}
