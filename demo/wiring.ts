import type { Problem } from 'scopewell/core';
import { verifyRoutes } from 'scopewell/react-router';
import { appModule } from './app/modules.ts';
import { routes } from './app/routes.tsx';

/** Checks the wiring of every route, the lazy one too. It builds no service and needs no browser. */
export default function verifyWiring(): Promise<Problem[]> {
  return verifyRoutes({ modules: [appModule] }, routes);
}
