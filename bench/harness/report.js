import { readFile, writeFile } from 'node:fs/promises';
import { arch, availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from './build.js';
import { formatBytes, formatNumber, formatTime, markdownTable, threeDigits } from './format.js';
import { installedVersion, peers } from './peers.js';

const PAGE = join(projectRoot, 'docs/performance.md');
const RESULTS = /(?<=<!-- results:start -->\n)[^]*(?=<!-- results:end -->)/;

const formats = {
  time: formatTime,
  heap: formatBytes,
  size: formatBytes,
  renders: (count) => `${count} ${count === 1 ? 'render' : 'renders'}`,
};

function judge({ median, limit, ratio: target }, ratio, format) {
  const verdict = (holds) => (holds ? 'met' : '**missed**');
  if (limit) return [`at most ${format(limit)}`, verdict(median <= limit)];
  return target && ratio ? [target.text, verdict(target.holds(ratio))] : ['', ''];
}

function rowsOf({ title, measure, figures }) {
  const format = formats[measure];
  const subject = figures.find(({ isSubject }) => isSubject);
  return figures.map((figure, index) => {
    const ratio = subject && figure !== subject ? subject.median / figure.median : undefined;
    const spread = measure === 'time' ? ` ±${formatNumber(figure.spread * 100)}%` : '';
    return [
      index ? '' : title,
      figure.label,
      format(figure.median) + spread,
      ratio ? threeDigits(ratio) : '',
      ...judge(figure, ratio, format),
    ];
  });
}

function describeSetting(chromium, rounds) {
  const own = ['react', 'inversify', 'vite'].map((name) => `${name} ${installedVersion(projectRoot, name)}`);
  const others = Object.entries(peers)
    .filter(([name]) => name !== 'inversify' && name !== 'reflect-metadata')
    .map(
      ([name, version]) => `${name} ${version}${name === 'inversify-react' ? ` on inversify ${peers.inversify}` : ''}`,
    );
  const memory = formatNumber(totalmem() / 2 ** 30);
  return [
    `- Rounds: ${rounds}. The machine's load average at the end: ${formatNumber(loadavg()[0], 1)}.`,
    `- Versions: Chromium ${chromium}, ${own.join(', ')}.`,
    `- Peers: ${others.join(', ')}.`,
    `- Hardware: ${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory} GiB, ${type()} ${arch()}.`,
  ].join('\n');
}

/** The table of results, and what they were measured on, in Markdown. */
export function report(results, chromium, rounds) {
  const table = markdownTable(['Work', 'Contender', 'Median', 'Ratio', 'Target', 'Result'], results.flatMap(rowsOf));
  return `${table}\n\n${describeSetting(chromium, rounds)}`;
}

/** Replaces the results in docs/performance.md. */
export async function writeToDocs(text) {
  const page = await readFile(PAGE, 'utf8');
  if (!RESULTS.test(page)) throw new Error(`${PAGE} needs the lines <!-- results:start --> and <!-- results:end -->.`);
  await writeFile(
    PAGE,
    page.replace(RESULTS, () => `\n${text}\n\n`),
  );
}
