import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { build, createServer, mergeConfig, preview } from 'vite';
import { sourceAliases } from '../../../vite.config.ts';

export const projectRoot = fileURLToPath(new URL('../../..', import.meta.url));
const anyLoopbackPort = { host: '127.0.0.1', port: 0 };

/** The Vite config for a small app in `root` that imports scopewell's source. */
export function fixtureConfig(root, extra = {}) {
  return mergeConfig({ root, configFile: false, plugins: [react()], resolve: { alias: sourceAliases } }, extra);
}

/** Serves a production build on a free port. */
export async function serveBuild(config) {
  const outDir = await mkdtemp(join(tmpdir(), 'scopewell-build-'));
  const settings = mergeConfig(config, {
    logLevel: 'warn',
    build: { outDir, emptyOutDir: true },
    preview: anyLoopbackPort,
  });
  // A dev server earlier in this process leaves NODE_ENV set, and Vite would then build React for development.
  process.env.NODE_ENV = 'production';
  await build(settings);
  const server = await preview(settings);
  return {
    url: server.resolvedUrls.local[0],
    async close() {
      await server.close();
      await rm(outDir, { recursive: true });
    },
  };
}

/** Starts a dev server on a free port. */
export async function serveDev(config) {
  const cacheDir = await mkdtemp(join(tmpdir(), 'scopewell-cache-'));
  process.env.NODE_ENV = 'development';
  const server = await createServer(mergeConfig(config, { logLevel: 'warn', cacheDir, server: anyLoopbackPort }));
  await server.listen();
  return {
    url: server.resolvedUrls.local[0],
    async close() {
      await server.close();
      await rm(cacheDir, { recursive: true, force: true });
    },
  };
}

/** Collects a page's warnings and errors. */
export function watchConsole(page) {
  const messages = [];
  page.on('console', (message) => {
    if (['warning', 'error'].includes(message.type())) messages.push(message.text());
  });
  page.on('pageerror', (error) => messages.push(String(error)));
  return messages;
}
