import type { Expression, Path } from './expressions.js';
import { DEFAULT, type Imported } from './outline.js';
import type { Link, Source } from './sources.js';

type IdAddress =
  | { readonly text: string; readonly isSymbol: boolean }
  | { readonly file: string; readonly path: readonly string[] | undefined };

/** A service's id that the app declares. */
export interface AppId {
  readonly kind: 'id';
  /** Equal for two mentions of one id. */
  readonly key: unknown;
  readonly name: string;
  readonly address: IdAddress;
  readonly isClass?: boolean;
  /** A class's static fields. */
  readonly fields?: () => Map<string, Meaning>;
}

/** A top-level variable, with the properties that are read from it. */
export interface Variable {
  readonly kind: 'variable';
  readonly source: Source;
  readonly path: Path;
}

/** Where a name leads, through imports and re-exports. `undefined` is for a global, and for what cannot be told. */
export type Origin =
  | Variable
  | { readonly kind: 'namespace'; readonly source: Source }
  | { readonly kind: 'scopewell' | 'package'; readonly path: readonly string[] }
  | undefined;

/** What an expression is, through aliases and fields as well. */
export type Meaning =
  | Exclude<Origin, Variable>
  | AppId
  | {
      readonly kind: 'object';
      readonly key: unknown;
      readonly fields: () => Map<string, Meaning>;
      readonly isWhole: boolean;
    };

/** Aliases can go round in a circle. */
const MAX_DEPTH = 50;

/** The names that a module exports. */
export function exportsOf(source: Source, seen = new Set<Source>()): string[] {
  if (!source.outline || seen.has(source)) return [];
  seen.add(source);
  const stars = source.outline.stars.map((specifier) => source.links.get(specifier));
  return [
    ...source.outline.exports.keys(),
    ...stars.flatMap((link) => (typeof link === 'object' ? exportsOf(link, seen) : [])),
  ];
}

/** Where the export that `path` starts with comes from. */
export function originInModule(link: Link | undefined, path: readonly string[], seen = new Set<string>()): Origin {
  if (typeof link !== 'object') return link && { kind: link, path };
  const [name, ...rest] = path;
  if (name === undefined || !link.outline) return { kind: 'namespace', source: link };
  const step = `${link.file}\n${name}`;
  if (seen.has(step)) return undefined;
  seen.add(step);

  const exported = link.outline.exports.get(name);
  if (typeof exported === 'string') return originOf(link, [exported, ...rest], seen);
  if (exported) return originOfImport(link, exported, rest, seen);
  const found = link.outline.stars.map((specifier) => originInModule(link.links.get(specifier), path, seen));
  // A package is taken to export every name, so the app's own modules come first.
  const ofKind = (kind: string): Origin => found.find((origin) => origin?.kind === kind);
  return ofKind('variable') ?? ofKind('namespace') ?? ofKind('scopewell') ?? ofKind('package');
}

function originOfImport(source: Source, { specifier, name }: Imported, rest: string[], seen?: Set<string>): Origin {
  return originInModule(source.links.get(specifier), name === undefined ? rest : [name, ...rest], seen);
}

/** Where a path that is written in `source` leads. */
export function originOf(source: Source, path: Path, seen?: Set<string>): Origin {
  const [name, ...rest] = path;
  if (source.outline?.values.has(name)) return { kind: 'variable', source, path };
  const imported = source.outline?.imports.get(name);
  return imported && originOfImport(source, imported, rest, seen);
}

/** Follows a variable to what it holds. */
export function meaningOfOrigin(origin: Origin, depth = 0): Meaning {
  if (origin?.kind !== 'variable') return origin;
  const [name, ...rest] = origin.path;
  return evaluate(origin.source, origin.source.outline?.values.get(name), rest, [name], depth + 1);
}

/** What an expression in `source` is. */
export function meaningOf(source: Source, expression: Expression): Meaning {
  return evaluate(source, expression, [], undefined, 0);
}

/** The name under which scopewell exports what `path` leads to, if it does. */
export function libraryName(source: Source, path: Path | undefined, depth = 0): string | undefined {
  const meaning = path && meaningOfOrigin(originOf(source, path), depth);
  return meaning?.kind === 'scopewell' && meaning.path.length === 1 ? meaning.path[0] : undefined;
}

/** `rest` is the properties still to read. `home` is the variable, and the fields in it, that hold the expression. */
function evaluate(
  source: Source,
  expression: Expression,
  rest: string[],
  home: Path | undefined,
  depth: number,
): Meaning {
  if (!expression || depth > MAX_DEPTH) return undefined;
  switch (expression.kind) {
    case 'name':
      return meaningOfOrigin(originOf(source, [...expression.path, ...rest]), depth);
    case 'object':
    case 'class': {
      // Any other decorator may bind the class, or replace it.
      const isPlain = (each: Expression): boolean => each?.kind === 'call' && each.callee[0].startsWith('inject');
      if (expression.kind === 'class' && !expression.decorators.every(isPlain)) return undefined;
      const field = (key: string, after: string[] = []): Meaning =>
        evaluate(source, expression.fields.get(key), after, home && [...home, key], depth + 1);
      if (rest[0] !== undefined) return field(rest[0], rest.slice(1));
      const fields = (): Map<string, Meaning> => new Map([...expression.fields.keys()].map((key) => [key, field(key)]));
      if (expression.kind === 'object') return { kind: 'object', key: expression, fields, isWhole: expression.isWhole };
      const id = declaredId(source, expression, home);
      return id && { ...id, isClass: true, fields };
    }
    case 'text':
      return rest.length ? undefined : idByValue(expression.text, false);
    case 'call': {
      const { callee, first } = expression;
      const name = originOf(source, callee) ? libraryName(source, callee, depth) : `global ${callee.join('.')}`;
      if (name === 'asToken' || name === 'global Object.freeze') return evaluate(source, first, rest, home, depth + 1);
      const text = first?.kind === 'text' ? first.text : undefined;
      if (rest.length) return undefined;
      if (name === 'global Symbol.for') return text === undefined ? undefined : idByValue(text, true);
      const makesId = name === 'token' || name === 'strategy' || name === 'global Symbol';
      return makesId ? declaredId(source, expression, home, text) : undefined;
    }
  }
}

function idByValue(text: string, isSymbol: boolean): AppId {
  return { kind: 'id', key: `${isSymbol} ${text}`, name: text, address: { text, isSymbol } };
}

function declaredId(
  { file, outline }: Source,
  key: Expression,
  home: Path | undefined,
  name?: string,
): AppId | undefined {
  if (!home) return undefined;
  const [variable, ...fields] = home;
  const [exported] = [...(outline?.exports ?? [])].find(([, local]) => local === variable) ?? [];
  const address = { file, path: exported === undefined ? undefined : [exported, ...fields] };
  return { kind: 'id', key, name: name ?? (variable === DEFAULT ? 'an unnamed class' : home.join('.')), address };
}

/** The ids that code can get from a value. */
export function idsIn(meaning: Meaning, seen = new Set<unknown>()): AppId[] {
  if (meaning?.kind === 'id' || meaning?.kind === 'object') {
    // A static field can hold its own class.
    if (seen.has(meaning.key)) return [];
    seen.add(meaning.key);
    const inside = [...(meaning.fields?.().values() ?? [])].flatMap((field) => idsIn(field, seen));
    return meaning.kind === 'id' ? [meaning, ...inside] : inside;
  }
  if (meaning?.kind !== 'namespace' || seen.has(meaning.source)) return [];
  seen.add(meaning.source);
  return exportsOf(meaning.source).flatMap((name) =>
    idsIn(meaningOfOrigin(originInModule(meaning.source, [name])), seen),
  );
}
