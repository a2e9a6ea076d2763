/** A sample repeats its work for about this long, so that it includes its share of garbage collection. */
const SAMPLE_MS = 250;
const WARM_UP_MS = 500;
/** Heap and render counts hardly vary. */
const STEADY_ROUNDS = 3;

/** Warms a page up, and gives the number of repeats that fills one sample. */
export async function warmUp(page) {
  let times = 1;
  for (let spent = 0, batches = 0; spent < WARM_UP_MS || batches < 2; batches++) {
    const time = await page.call('run', times);
    spent += time;
    times = Math.ceil(times * Math.min(10, SAMPLE_MS / time));
  }
  return times;
}

async function heapInUse({ devtools }) {
  // The first collection can leave work for finalizers, whose garbage the second one takes.
  await devtools.send('HeapProfiler.collectGarbage');
  await devtools.send('HeapProfiler.collectGarbage');
  return (await devtools.send('Runtime.getHeapUsage')).usedSize;
}

/** Each kind of measure readies a page, and gives a function that takes one sample. */
const samplers = {
  async time(page) {
    const times = await warmUp(page);
    return async () => (await page.call('run', times)) / times;
  },

  async heap(page, { size }) {
    // Compiled code is on the heap too, so it has to be there before the first reading.
    await warmUp(page);
    return async () => {
      const before = await heapInUse(page);
      await page.call('mount');
      const mounted = await heapInUse(page);
      await page.call('unmount');
      return (mounted - before) / size;
    };
  },

  renders: (page) => () => page.call('countRenders'),
};

function quantile(sorted, share) {
  const at = (sorted.length - 1) * share;
  const [low, high] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return low + (high - low) * (at % 1);
}

/** Samples the entrants in turn, starting with the next one each round. Adds `median` and `spread` to each. */
export async function measure(browser, { work, measure: kind, entrants }, rounds) {
  const runners = [];
  for (const entrant of entrants) {
    const page = await browser.open(work, entrant);
    runners.push({ entrant, page, sample: await samplers[kind](page, entrant), samples: [] });
  }
  for (let round = 0; round < (kind === 'time' ? rounds : Math.min(rounds, STEADY_ROUNDS)); round++) {
    for (let turn = 0; turn < runners.length; turn++) {
      const { sample, samples } = runners[(round + turn) % runners.length];
      samples.push(await sample());
    }
  }
  for (const { page } of runners) await page.close();

  return runners.map(({ entrant, samples }) => {
    samples.sort((a, b) => a - b);
    const median = quantile(samples, 0.5);
    return { ...entrant, median, spread: (quantile(samples, 0.75) - quantile(samples, 0.25)) / 2 / median };
  });
}
