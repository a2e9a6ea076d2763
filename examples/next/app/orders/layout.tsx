import type { ReactNode } from 'react';
import { DeskScope } from '../../client/scopes';
import { requestScope } from '../../server/request-scope';
import { Outage } from '../../server/server.module';
import { User } from '../../shared/orders';
import { Sidebar } from './sidebar';

export default async function OrdersLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { user, outage } = await requestScope().getAsync({ user: User, outage: Outage });
  return (
    <DeskScope user={user}>
      <div className="desk">
        <main>{children}</main>
        <Sidebar outage={outage} />
      </div>
    </DeskScope>
  );
}
