import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { createRootScope, provide } from 'scopewell/core';
import { beforeEach, onTestFinished } from 'vitest';
import { appModule, workspaceModule } from '../../demo/app/modules.ts';
import { OrderViewModel } from '../../demo/features/order/order-view-model.ts';
import { orderModule } from '../../demo/features/order/order.module.ts';
import { OrderId } from '../../demo/features/orders/order-id.ts';
import { SessionRole } from '../../demo/features/session/session-role.ts';
import { PreferenceStore } from '../../demo/features/settings/preferences.module.ts';
import { Preferences } from '../../demo/features/settings/preferences.ts';

beforeEach(() => {
  globalThis.indexedDB = new IDBFactory();
});

export function memoryStorage(text = null) {
  return { getItem: () => text, setItem: (_, value) => void (text = value) };
}

/** The scopes that the router opens for a session, without the router. */
export function openWorkspace(role = 'admin') {
  const root = createRootScope({ modules: [appModule], values: [provide(PreferenceStore, memoryStorage())] });
  onTestFinished(() => root.dispose());
  return root.createScope({ modules: [workspaceModule], values: [provide(SessionRole, role)] });
}

export async function openOrder(id, workspace = openWorkspace()) {
  const scope = workspace.createScope({ modules: [orderModule], values: [provide(OrderId, id)] });
  return { workspace, scope, order: await scope.getAsync(OrderViewModel) };
}

export function setOutage(scope, outage) {
  scope.get(Preferences).change({ outage });
}
