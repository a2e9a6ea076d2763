import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Providers } from '../client/providers';
import { newResponseId } from '../server/response-id';
import './styles.css';

export const metadata: Metadata = { title: 'Order desk' };

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body>
        <header>
          <strong>Order desk</strong>
          <Link href="/orders">Orders</Link>
          <Link href="/help/tour">Help</Link>
        </header>
        <Providers responseId={newResponseId()}>{children}</Providers>
      </body>
    </html>
  );
}
