// Measures what the plugin adds to the demo's build. The variants take turns, so that a busy moment hits them all.
import { execFileSync } from 'node:child_process';

const ROUNDS = 9;
const runs = { none: [], wiring: [], hooks: [] };

for (let round = 0; round < ROUNDS; round++) {
  for (const [CHECK, results] of Object.entries(runs)) {
    const command = ['node_modules/vite/bin/vite.js', 'build', '--config', 'test/vite/cost.config.ts'];
    const output = execFileSync(process.execPath, command, { env: { ...process.env, CHECK }, encoding: 'utf8' });
    results.push(JSON.parse(output));
  }
}

const median = (results, key) => results.map((each) => each[key]).sort((a, b) => a - b)[ROUNDS >> 1];
for (const [check, results] of Object.entries(runs)) {
  const [elapsed, cpu] = ['elapsed', 'cpu'].map((key) => median(results, key).toFixed(2));
  console.log(`${check}: ${elapsed} s, ${cpu} s of CPU`);
}
