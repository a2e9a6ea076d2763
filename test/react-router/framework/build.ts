import { createElement } from 'react';
import { renderToReadableStream } from 'react-dom/server.browser';
import { createRequestHandler, ServerRouter } from 'react-router';

/*
 * What `react-router build` makes of an app, with no bundler. A route is its module's exports, beside `id`, `path`,
 * `index` and `children`. The example's spec covers real builds.
 */

function flatten({ id, path, index, children = [], ...module }, parentId?) {
  return [{ id, parentId, path, index, module }, ...children.flatMap((child) => flatten(child, id))];
}

const byId = (routes, valueOf) => Object.fromEntries(routes.map((route) => [route.id, valueOf(route)]));

function manifestEntry({ module, ...route }) {
  const has = ['Loader', 'Action', 'ClientLoader', 'ClientAction', 'ClientMiddleware', 'ErrorBoundary'].map((name) => [
    `has${name}`,
    !!(module[name[0].toLowerCase() + name.slice(1)] ?? module[name]),
  ]);
  return { ...route, ...Object.fromEntries(has), module: `/${route.id}.js` };
}

async function renderDocument(request, status, headers, context) {
  const page = createElement(ServerRouter, { context, url: request.url });
  return new Response(await renderToReadableStream(page, { onError() {} }), { status, headers });
}

export function buildApp(root) {
  const routes = flatten({ id: 'root', path: '', ...root });
  const entry = { module: '/entry.js', imports: [] };
  const manifest = { routes: byId(routes, manifestEntry), entry, url: '/manifest.js', version: '1' };
  /** What the server would log. */
  const errors = [];
  const build = {
    routes: byId(routes, (route) => route),
    assets: manifest,
    entry: { module: { default: renderDocument, handleError: (error) => errors.push(error) } },
    future: { v8_middleware: true },
    routeDiscovery: { mode: 'initial' },
    prerender: [],
    basename: '/',
    ssr: true,
  };
  return {
    manifest,
    errors,
    modules: byId(routes, ({ module }) => module),
    respond: createRequestHandler(build, 'production'),
  };
}
