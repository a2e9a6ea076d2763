import { renderToString } from 'react-dom/server';
import { createStaticHandler, createStaticRouter, StaticRouterProvider } from 'react-router';
import { ContainerProvider, createRootScope } from 'scopewell';
import { createStaticRoutes } from 'scopewell/react-router';
import { routes } from './routes.js';
import { app } from './services.js';

// #region server
export async function respond(request: Request): Promise<Response> {
  await using root = createRootScope({ modules: [app] });
  const handler = createStaticHandler(createStaticRoutes(root, routes));
  const context = await handler.query(request);
  if (context instanceof Response) return context;

  const html = renderToString(
    <ContainerProvider scope={root}>
      <StaticRouterProvider router={createStaticRouter(handler.dataRoutes, context)} context={context} />
    </ContainerProvider>,
  );
  return new Response(html, { status: context.statusCode, headers: { 'Content-Type': 'text/html' } });
}
// #endregion
