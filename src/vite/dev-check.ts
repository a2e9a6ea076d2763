import type {
  DevEnvironment,
  EnvironmentModuleNode,
  HotPayload,
  NormalizedHotChannel,
  NormalizedHotChannelClient,
} from 'vite';
import type { BrowserBuilds } from './browser-builds.js';
import { check, type Failure } from './check.js';
import type { ServedGraph } from './hooks/module-graph.js';
import { findDoubtfulRequests } from './hooks/requests.js';

/** Lets a burst of saves end, and lets Vite send its own update first. */
const SETTLE_MS = 50;

/** Keeps the overlay of every browser in step with the wiring. */
export class DevCheck {
  readonly #file: string;
  readonly #environment: DevEnvironment;
  readonly #browserBuilds: BrowserBuilds;
  /** The app's modules, if the hook check is on. */
  readonly #app: ServedGraph | undefined;
  // Told one by one: a broadcast that finds no browser is kept for the next, even once it is out of date.
  readonly #browsers = new Set<NormalizedHotChannelClient>();
  #failure: Failure | undefined;
  /** The check that is waiting or running. Until it ends, `#failure` may be out of date. */
  #pending: AbortController | undefined;
  #closed = false;

  constructor(
    file: string,
    environment: DevEnvironment,
    hot: NormalizedHotChannel,
    builds: BrowserBuilds,
    app?: ServedGraph,
  ) {
    this.#browserBuilds = builds;
    this.#file = file;
    this.#app = app;
    this.#environment = environment;
    hot.on('vite:client:connect', (_, browser) => {
      this.#browsers.add(browser);
      this.#showFailure([browser]);
      void app?.gainsEntry().then((gained) => gained && this.start());
    });
    hot.on('vite:client:disconnect', (_, browser) => this.#browsers.delete(browser));
    hot.on('vite:invalidate', () => this.#showAgain());
  }

  /** Checks soon, in place of any check that is under way. */
  start(): void {
    if (this.#closed) return;
    this.#pending?.abort();
    const { signal } = (this.#pending = new AbortController());
    const timer = setTimeout(() => void this.#run(signal), SETTLE_MS);
    signal.addEventListener('abort', () => clearTimeout(timer));
  }

  /** `modules` are those of the wiring's that the change affects. */
  fileChanged(file: string, modules: readonly EnvironmentModuleNode[]): void {
    for (const module of modules) this.#environment.moduleGraph.invalidateModule(module);
    // After a failed load, any file may be the one that was missing.
    if (this.#app?.isChangedBy(file) || modules.length || this.#failure?.loaded === false) this.start();
    else this.#showAgain();
  }

  close(): void {
    this.#closed = true;
    this.#pending?.abort();
  }

  async #run(signal: AbortSignal): Promise<void> {
    const before = this.#failure;
    // An import that could not be resolved stays that way in its compiled importer.
    if (before?.loaded === false) this.#environment.moduleGraph.invalidateAll();
    const failure = await this.#check(signal);
    if (signal.aborted) return;
    this.#pending = undefined;
    this.#failure = failure;

    const { logger } = this.#environment;
    if (failure) {
      const text = `${failure.message}\n${failure.stack}`.trim();
      if (failure.message !== before?.message) logger.error(text, { timestamp: true });
      this.#showFailure(this.#browsers);
    } else if (before) {
      logger.info('The wiring is sound again.', { timestamp: true });
      send(this.#browsers, { type: 'update', updates: [] });
    }
  }

  async #check(signal: AbortSignal): Promise<Failure | undefined> {
    this.#browserBuilds.turn(true);
    const requests = this.#app && (await findDoubtfulRequests(this.#app, this.#file));
    if (signal.aborted) return undefined;
    const options = { ssr: false, requests, signal };
    const failure = await check(this.#file, this.#environment, options);
    if (failure?.loaded !== false || !this.#browserBuilds.isUsed || signal.aborted) return failure;
    // A package's build for browsers may not run in Node.
    this.#browserBuilds.turn(false);
    return check(this.#file, this.#environment, options);
  }

  /** Every hot update closes the overlay, whatever file it is for. */
  #showAgain(): void {
    if (this.#failure) setTimeout(() => this.#showFailure(this.#browsers), SETTLE_MS);
  }

  #showFailure(browsers: Iterable<NormalizedHotChannelClient>): void {
    if (!this.#failure || this.#pending) return;
    const { message, stack, at } = this.#failure;
    const link = at ? { id: at.file, loc: { ...at, column: 1 } } : { id: this.#file };
    send(browsers, { type: 'error', err: { message, stack, plugin: 'scopewell', ...link } });
  }
}

function send(browsers: Iterable<NormalizedHotChannelClient>, payload: HotPayload): void {
  for (const browser of browsers) browser.send(payload);
}
