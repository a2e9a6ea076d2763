import { spawn, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Job, Message, Result } from './job.js';

/** The environment variable that is set in a check's process. */
export const IS_CHECKING = 'SCOPEWELL_CHECK';

const TIME_LIMIT_S = 120;
/** How much of a dead process's last output to show. */
const LAST_WORDS = 2000;
/** Whether a process can lead a group, which then ends with it. */
const HAS_GROUPS = process.platform !== 'win32';

/** A check that is under way. Neither promise rejects. */
export interface Check {
  /** When its plugins had run their `buildStart`. It reads the app's files after that time. */
  readonly started: Promise<number>;
  readonly result: Promise<Result>;
  stop(): void;
}

/** Ends a check's process with what its plugins have spawned, and gives no exit handler the chance to write a file. */
export function killTree(pid: number): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

const WITH_VALUE = /^(-r|-C|--require|--import|--conditions|--(experimental-)?loader)$/;
const ALONE = /^--((require|import|conditions|loader|max-old-space-size)=|(no-)?experimental-|preserve-symlinks)/;

/** Node's flags that a config file may need to load. Others, like `--eval` or `--inspect-brk`, must not be passed on. */
function loaderFlags(): string[] {
  return process.execArgv.flatMap((flag, at, all) => {
    if (WITH_VALUE.test(flag)) return all.slice(at, at + 2);
    return ALONE.test(flag) ? [flag] : [];
  });
}

function entry(): string[] {
  const here = fileURLToPath(import.meta.url);
  const main = join(dirname(here), 'child', `main${extname(here)}`);
  if (!main.endsWith('.ts')) return [main];
  // Run from its source, the plugin needs Vite to compile the child.
  const vite = pathToFileURL(createRequire(here).resolve('vite')).href;
  return ['--eval', `import(${JSON.stringify(vite)}).then((vite) => vite.runnerImport(${JSON.stringify(main)}))`];
}

/** A plugin may send messages of its own. */
function onMessage(child: ChildProcess, listen: (said: Message['scopewell'] | undefined) => void): void {
  child.on('message', (message: Message | null) => listen(message?.scopewell));
}

/** Runs child/main.ts. What its plugins print is not shown, since the build's own print the same. */
export function startCheck(job: Job): Check {
  const child = spawn(process.execPath, [...loaderFlags(), ...entry()], {
    env: { ...process.env, [IS_CHECKING]: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
    detached: HAS_GROUPS,
    windowsHide: true,
  });
  let timer: NodeJS.Timeout;
  let lastWords = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (lastWords = (lastWords + text).slice(-LAST_WORDS)));
  // Whatever it spawned may hold its output open, and so put off 'close'.
  child.on('exit', () => child.pid && killTree(child.pid));

  function stop(): void {
    clearTimeout(timer);
    if (child.pid && child.exitCode === null && !child.signalCode) killTree(child.pid);
    child.stderr?.destroy();
  }

  const result = new Promise<Result>((settle) => {
    const fail = (reason: string): void => {
      const message = `The check of ${job.wiringName} ${reason}.\n${lastWords}`.trim();
      settle({ failure: { message }, files: [job.wiringFile], printed: [] });
    };
    timer = setTimeout(() => fail(`gave no result in ${TIME_LIMIT_S} seconds`), TIME_LIMIT_S * 1000);
    child.on('error', (error) => fail(`could not start: ${error.message}`));
    child.on('close', (code, signal) => fail(`ended without a result, with ${signal ?? `exit code ${code}`}`));
    onMessage(child, (said) => typeof said === 'object' && settle(said));
  }).finally(stop);
  const started = new Promise<number>((settle) => onMessage(child, (at) => typeof at === 'number' && settle(at)));
  // The job is lost only if the process has died, and its exit says more.
  child.send(job, () => {});
  return { started: Promise.race([started, result.then(Date.now)]), result, stop };
}
