import fc from 'fast-check';
import * as React from 'react';
import { createRoot } from 'react-dom/client';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { actModes, isNoise, reactIsIdle, strictModes } from '../../support/stage.js';
import { takeOverClock } from '../../support/time.js';
import { commands, flatten, mapTree, FIRST_SEQUENCES, updateFor } from './commands.js';
import { createWorld, RENDER_BUDGET } from './world.js';

const { act, startTransition, StrictMode } = { ...React };

/** Sequences for each build of React and each mode. */
const RUNS = Number(process.env.MODEL_RUNS ?? 60);
const SEED = Number(process.env.MODEL_SEED ?? 20261221);

/**
 * A slow render moves React's clock on instead of burning it, and so does each change
 * to the page, which spares the 300 ms for which React 19 keeps a fallback up.
 */
const passTime = takeOverClock();
const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** React's remark on a consumer that has changed to a service with no promise. */
const STOPPED_USING = /did not call use\(\) when it finished/;
const silence = (event) => event.preventDefault();
let complaints;
let discarded;
beforeEach(() => {
  complaints = [];
  discarded = 0;
  window.addEventListener('error', silence);
  // A plain function: a spy would keep every rendered tree alive through its recorded arguments.
  vi.stubGlobal('console', {
    ...console,
    error: (message) => isNoise(message) || STOPPED_USING.test(message) || complaints.push(message),
    // The unstable values are meant.
    warn() {},
  });
});
afterEach(() => {
  window.removeEventListener('error', silence);
  vi.unstubAllGlobals();
  if (discarded) console.info(`${discarded} sequences were replaced, because React did not stop rendering.`);
  expect(discarded).toBeLessThanOrEqual(RUNS / 5 + 3);
});

/** A service leads to React's whole tree, which is too much to print. */
const serials = (services) => services.map(({ serial }) => serial);

function checkPromises(world, element, before) {
  const now = new Map();
  const onScreen = new Set();
  for (const consumer of element.querySelectorAll('i')) {
    const { serial, value, key, label } = consumer.dataset;
    const place = world.paths.get(key);
    const service = world.instances[serial - 1];
    expect(service.disposals, 'a mounted component has a live service').toBe(0);
    expect(service.id, 'the service was built for the value that is rendered').toBe(Number(value));
    if (consumer.style.display === 'none') continue;
    expect(service.mounted, 'a service on screen is mounted').toBe(service.onMount ? 1 : 0);
    expect(onScreen.has(service), 'no two components share a service').toBe(false);
    expect(label, 'a view is up to date').toBe(service.label);
    if (before.get(consumer)?.place === place) expect(serial, 'the instance is kept').toBe(before.get(consumer).serial);
    onScreen.add(service);
    now.set(consumer, { serial, place });
  }
  const wrong = world.instances.filter(
    (service) =>
      service.disposals > 1 ||
      service.mounted > 1 - service.disposals ||
      (service.mounts > 0 && !world.committed.has(service)),
  );
  expect(serials(wrong), 'disposed at most once, and mounted only after a commit').toEqual([]);
  expect(serials(world.shared), "no effect sees another scope's instance").toEqual([]);
  expect(world.misplaced, 'each node shows its own data').toEqual([]);
  expect(serials(world.usedAfterDisposal), 'effects see live services').toEqual([]);
  expect(world.crashes, 'only a failed load reaches a boundary').toEqual([]);
  return now;
}

/** Ten loads for a scope, whose siblings' retries render it too, and as many again for each scope around it, which may be opened as often. */
const loadsAllowed = (nodes, depth = 1) =>
  nodes.reduce((sum, { children }) => sum + 10 * depth + loadsAllowed(children, depth + 1), 0);

async function play(sequence, { strict, acting }) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = acting;
  const run = (action) => (acting ? act(async () => void action()) : (action(), reactIsIdle(nextTurn)));
  const world = createWorld(passTime);
  const element = document.createElement('div');
  new MutationObserver(() => passTime(300)).observe(element, { subtree: true, childList: true, attributes: true });
  const root = createRoot(element, { onCaughtError() {}, onRecoverableError() {} });
  const settled = new Set();
  const inFlight = () => world.loads.filter((load) => !settled.has(load));
  const settle = (load, how) => load && (settled.add(load), how(load));
  const finishLoads = () => inFlight().forEach((load) => settle(load, ({ finish }) => finish()));
  // Nobody can press a button behind a fallback. Each press may cost a load, so endless ones would look like a loop.
  const buttons = () => [...element.querySelectorAll('button')].filter((button) => !button.style.display);
  const retry = () => buttons().forEach((button) => button.click());
  let tree = [];
  let shown = new Map();

  async function step(action) {
    const loadsBefore = world.loads.length;
    world.renders = 0;
    passTime(300);
    await run(action);
    // React 19.3 can retry sibling boundaries in turn for ever. Meanwhile an unstable scope loads some fifty times, and no more.
    // It then commits first, which may end the spin.
    const loads = world.loads.length - loadsBefore;
    const spins = world.reactIsSpinning || world.renders >= RENDER_BUDGET || loads >= 50;
    if (spins && 'use' in React && loads < 60 * (flatten(tree).length + 1)) {
      discarded++;
      fc.pre(false);
    }
    expect(world.reactIsSpinning, 'React comes to rest').toBeFalsy();
    expect(world.renders, 'rendering comes to an end').toBeLessThan(RENDER_BUDGET);
    shown = checkPromises(world, element, shown);
  }

  /** With every obstacle gone, the whole tree has to appear, in a bounded number of loads. */
  async function clearObstacles() {
    await step(() =>
      world.setTree((current) => mapTree(current, (node) => ({ ...node, hidden: false, blocked: false }))),
    );
    const count = flatten(tree).length;
    const loadsBefore = world.loads.length;
    const deadline = Date.now() + 10_000;
    const hasWork = () => inFlight().length || buttons().length;
    for (let round = 0; hasWork() || shown.size < count;) {
      if (hasWork()) expect(round++, 'loading comes to an end').toBeLessThan(6 * count + 6);
      else expect(Date.now(), 'every node is shown').toBeLessThan(deadline + 500 * round);
      await step(finishLoads);
      await step(retry);
    }
    expect(shown.size, 'no other node is shown').toBe(count);
    expect(world.loads.length - loadsBefore, 'loads are bounded').toBeLessThanOrEqual(loadsAllowed(tree));
  }

  try {
    await step(() =>
      root.render(
        strict ? (
          <StrictMode>
            <world.App />
          </StrictMode>
        ) : (
          <world.App />
        ),
      ),
    );
    for (const [key, command] of sequence.entries()) {
      const load = inFlight()[command.index % inFlight().length];
      await step(() => {
        if (command.type === 'resolve') return settle(load, ({ finish }) => finish());
        if (command.type === 'reject') return settle(load, ({ fail }) => fail(new Error('offline')));
        if (command.type === 'retry') return retry();
        if (command.type === 'count') return [...world.committed.keys()].at(-1 - command.index)?.count();
        const update = updateFor(command, key, tree);
        tree = update(tree);
        return command.transition ? startTransition(() => world.setTree(update)) : world.setTree(update);
      });
    }

    await clearObstacles();
  } finally {
    await run(() => root.unmount());
    // After a runaway, settling thousands of loads would only delay the report.
    if (world.loads.length < 1000) await run(finishLoads);
  }
  expect(
    serials(world.instances.filter(({ disposals, mounted }) => disposals !== 1 || mounted)),
    'all is disposed',
  ).toEqual([]);
  expect(complaints).toEqual([]);
}

const modes = strictModes.flatMap((strict) => actModes.map((acting) => ({ strict, acting })));

test.each(modes)(
  'random trees keep the lifecycle promises (StrictMode $strict, act $acting)',
  (mode) =>
    fc.assert(
      fc.asyncProperty(commands, (sequence) => play(sequence, mode)),
      {
        seed: SEED + modes.indexOf(mode),
        numRuns: RUNS + FIRST_SEQUENCES.length,
        examples: FIRST_SEQUENCES.map((sequence) => [sequence]),
        endOnFailure: !process.env.MODEL_SHRINK,
      },
    ),
  RUNS * 2000,
);
