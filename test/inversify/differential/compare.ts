import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Deliberate } from './deliberate.js';
import { Story } from './story.js';
import { teardownsOf } from './teardown.js';
import { wiring } from './wiring.js';

// Builds random wiring twice, runs the same steps in plain inversify and in one of our modes, and compares the results,
// their identities, the order of handlers, what is left in the containers, what plugins saw, and the teardown.
// For a long run: CASES=50000 SEED=2 npx vitest run differential

const CASES = Number(process.env.CASES ?? 300);
const SEED = Number(process.env.SEED ?? 1);

/** Ends a case at a difference that is deliberate. */
class Excused extends Error {}

async function compare(mode, given, theirs, ours, count) {
  const deliberate = new Deliberate(theirs, mode, given.levels);
  let diverged;
  function check(subject, expected, actual, sideEffect?) {
    if (theirs.world.ranAway) throw new Excused('a loop through context.get');
    if (isDeepStrictEqual(expected, actual)) return count(subject);
    if (sideEffect) return (diverged ??= sideEffect);
    const excuse = deliberate.row ?? deliberate.stepOnly ?? diverged;
    if (excuse) throw new Excused(excuse);
    const errors = [theirs, ours].map(({ error }) => error?.message.split('\n')[0]);
    return expect(actual, `${subject} (inversify: ${errors[0]}; ours: ${errors[1]})`).toEqual(expected);
  }
  async function both(action) {
    deliberate.beforeStep();
    const expected = await action(theirs);
    deliberate.afterStep(expected);
    const actual = await action(ours);
    check(expected.outcome?.failure ? 'failures' : 'results', expected.outcome, actual.outcome);
    check('events', expected.events, actual.events, deliberate.sideEffect);
    check('states', theirs.state(), ours.state(), deliberate.sideEffect);
    expect(ours.undoneInUse()).toEqual([]);
    // A plugin on a nested provider's container does not see the plans of the joined container.
    if (mode.name === 'hooks') return;
    const unseen = theirs.unplanned();
    const missed = ours.unplanned().filter((name) => !unseen.includes(name));
    check('plugins', [], missed);
  }

  for (const step of given.steps.map(mode.adapt)) {
    const level = Math.max(given.levels.length - 1 - (step.up ?? 0), 0);
    await both((story) => story.take(step, level));
    if (typeof theirs.result === 'function') await both((story) => story.call());
  }
  check('teardowns', ...teardownsOf(await theirs.end(), await ours.end()));
}

/** A case without its defaults, to read. */
function show(given) {
  const isEmpty = (value) => value === null || value?.length === 0;
  return JSON.stringify(given, (_, value) => (isEmpty(value) ? undefined : value)).replaceAll('"', '');
}

export function runDifferential(mode, seed = SEED): void {
  test(`random wiring gives inversify's results: ${mode.name}`, { timeout: 30_000 + CASES * 200 }, async () => {
    // inversify lets a failure go unhandled whenever a sync request meets an async service that rejects.
    const ignore = () => {};
    process.on('unhandledRejection', ignore);
    onTestFinished(() => void process.off('unhandledRejection', ignore));

    const counts = {};
    const count = (subject) => void (counts[subject] = (counts[subject] ?? 0) + 1);
    const property = fc.asyncProperty(wiring, async (given) => {
      const [theirs, ours] = [new Story(given, mode.theirs, true), new Story(given, mode.ours, mode.name === 'hooks')];
      try {
        await compare(mode, given, theirs, ours, count);
        count('whole cases');
      } catch (error) {
        if (!(error instanceof Excused)) throw error;
        count(`excused: ${error.message}`);
      } finally {
        ours.side.release?.();
      }
    });
    const { failed, counterexample, errorInstance } = await fc.check(property, { numRuns: CASES, seed });
    if (failed) {
      errorInstance.message += `\n\nSeed ${seed}: ${show(counterexample[0])}`;
      throw errorInstance;
    }
    if (process.env.CASES) console.log(mode.name, counts);
    // The excuses must not swallow the test.
    expect(counts['whole cases']).toBeGreaterThan(CASES * 0.8);
    expect(counts['results']).toBeGreaterThan(counts['failures']);
  });
}
