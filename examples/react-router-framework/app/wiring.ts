import type { Problem } from 'scopewell/lean';
import { verifyRouteModules } from 'scopewell/react-router';
import routes from './routes';
import { app } from './services/modules';

export default (): Promise<Problem[]> =>
  verifyRouteModules({ modules: [app] }, routes, import.meta.glob(['./root.ts', './routes/*.ts']));
