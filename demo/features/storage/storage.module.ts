import { chooseBy, constant, defineModule, strategy, token } from 'scopewell/core';
import { OrderRepository } from '../orders/order-repository.ts';
import type { Role } from '../session/roles.ts';
import { SessionRole } from '../session/session-role.ts';
import { UnsavedWork } from '../unsaved/unsaved-work.ts';
import { openDatabase, type OrderDatabase } from './database.ts';
import { IndexedDbRepository } from './indexed-db-repository.ts';
import { MemoryRepository } from './memory-repository.ts';
import { migrations } from './migrations.ts';

const Database = token<OrderDatabase>('Database');
const RepositoryByRole = strategy<OrderRepository, Role>('RepositoryByRole');

export const storageModule = defineModule('storage', ({ bind }) => {
  bind(Database)
    .toAsync(openDatabase, [constant(migrations)])
    .onDispose((database) => database.close());

  // Only the winner is built, so a guest never opens the database.
  bind(RepositoryByRole).to(IndexedDbRepository, [Database]).when('admin');
  bind(RepositoryByRole).to(MemoryRepository, [UnsavedWork]).when('guest');
  bind(OrderRepository).toAlias(chooseBy(RepositoryByRole, SessionRole));
});
