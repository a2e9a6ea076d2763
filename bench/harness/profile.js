import { SourceMap } from 'node:module';
import { formatNumber, formatTime, markdownTable } from './format.js';
import { warmUp } from './measure.js';

const SAMPLING_MICROSECONDS = 200;
const SHOWN_FUNCTIONS = 30;
const SHOWN_MODULES = 12;

/** Gives a function that names a frame of the bundle, and its module. */
function frameDescriber({ code, map }) {
  const lines = code.split('\n');
  const sources = new SourceMap(JSON.parse(map.toString()));
  return ({ functionName, url, lineNumber, columnNumber }) => {
    if (!url) return { name: functionName || '(anonymous)', module: '(browser)' };
    const { originalSource = '' } = sources.findEntry(lineNumber, columnNumber);
    return {
      name: functionName || `(anonymous) ${lines[lineNumber]?.trim().slice(0, 50)}`,
      module: originalSource.replace(/.*(node_modules|scopewell-bench-\w+)\/|^(\.\.\/)+/, ''),
    };
  };
}

/** The milliseconds spent in each function itself, idle time left out. */
function selfTimes({ nodes, samples, timeDeltas }, chunk) {
  const describe = frameDescriber(chunk);
  const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
  const entries = new Map();
  samples.forEach((id, index) => {
    const frame = frames.get(id);
    if (frame.functionName === '(idle)') return;
    const key = `${frame.functionName} ${frame.url}:${frame.lineNumber}:${frame.columnNumber}`;
    if (!entries.has(key)) entries.set(key, { ...describe(frame), time: 0 });
    entries.get(key).time += timeDeltas[index] / 1000;
  });
  return [...entries.values()];
}

/** Profiles one entrant, and gives tables of its hottest functions and modules. */
export async function profile(browser, work, entrant, chunk, rounds) {
  const page = await browser.open(work, entrant);
  const times = await warmUp(page);
  await page.devtools.send('Profiler.enable');
  await page.devtools.send('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
  await page.devtools.send('Profiler.start');
  for (let round = 0; round < rounds; round++) await page.call('run', times);
  const functions = selfTimes((await page.devtools.send('Profiler.stop')).profile, chunk);
  await page.close();

  const modules = new Map();
  for (const { module, time } of functions) modules.set(module, (modules.get(module) ?? 0) + time);
  const total = functions.reduce((sum, { time }) => sum + time, 0);
  const table = (head, rows, shown) =>
    markdownTable(
      ['Self', 'Each time', ...head],
      rows
        .sort(([a], [b]) => b - a)
        .slice(0, shown)
        .map(([time, ...cells]) => [
          `${formatNumber((100 * time) / total, 1)}%`,
          formatTime(time / times / rounds),
          ...cells,
        ]),
    );
  return [
    table(
      ['Function', 'Module'],
      functions.map(({ time, name, module }) => [time, name, module]),
      SHOWN_FUNCTIONS,
    ),
    table(
      ['Module'],
      [...modules].map(([module, time]) => [time, module]),
      SHOWN_MODULES,
    ),
  ].join('\n\n');
}
