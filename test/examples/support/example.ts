import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { test } from '@playwright/test';
import { startNpm } from './npm.ts';
import { prepare, scriptName } from './prepare.ts';

const HOST = '127.0.0.1';
const PREPARE_TIMEOUT = 20 * 60_000;

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Asks for no page, so that a spec which counts requests starts from none. */
async function isListening(port) {
  const socket = connect(port, HOST);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/**
 * Serves the production build of `examples/<name>` for the tests of this file or `describe`, with the packed
 * tarball as its scopewell. It runs the example's scripts `build` and `serve`; `serve` listens on HOST and PORT.
 *
 * Options: `env` for both scripts, `dependencies` to add or replace, and `install`, a name for a copy that has them.
 * With a `variant` such as 'spa', the scripts are `build:spa` and `serve:spa`.
 * The result has `url` (with no slash at the end), `folder` and `output()`, all that the server has printed.
 *
 * Set EXAMPLES_FOLDER to a folder outside the checkout to keep installs and builds from one run to the next.
 */
export function serveExample(name, options = {}) {
  let server;
  const example = { url: '', folder: '', output: () => server.output() };

  test.beforeAll(async () => {
    test.setTimeout(PREPARE_TIMEOUT);
    example.folder = await prepare(name, options);
    const port = await freePort();
    server = startNpm(example.folder, ['run', scriptName('serve', options.variant)], {
      ...options.env,
      HOST,
      PORT: String(port),
    });
    while (!(await isListening(port))) {
      if (!server.isRunning()) throw new Error(`The server of examples/${name} has stopped:\n${server.output()}`);
      await setTimeout(100);
    }
    example.url = `http://${HOST}:${port}`;
  });
  test.afterAll(() => server?.stop());
  return example;
}
