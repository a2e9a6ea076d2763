import { isNear } from './near.js';

/** Development only: call it behind a check of NODE_ENV. `where` is the function or component, as in `verify()`. */
export function warnOfUnknownOptions(where: string, options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const near = known.find((name) => isNear(key, name));
    const fix = near ? `Did you mean "${near}"?` : `It takes ${known.join(', ')}.`;
    console.warn(`scopewell: ${where} has no option "${key}", and ignores it. ${fix}`);
  }
}
