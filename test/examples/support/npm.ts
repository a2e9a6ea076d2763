import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** A user's shell, without what the test runner sets, and with no tool reporting to its maker. */
const shell = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|FORCE_COLOR)$/.test(name))),
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_update_notifier: 'false',
};

/** Starts npm in a process group of its own, so that stopping it also stops what its script has started. */
export function startNpm(cwd, args, env = {}) {
  const child = spawn('npm', args, { cwd, env: { ...shell, ...env }, detached: true, stdio: 'pipe' });
  let output = '';
  let running = true;
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));

  const kill = () => process.kill(-Number(child.pid), 'SIGKILL');
  process.once('exit', kill);
  const exited = once(child, 'close').finally(() => {
    running = false;
    process.off('exit', kill);
  });
  return {
    exitCode: exited.then(([code]) => code),
    isRunning: () => running,
    output: () => output,
    async stop() {
      if (running) kill();
      await exited;
    },
  };
}

/** Runs npm to its end and gives what it printed. If it fails, the error has that. */
export async function runNpm(cwd, args, env = {}) {
  const npm = startNpm(cwd, args, env);
  if ((await npm.exitCode) !== 0) throw new Error(`npm ${args.join(' ')} failed in ${cwd}:\n${npm.output()}`);
  return npm.output();
}
