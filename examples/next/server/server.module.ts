import { cookies } from 'next/headers';
import { defineModule, token } from 'scopewell/core';
import { OrdersApi, User } from '../shared/orders';
import { Database } from './database';

/** Next's `after()`, for work that needs the request's services: they are kept until it has ended. */
export const After = token<(work: () => Promise<unknown>) => void>('After');
export const Outage = token<boolean>('Outage');

export const server = defineModule('server', ({ bind }) => {
  // A real app would look up a session here.
  bind(User).toAsync(async () => (await cookies()).get('user')?.value ?? 'guest');
  bind(Outage).toAsync(async () => (await cookies()).get('outage')?.value === 'true');
  bind(Database).toSelf([User, Outage]);
  bind(OrdersApi).toAlias(Database);
});
