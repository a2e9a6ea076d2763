import { parseArgs } from 'node:util';

/** Reads the command line. `--help` prints `usage` and exits. */
export function readOptions(usage, options) {
  const { values } = parseArgs({ options: { ...options, help: { type: 'boolean' } } });
  if (!values.help) return values;
  console.log(usage);
  process.exit(0);
}

/** Runs a command, and turns a failure into its message and exit code 1. */
export async function runCommand(command) {
  try {
    await command();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
