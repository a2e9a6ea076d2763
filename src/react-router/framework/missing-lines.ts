import { invalid, type ServiceError } from '../../core/internal.js';

const FLAG = 'React Router 7 also needs `future: { v8_middleware: true }` in its config.';

/** The lines that an app can forget, and where each belongs. */
const LINES = {
  requestScope: '`export const middleware = [requestScope(() => createRootScope(…))]` to the root route',
  rootMiddleware:
    "`export const clientMiddleware = [rootScope.clientMiddleware]` to the root route, ahead of any scope's",
  layout: '`export const Layout = rootScope.wrap(Document)` to the root route',
  middleware: '`export const middleware = [scope.middleware]` to its route module',
  clientMiddleware: '`export const clientMiddleware = [scope.clientMiddleware]` to its route module',
} as const;

export function missingLine(problem: string, line: keyof typeof LINES): ServiceError {
  return invalid(`${problem} Add ${LINES[line]}.${line === 'requestScope' ? ` ${FLAG}` : ''}`);
}
