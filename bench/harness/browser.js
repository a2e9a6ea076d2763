import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../test/browser/support/chromium.js';

// Cross-origin isolation makes performance.now() tick every 5 µs instead of every 100.
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** Serves a page at `/<contender>`, and its bundle at `/<contender>.js`. */
async function serve(bundles) {
  const server = createServer(({ url }, response) => {
    const name = url.slice(1).replace(/\.js$/, '');
    const send = (type, body) =>
      response.writeHead(200, { ...ISOLATION, 'Content-Type': `${type}; charset=utf-8` }).end(body);
    if (!bundles.has(name)) response.writeHead(404).end();
    else if (url.endsWith('.js')) send('text/javascript', bundles.get(name).code);
    else send('text/html', `<!doctype html><script type="module" src="/${name}.js"></script>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** A context of its own gives the entrant its own process: no heap, garbage or compiled code is shared. */
async function openPage(browser, origin, work, { contender, size }) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));

  async function evaluate(action, argument) {
    const result = await page.evaluate(action, argument).catch((error) => void errors.push(error));
    if (errors.length) throw new Error(`${contender} failed in "${work}": ${errors[0].message}`);
    return result;
  }

  await page.goto(`${origin}/${contender}`);
  await evaluate((args) => globalThis.prepare(...args), [work, size]);
  return {
    devtools: await page.context().newCDPSession(page),
    call: (method, ...args) => evaluate(([name, values]) => globalThis.work[name](...values), [method, args]),
    close: () => page.close(),
  };
}

/** Runs `action` with a Chromium that can open the page of each contender in `bundles`. */
export async function withBrowser(bundles, action) {
  const server = await serve(bundles);
  let browser;
  try {
    browser = await chromium.launch(chromiumOptions());
    const origin = `http://127.0.0.1:${server.address().port}`;
    return await action({
      version: browser.version(),
      open: (work, entrant) => openPage(browser, origin, work, entrant),
    });
  } finally {
    await browser?.close();
    server.close();
  }
}
