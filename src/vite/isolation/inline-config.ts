import type { InlineConfig } from 'vite';
import { isPlainObject } from '../../core/internal.js';

/** Vite's groups of options, in which each option makes sense without the others. */
const GROUPS = /^(build|css|environments|esbuild|experimental|oxc|resolve|ssr|worker)$/;

function plainParts(value: unknown, parents: readonly unknown[] = []): unknown {
  if (Object(value) !== value || value instanceof RegExp) return value;
  if (parents.includes(value)) return undefined;
  const copy = (each: unknown): unknown => plainParts(each, [...parents, value]);
  if (Array.isArray(value)) return value.map(copy).filter((each) => each !== undefined);
  return isPlainObject(value) ? copyEntries(value, copy) : undefined;
}

function wholeOrNothing(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}

function copyEntries(object: object, copy: (value: unknown, key: string) => unknown): object {
  const entries = Object.entries(object).filter(([key]) => key !== 'plugins');
  const copies = entries.map(([key, value]) => [key, copy(value, key)]);
  return Object.fromEntries(copies.filter(([, value]) => value !== undefined));
}

/**
 * The inline settings that can go to another process, which plugins and functions cannot. React Router's command adds
 * a setting of its own that holds a function. Its plugin can do without that setting, but not with half of it.
 */
export function portable(config: InlineConfig): InlineConfig {
  return copyEntries(config, (value, key) => (GROUPS.test(key) ? plainParts(value) : wholeOrNothing(value)));
}
