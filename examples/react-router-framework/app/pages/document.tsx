import type { ReactElement, ReactNode } from 'react';
import { Link, Links, Scripts, ScrollRestoration } from 'react-router';
import './style.css';

export function Document({ children }: { children: ReactNode }): ReactElement {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Packing desk</title>
        <link rel="icon" href="data:," />
        <Links />
      </head>
      <body>
        <nav>
          <Link to="/">Packing desk</Link>
          <span>Open the console to see services come and go.</span>
        </nav>
        <main>{children}</main>
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}

export function Loading(): ReactElement {
  return <p>Loading…</p>;
}
