import { parseSync, type ESTree } from 'vite';
import { expressionOf, keyOf, namesIn, type Expression } from './expressions.js';
import { Uses } from './uses.js';

/** An export of another module. Without `name`, that module's namespace. */
export interface Imported {
  readonly specifier: string;
  readonly name: string | undefined;
}

/** A top-level statement, or one declarator of it. */
export interface Statement {
  /** The variables that it declares, or sets a property of. With none, it is there for its effect. */
  readonly names: readonly string[];
  readonly uses: Uses;
}

/** What the hook check keeps of a script. It is small, so the syntax tree can go. */
export interface Outline {
  /** What it imports or re-exports from, types aside. */
  readonly specifiers: string[];
  readonly imports: Map<string, Imported>;
  /** The variable, or the other module's export, behind each export. */
  readonly exports: Map<string, string | Imported>;
  /** The specifiers of `export * from`. */
  readonly stars: string[];
  /** The top-level variables, each with its value if that is known and never changes. */
  readonly values: Map<string, Expression>;
  readonly statements: Statement[];
  /** What its namespaces export. In another part of the same namespace, such a name hides a top-level one. */
  readonly namespaceMembers: readonly string[];
}

/** The variable that an unnamed default export is kept in. */
export const DEFAULT = 'the default export';

const noneIsLocal = (): boolean => false;

function exportedByNamespaces(body: readonly ESTree.Node[]): string[] {
  return body.flatMap((statement) => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    const inside = node?.type === 'TSModuleDeclaration' ? (node.body?.body ?? []) : [];
    const exported = inside.filter(({ type }) => type === 'ExportNamedDeclaration').flatMap(namesIn);
    return [...exported, ...exportedByNamespaces(inside)];
  });
}

function declare(outline: Outline, node: ESTree.Node): string[] {
  if ('declare' in node && node.declare) return [];
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap((part) => declare(outline, part));
  const names = namesIn(node.type === 'VariableDeclarator' ? node.id : node);
  for (const name of names) {
    // The parts of a merged namespace see each other's members by their bare names.
    const isMerged = outline.values.has(name);
    outline.values.set(name, isMerged ? undefined : expressionOf(node, noneIsLocal));
  }
  if (node.type === 'VariableDeclarator') noteValues(outline, node.id, expressionOf(node.init, noneIsLocal));
  outline.statements.push({
    names: names.length ? names : assignedObject(node),
    uses: new Uses(node, names[0] ?? 'a function', outline.namespaceMembers),
  });
  return names;
}

function noteValues(outline: Outline, pattern: ESTree.Node, value: Expression): void {
  if (pattern.type === 'Identifier') outline.values.set(pattern.name, value);
  if (pattern.type !== 'ObjectPattern' || value?.kind !== 'name') return;
  for (const part of pattern.properties) {
    const key = part.type === 'Property' && keyOf(part.key, part.computed);
    if (key) noteValues(outline, part.value, { kind: 'name', path: [...value.path, key] });
  }
}

/** `Page.displayName = …` is a part of `Page`, and no use of it. */
function assignedObject(node: ESTree.Node): string[] {
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return [];
  const { left } = node.expression;
  return left.type === 'MemberExpression' ? namesIn(left.object) : [];
}

function noteImport(outline: Outline, { source, specifiers }: ESTree.ImportDeclaration): void {
  outline.specifiers.push(source.value);
  for (const part of specifiers) {
    if (part.type === 'ImportSpecifier' && part.importKind === 'type') continue;
    const whole = part.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
    const name = part.type === 'ImportSpecifier' ? keyOf(part.imported) : whole;
    outline.imports.set(part.local.name, { specifier: source.value, name });
  }
}

function noteExports(outline: Outline, { declaration, source, specifiers }: ESTree.ExportNamedDeclaration): void {
  if (declaration) for (const name of declare(outline, declaration)) outline.exports.set(name, name);
  if (source) outline.specifiers.push(source.value);
  for (const { local, exported, exportKind } of specifiers) {
    const name = keyOf(local) ?? '';
    if (exportKind !== 'type')
      outline.exports.set(keyOf(exported) ?? '', source ? { specifier: source.value, name } : name);
  }
}

function noteDefaultExport(outline: Outline, { declaration }: ESTree.ExportDefaultDeclaration): void {
  const isNamed = declaration.type.endsWith('Declaration') && namesIn(declaration).length > 0;
  const [name = DEFAULT] = isNamed ? declare(outline, declaration) : [];
  outline.exports.set('default', name);
  if (isNamed) return;
  outline.values.set(name, expressionOf(declaration, noneIsLocal));
  outline.statements.push({ names: [name], uses: new Uses(declaration, name) });
}

function note(outline: Outline, node: ESTree.Node): void {
  if (('importKind' in node && node.importKind === 'type') || ('exportKind' in node && node.exportKind === 'type'))
    return;
  switch (node.type) {
    case 'ImportDeclaration':
      return noteImport(outline, node);
    case 'ExportNamedDeclaration':
      return noteExports(outline, node);
    case 'ExportDefaultDeclaration':
      return noteDefaultExport(outline, node);
    case 'ExportAllDeclaration': {
      const specifier = node.source.value;
      outline.specifiers.push(specifier);
      if (node.exported) outline.exports.set(keyOf(node.exported) ?? '', { specifier, name: undefined });
      else outline.stars.push(specifier);
      return;
    }
    default:
      declare(outline, node);
  }
}

/** Parses a script with the bundler's parser. Gives nothing if it has errors, or is CommonJS. */
export function outlineOf(file: string, text: string): Outline | undefined {
  const { program, errors } = parseSync(file, text, /\.[cm]?js$/.test(file) ? { lang: 'jsx' } : {});
  if (errors.length) return undefined;
  const outline: Outline = {
    specifiers: [],
    imports: new Map(),
    exports: new Map(),
    stars: [],
    values: new Map(),
    statements: [],
    namespaceMembers: exportedByNamespaces(program.body),
  };
  for (const node of program.body) note(outline, node);
  for (const { uses } of outline.statements) {
    if (uses.calls.some(({ callee }) => callee?.[0] === 'require')) return undefined;
    for (const name of uses.assigned) if (outline.values.has(name)) outline.values.set(name, undefined);
  }
  return outline;
}
