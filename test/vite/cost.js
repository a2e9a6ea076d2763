// Measures what the plugin adds to the demo's build. The variants take turns, so that a busy moment hits them all.
import { execFileSync } from 'node:child_process';

const ROUNDS = Number(process.argv[2] ?? 9);
const runs = { none: [], wiring: [], hooks: [] };

for (let round = 0; round < ROUNDS; round++) {
  for (const [CHECK, results] of Object.entries(runs)) {
    const command = ['node_modules/vite/bin/vite.js', 'build', '--config', 'test/vite/cost.config.ts'];
    const start = performance.now();
    execFileSync(process.execPath, command, { env: { ...process.env, CHECK } });
    results.push((performance.now() - start) / 1000);
  }
}

for (const [check, results] of Object.entries(runs)) {
  console.log(`${check}: ${results.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(2)} s`);
}
