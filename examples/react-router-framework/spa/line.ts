// This route uses no server, but an SPA may have a HydrateFallback only on its root.
export { clientLoader, clientMiddleware, default, ErrorBoundary } from '../app/routes/line';
