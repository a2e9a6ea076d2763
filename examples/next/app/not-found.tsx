import type { ReactNode } from 'react';

export default function NotFound(): ReactNode {
  return (
    <main>
      <h1>No such page</h1>
    </main>
  );
}
