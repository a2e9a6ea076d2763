import { stat } from 'node:fs/promises';
import { relative } from 'node:path';
import { normalizePath, type HotPayload, type NormalizedHotChannelClient, type ViteDevServer } from 'vite';
import { startCheck, type Check } from './check.js';
import { jobFor, type Failure } from './job.js';
import { isScript } from './module-ids.js';
import type { ScopewellOptions } from './plugin.js';

/** Lets a burst of saves end, and lets Vite send its own update first. */
const SETTLE_MS = 50;

/** Keeps the overlay of every browser in step with the wiring. */
export class DevCheck {
  readonly #server: ViteDevServer;
  readonly #options: ScopewellOptions;
  // Told one by one: a broadcast that finds no browser is kept for the next, even once it is out of date.
  readonly #browsers = new Set<NormalizedHotChannelClient>();
  #lastStarted = Promise.resolve(0);
  #files = new Set<string>();
  #failure: Failure | undefined;
  /** The check that is waiting or running. Until it ends, `#failure` and `#files` may be out of date. */
  #pending: { readonly timer: NodeJS.Timeout; check?: Check } | undefined;
  #isClosed = false;

  constructor(server: ViteDevServer, options: ScopewellOptions) {
    this.#server = server;
    this.#options = options;
    const { hot } = server.environments.client;
    hot.on('vite:client:connect', (_, browser) => {
      this.#browsers.add(browser);
      this.#showFailure([browser]);
    });
    hot.on('vite:client:disconnect', (_, browser) => this.#browsers.delete(browser));
    hot.on('vite:invalidate', () => this.#showAgain());
    server.watcher.on('all', (event, file) => void this.#fileChanged(normalizePath(file), event === 'change'));
  }

  /** Checks soon, in place of any check that is under way. */
  start(): void {
    this.#stop();
    if (!this.#isClosed) this.#pending = { timer: setTimeout(() => void this.#run(), SETTLE_MS) };
  }

  close(): void {
    this.#isClosed = true;
    this.#stop();
  }

  #stop(): void {
    clearTimeout(this.#pending?.timer);
    this.#pending?.check?.stop();
    this.#pending = undefined;
  }

  async #fileChanged(file: string, isEdit: boolean): Promise<void> {
    // A glob may match a new script, and a check that did not pass may not have got to this one.
    const mayMatter = isScript(file) && (!isEdit || this.#pending || this.#failure);
    // Tools keep their own scripts in hidden folders.
    const isHidden = /(^|[\\/])\.\w/.test(relative(this.#server.config.root, file));
    if (!this.#files.has(file) && (isHidden || !mayMatter)) return this.#showAgain();
    // A check's plugins may generate a file as they start. That check has read it, so it must not start the next.
    const { ctimeMs = Date.now() } = (await stat(file).catch(() => undefined)) ?? {};
    if (Math.floor(ctimeMs) <= (await this.#lastStarted)) return this.#showAgain();
    this.start();
  }

  async #run(): Promise<void> {
    const pending = this.#pending;
    const { environments, watcher, config } = this.#server;
    const job = await jobFor(environments.client, this.#options);
    if (!pending || pending !== this.#pending) return;
    pending.check = startCheck(job);
    this.#lastStarted = pending.check.started;
    const { failure, files, printed } = await pending.check.result;
    if (pending !== this.#pending) return;

    const before = this.#failure;
    this.#pending = undefined;
    this.#failure = failure;
    watcher.add(files.filter((file) => !this.#files.has(file) && !file.startsWith(`${config.root}/`)));
    this.#files = new Set(files);
    for (const text of printed) config.logger.warnOnce(text, { timestamp: true });
    if (failure) {
      const text = `${failure.message}\n${failure.stack ?? ''}`.trim();
      if (failure.message !== before?.message) config.logger.error(text, { timestamp: true });
      this.#showFailure(this.#browsers);
    } else if (before) {
      config.logger.info('The wiring is sound again.', { timestamp: true });
      send(this.#browsers, { type: 'update', updates: [] });
    }
  }

  /** Every hot update closes the overlay, whatever file it is for. */
  #showAgain(): void {
    if (this.#failure) setTimeout(() => this.#showFailure(this.#browsers), SETTLE_MS);
  }

  #showFailure(browsers: Iterable<NormalizedHotChannelClient>): void {
    if (!this.#failure || this.#pending) return;
    const { message, stack = '', at } = this.#failure;
    const link = at ? { id: at.file, loc: { ...at, column: 1 } } : { id: this.#options.verify };
    send(browsers, { type: 'error', err: { message, stack, plugin: 'scopewell', ...link } });
  }
}

function send(browsers: Iterable<NormalizedHotChannelClient>, payload: HotPayload): void {
  for (const browser of browsers) browser.send(payload);
}
