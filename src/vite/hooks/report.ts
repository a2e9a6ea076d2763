import { relative } from 'node:path';
import { normalizePath } from 'vite';
import type { Problem } from '../child/report.js';
import type { HookRequest } from './requests.js';

/** The problems among `requests`. */
export function describeUnsupplied(requests: readonly HookRequest[], root: string): Problem[] {
  const short = (file: string): string => normalizePath(relative(root, file));
  return requests.map(({ id, hook, component, file, line, unusedBinder }) => {
    const fix = unusedBinder
      ? `The module ${unusedBinder.name} in ${short(unusedBinder.file)} binds it, but no scope lists that module.`
      : `Bind it in a module that a scope lists, or pass it with provide(${id.name}, …).`;
    const message = `No scope supplies ${id.name}, which ${component} asks for with ${hook}() at ${short(file)}:${line}.`;
    return { code: 'MISSING', message: `${message}\n${fix}`, at: { file, line } };
  });
}
