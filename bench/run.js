// Measures scopewell beside its peers in Chromium. docs/performance.md describes the method.
import { withBrowser } from './harness/browser.js';
import { bundleContender, withLibrary } from './harness/build.js';
import { readOptions, runCommand } from './harness/command.js';
import { measure } from './harness/measure.js';
import { installPeers } from './harness/peers.js';
import { profile } from './harness/profile.js';
import { report, writeToDocs } from './harness/report.js';
import { SIZE_TARGETS, weighAll } from './harness/weigh.js';
import { scenarios } from './scenarios.js';

const DEFAULT_ROUNDS = 21;

const contendersOf = (list) => [...new Set(list.flatMap(({ entrants }) => entrants.map(({ contender }) => contender)))];
const scenarioNames = scenarios.map(({ name }) => name);

const USAGE = `Usage: npm run bench -- [options]

  --only a,b         scenarios: ${scenarioNames.join(', ')}
  --contenders a,b   ${contendersOf(scenarios).join(', ')}
  --rounds N         samples for each figure (default ${DEFAULT_ROUNDS})
  --profile          print the hottest functions of an unminified build (of scopewell, without --contenders)
  --write            put the table of a whole run in docs/performance.md`;

function readNames(option, text, known) {
  const names = text?.split(',') ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`${option} does not know "${unknown}". Choose from: ${known.join(', ')}.`);
  return names;
}

function readPlan() {
  const options = readOptions(USAGE, {
    only: { type: 'string' },
    contenders: { type: 'string' },
    rounds: { type: 'string', default: String(DEFAULT_ROUNDS) },
    profile: { type: 'boolean' },
    write: { type: 'boolean' },
  });
  if (!/^[1-9]\d*$/.test(options.rounds))
    throw new Error(`--rounds takes a whole number above 0, not "${options.rounds}".`);
  const isWhole = !options.only && !options.contenders && !options.profile;
  if (options.write && !isWhole) throw new Error('--write needs a whole run. Drop --only, --contenders and --profile.');

  const names = readNames('--only', options.only, scenarioNames);
  const wanted = options.contenders ?? (options.profile ? 'scopewell' : undefined);
  const contenders = readNames('--contenders', wanted, contendersOf(scenarios));
  const chosen = scenarios
    .filter((scenario) => names.includes(scenario.name) && (!options.profile || scenario.measure === 'time'))
    .map((scenario) => ({
      ...scenario,
      entrants: scenario.entrants
        .map((entrant, index) => ({ ...entrant, isSubject: index === 0 }))
        .filter(({ contender }) => contenders.includes(contender)),
    }))
    .filter(({ entrants }) => entrants.length);
  if (!chosen.length) {
    throw new Error('Nothing to run: these contenders are not in these scenarios, or --profile has no timed one.');
  }
  return { ...options, rounds: Number(options.rounds), isWhole, chosen };
}

async function sizeResult(library) {
  const { lean, main, withInversify } = await weighAll(library);
  const figures = [
    { label: '`scopewell/lean`', median: lean.gzipped, limit: SIZE_TARGETS.lean },
    { label: '`scopewell`, own code', median: main.gzipped },
    { label: '`scopewell` and inversify', median: withInversify.gzipped },
  ];
  return { title: 'The essentials, minified and gzipped', measure: 'size', figures };
}

async function printProfiles(browser, bundles, { chosen, rounds }) {
  for (const { title, work, entrants } of chosen) {
    for (const entrant of entrants) {
      const tables = await profile(browser, work, entrant, bundles.get(entrant.contender), rounds);
      console.log(`## ${title}: ${entrant.label}\n\n${tables}\n`);
    }
  }
}

async function printResults(browser, library, { chosen, rounds, isWhole, write }) {
  const results = [];
  for (const scenario of chosen) {
    console.error(`Measuring ${scenario.name}`);
    results.push({ ...scenario, figures: await measure(browser, scenario, rounds) });
  }
  if (isWhole) results.push(await sizeResult(library));
  const text = report(results, browser.version, rounds);
  console.log(`\n${text}`);
  if (write) await writeToDocs(text);
}

await runCommand(async () => {
  const plan = readPlan();
  installPeers();
  await withLibrary(async (library) => {
    const bundles = new Map();
    for (const name of contendersOf(plan.chosen))
      bundles.set(name, await bundleContender(name, library, !plan.profile));
    await withBrowser(bundles, (browser) =>
      plan.profile ? printProfiles(browser, bundles, plan) : printResults(browser, library, plan),
    );
  });
});
