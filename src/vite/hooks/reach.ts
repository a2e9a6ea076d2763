import type { Path } from './expressions.js';
import { exportsOf, libraryName, originInModule, originOf, type Origin } from './meanings.js';
import type { Statement } from './outline.js';
import type { Link, Source } from './sources.js';
import { BUILD_SETTING, type Mention, type Place } from './uses.js';

/** The code that an app uses. */
export interface Reach {
  readonly statements: ReadonlyMap<Statement, Source>;
  readonly sources: ReadonlySet<Source>;
}

/** Where a mention leads. */
export function originOfMention(source: Source, { target }: Mention): Origin {
  return 'specifier' in target ? originInModule(source.links.get(target.specifier), []) : originOf(source, target);
}

function sureOrigins(source: Source, mention: Mention): Origin[] {
  const { target } = mention;
  if (!('specifier' in target) || !target.picked) return [originOfMention(source, mention)];
  return target.picked.map((name) => originInModule(source.links.get(target.specifier), [name]));
}

/** Whether the bundler may know a condition's answer: a setting, a `define`, or a constant made of those. */
function isBuildFlag(source: Source, path: Path, seen = new Set<Statement>()): boolean {
  if (path === BUILD_SETTING) return true;
  const origin = originOf(source, path);
  if (!origin) return /^[_$A-Z][_$A-Z\d]+$/.test(path[0]);
  if (origin.kind === 'namespace') return !origin.source.outline;
  if (origin.kind !== 'variable') return false;
  const statement = origin.source.outline?.statements.find(({ names }) => names.includes(origin.path[0]));
  if (!statement || seen.has(statement)) return false;
  seen.add(statement);
  const { calls, mentions } = statement.uses;
  if (!calls.length && !mentions.length) return true;
  return mentions.some(({ target }) => !('specifier' in target) && isBuildFlag(origin.source, target, seen));
}

/** Whether the bundler may drop the code at this place. */
export function isBehindFlag(source: Source, { conditions }: Place): boolean {
  return conditions.some((path) => isBuildFlag(source, path));
}

/** Whether a declaration may matter even if nothing reads its variable. */
function mayHaveEffect(source: Source, { names, uses }: Statement): boolean {
  if (!names.every((name) => source.outline?.values.has(name))) return true;
  const isEffect = ({ callee, place }: Statement['uses']['calls'][number]): boolean =>
    !place.isInFunction && !libraryName(source, callee?.at(-1) === 'with' ? undefined : callee);
  return uses.calls.some(isEffect);
}

/**
 * Follows the uses from `roots` and their exports. In doubt, code counts as `'possibly'` used but not as `'surely'`
 * used, so that both answers err towards silence.
 */
export function reachFrom(roots: readonly Link[], certainty: 'surely' | 'possibly'): Reach {
  const statements = new Map<Statement, Source>();
  const sources = new Set<Source>();
  const usedWhole = new Set<Source>();
  const origins = roots.map((link) => originInModule(link, []));

  function noteUse(source: Source, statement: Statement): void {
    if (statements.has(statement)) return;
    statements.set(statement, source);
    for (const mention of statement.uses.mentions) {
      if (certainty === 'possibly') origins.push(originOfMention(source, mention));
      else if (!isBehindFlag(source, mention.place)) origins.push(...sureOrigins(source, mention));
    }
  }

  function load(first: Source): void {
    const queue = [first];
    for (const source of queue) {
      if (sources.has(source)) continue;
      sources.add(source);
      const imported = source.outline?.specifiers.map((specifier) => source.links.get(specifier)) ?? [];
      queue.push(...imported.filter((link) => typeof link === 'object'));
      origins.push(...source.unlisted.map((link) => originInModule(link, [])));
      for (const statement of source.outline?.statements ?? []) {
        if (!statement.names.length || (certainty === 'possibly' && mayHaveEffect(source, statement)))
          noteUse(source, statement);
      }
    }
  }

  // The list grows as uses are found.
  for (const origin of origins) {
    if (!origin || !('source' in origin)) continue;
    const { source } = origin;
    load(source);
    if (origin.kind === 'variable') {
      for (const each of source.outline?.statements ?? [])
        if (each.names.includes(origin.path[0])) noteUse(source, each);
    } else if (!usedWhole.has(source)) {
      usedWhole.add(source);
      origins.push(...exportsOf(source).map((name) => originInModule(source, [name])));
    }
  }
  return { statements, sources };
}
