// A new instance of a plugin still shares its package's variables, `globalThis` and `process.env` with the build's. So
// the check makes its instances in a child process. A thread would not do: it cannot call `process.chdir`, it shares
// the state of native addons, and some addons do not load in one.
//
//   retry     sends the job, answers where the build's imports lead, and ends the child
//   launch    starts it
//   child     loads the config file again, and runs the wiring with its plugins
//   messages  what the two say to each other
import type { ChildProcess } from 'node:child_process';
import { isPlainObject } from '../../core/internal.js';
import type { Failure } from '../check.js';
import { copyOfModules, type ServedBundle } from '../serve-bundle.js';
import { messageOf, type Subject } from '../wiring-runner.js';
import { portable } from './inline-config.js';
import { killTree } from './kill-tree.js';
import { launch } from './launch.js';
import type { Job, Report, ToBuild, ToChild } from './messages.js';

const TIME_LIMIT_S = 120;
/** How much of a dead child's last output to show. */
const LAST_WORDS = 2000;

function converse(child: ChildProcess, job: Job, bundle: ServedBundle): Promise<Report> {
  return new Promise((settle, fail) => {
    let printed = '';
    // A message is lost only if the child has died, and its exit says more.
    const send = (message: ToChild): void => void child.send(message, () => {});
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (printed = (printed + text).slice(-LAST_WORDS)));
    child.on('error', fail);
    // Whatever it spawned may hold its output open, and so put off 'close'.
    child.on('exit', () => child.pid && killTree(child.pid));
    child.on('close', (code, signal) => {
      fail(new Error(`Their process ended with ${signal ?? `code ${code}`}.\n${printed}`.trim()));
    });
    child.on('message', (message: ToBuild) => {
      // A plugin may send messages of its own.
      if (!isPlainObject(message)) return;
      if ('report' in message) settle(message.report);
      else if ('question' in message) {
        const { question, specifier, importer } = message;
        bundle.resolve(specifier, importer).then((id) => send({ question, id }), fail);
      }
    });
    send({ job });
  });
}

/** Runs the wiring with new instances of the config file's plugins. It always ends, and reports what stopped it. */
export async function retryInIsolation(
  subject: Subject,
  bundle: ServedBundle,
  { configFile, inlineConfig, names }: Pick<Job, 'configFile' | 'inlineConfig' | 'names'>,
  before: Failure,
): Promise<Report> {
  let child: ChildProcess | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    const job: Job = {
      subject,
      before,
      configFile,
      inlineConfig: portable(inlineConfig),
      names,
      argv: process.argv,
      modules: copyOfModules(bundle),
    };
    child = launch();
    const timeUp = new Promise<never>((_, fail) => {
      timer = setTimeout(() => fail(new Error(`They gave no result in ${TIME_LIMIT_S} seconds.`)), TIME_LIMIT_S * 1000);
    });
    return await Promise.race([converse(child, job, bundle), timeUp]);
  } catch (error) {
    return { failure: before, obstacle: messageOf(error), files: [] };
  } finally {
    clearTimeout(timer);
    if (child?.pid && child.exitCode === null && !child.signalCode) killTree(child.pid);
    child?.stderr?.destroy();
  }
}
