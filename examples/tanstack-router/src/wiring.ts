import type { Problem } from 'scopewell/lean';
import { verifyRoutes } from 'scopewell/tanstack-router';
import { app } from './modules.js';
import { routeTree } from './routes.js';

// #region verify
export default (): Promise<Problem[]> => verifyRoutes({ modules: [app] }, routeTree);
// #endregion
