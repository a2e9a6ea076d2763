import type { InlineConfig } from 'vite';
import type { Failure } from '../check.js';
import type { ServedBundle } from '../serve-bundle.js';
import type { Retried, Subject } from '../wiring-runner.js';

/** All that the child process needs to make the project's plugins and run the wiring with them. */
export interface Job {
  readonly subject: Subject;
  /** How the wiring failed without plugins. */
  readonly before: Failure;
  readonly configFile: string;
  readonly inlineConfig: InlineConfig;
  /** The names of the plugins that the config file gave the build. */
  readonly names: readonly string[];
  /** A config file may read the command line. */
  readonly argv: string[];
  readonly modules: ServedBundle['modules'];
}

/** The child's result, with the files that it read. */
export interface Report extends Retried {
  readonly files: readonly string[];
}

/** What the build sends: the job, and then an answer to each question. */
export type ToChild = { readonly job: Job } | { readonly question: number; readonly id: string | undefined };

/** What the child sends: questions of where an import leads in the build, and then its report. */
export type ToBuild =
  | { readonly question: number; readonly specifier: string; readonly importer: string }
  | { readonly report: Report };
