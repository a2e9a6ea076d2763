import fc from 'fast-check';
import { act, startTransition, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { reactIsIdle } from '../../support/stage.js';
import { commands, flatten, mapTree, updateFor } from './commands.js';
import { createWorld, RENDER_BUDGET } from './world.js';

/** Sequences for each React version and mode. `MODEL_RUNS=2500` makes it 20,000 in all. */
const RUNS = Number(process.env.MODEL_RUNS ?? 60);
const SEED = Number(process.env.MODEL_SEED ?? 20261221);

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
    error: (message) => String(message).startsWith('The above error occurred') || complaints.push(message),
  });
});
afterEach(() => {
  window.removeEventListener('error', silence);
  vi.unstubAllGlobals();
  if (discarded) console.info(`${discarded} sequences were replaced, because React did not stop rendering.`);
  expect(discarded).toBeLessThanOrEqual(Math.ceil(RUNS / 15));
});

function checkPromises(world, element, before) {
  const now = new Map();
  const onScreen = new Set();
  for (const consumer of element.querySelectorAll('i')) {
    const { serial, value, path } = consumer.dataset;
    const service = world.instances[serial - 1];
    expect(service.disposals, 'a mounted component has a live service').toBe(0);
    expect(service.id, 'the service was built for the value that is rendered').toBe(Number(value));
    if (consumer.style.display === 'none') continue;
    expect(service.mounted, 'a service on screen is mounted').toBe(1);
    expect(onScreen.has(service), 'no two components share a service').toBe(false);
    if (before.get(consumer)?.path === path) expect(serial, 'the instance is kept').toBe(before.get(consumer).serial);
    onScreen.add(service);
    now.set(consumer, { serial, path });
  }
  const wrong = world.instances.filter(
    (service) =>
      service.disposals > 1 ||
      service.mounted > 1 - service.disposals ||
      (service.mounts > 0 && !world.committed.has(service)),
  );
  expect(wrong, 'disposed at most once, and mounted only after a commit').toEqual([]);
  expect(world.usedAfterDisposal, 'effects see live services').toEqual([]);
  return now;
}

async function play(sequence, { strict, acting }) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = acting;
  const run = (action) => (acting ? act(async () => void action()) : (action(), reactIsIdle()));
  const world = createWorld();
  const element = document.createElement('div');
  const root = createRoot(element, { onCaughtError() {}, onRecoverableError() {} });
  const settled = new Set();
  const inFlight = () => world.loads.filter((load) => !settled.has(load));
  const settle = (load, how) => load && (settled.add(load), how(load));
  const finishLoads = () => inFlight().forEach((load) => settle(load, ({ finish }) => finish()));
  const retry = () => element.querySelectorAll('button').forEach((button) => button.click());
  let tree = [];
  let shown = new Map();

  async function step(action) {
    world.renders = 0;
    await run(action);
    if (acting && world.reactIsSpinning) {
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
    for (let round = 0; inFlight().length || element.querySelector('button'); round++) {
      expect(round, 'loading comes to an end').toBeLessThan(4 * flatten(tree).length + 4);
      await step(finishLoads);
      await step(retry);
    }
    expect(shown.size, 'every node is shown').toBe(flatten(tree).length);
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
        const update = updateFor(command, key, tree);
        tree = update(tree);
        return command.transition ? startTransition(() => world.setTree(update)) : world.setTree(update);
      });
    }

    // Without act(), React 19 keeps each fallback up for 300 ms, which is too slow to wait for here.
    if (acting) await clearObstacles();
  } finally {
    await run(() => root.unmount());
    await run(finishLoads);
  }
  expect(
    world.instances.filter(({ disposals, mounted }) => disposals !== 1 || mounted),
    'all is disposed',
  ).toEqual([]);
  expect(complaints).toEqual([]);
}

const modes = [false, true].flatMap((strict) => [true, false].map((acting) => ({ strict, acting })));

test.each(modes)(
  'random trees keep the lifecycle promises (StrictMode $strict, act $acting)',
  (mode) =>
    fc.assert(
      fc.asyncProperty(commands, (sequence) => play(sequence, mode)),
      { seed: SEED + modes.indexOf(mode), numRuns: RUNS },
    ),
  RUNS * 2000,
);
