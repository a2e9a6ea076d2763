import type { ESTree } from 'vite';

/** A variable and the properties read from it, as in `['ids', 'Api']`. */
export type Path = readonly [string, ...string[]];

/** As much of an expression as can be known without running it. `undefined` stands for any other. */
export type Expression =
  | { readonly kind: 'name'; readonly path: Path }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'call'; readonly callee: Path; readonly first: Expression }
  | { readonly kind: 'object'; readonly fields: ReadonlyMap<string, Expression>; readonly isWhole: boolean }
  | {
      readonly kind: 'class';
      readonly decorators: readonly Expression[];
      readonly fields: ReadonlyMap<string, Expression>;
    }
  | undefined;

/** Looks through parentheses and TypeScript's assertions. */
export function unwrap(node: ESTree.Node): ESTree.Node {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'ChainExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The name of a property, an import or an export, unless it is computed at run time. */
export function keyOf(key: ESTree.Node, computed = false): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return !computed && (key.type === 'Identifier' || key.type === 'JSXIdentifier') ? key.name : undefined;
}

/** The path that a node reads, if it does nothing else. */
export function pathOf(wrapped: ESTree.Node): Path | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') return [node.name];
  if (node.type !== 'MemberExpression' && node.type !== 'JSXMemberExpression') return undefined;
  const key = keyOf(node.property, 'computed' in node && node.computed);
  const object = pathOf(node.object);
  return object && key !== undefined ? [...object, key] : undefined;
}

/** Describes a node. A variable for which `isLocal` holds is not known. */
export function expressionOf(wrapped: ESTree.Node | null | undefined, isLocal: (name: string) => boolean): Expression {
  if (!wrapped) return undefined;
  const node = unwrap(wrapped);
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'string' ? { kind: 'text', text: node.value } : undefined;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return {
        kind: 'class',
        decorators: node.decorators.map(({ expression }) => expressionOf(expression, isLocal)),
        fields: staticFieldsOf(node, isLocal),
      };
    case 'TSModuleDeclaration':
      // Its functions and its variables that can change are left out.
      return node.id.type === 'Identifier'
        ? { kind: 'object', fields: membersOf(node.body?.body ?? [], isLocal), isWhole: false }
        : undefined;
    case 'CallExpression': {
      const callee = pathOf(node.callee);
      if (!callee || isLocal(callee[0])) return undefined;
      return { kind: 'call', callee, first: expressionOf(node.arguments[0], isLocal) };
    }
    case 'ObjectExpression': {
      const fields = new Map<string, Expression>();
      let isWhole = true;
      for (const property of node.properties) {
        const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
        if (property.type === 'Property' && key !== undefined) fields.set(key, expressionOf(property.value, isLocal));
        else {
          // A spread or a computed key may replace any field before it.
          isWhole = false;
          fields.clear();
        }
      }
      return { kind: 'object', fields, isWhole };
    }
    default: {
      const path = pathOf(node);
      return path && !isLocal(path[0]) ? { kind: 'name', path } : undefined;
    }
  }
}

/** The static fields that keep their first value, unless a write names the class. */
function staticFieldsOf(node: ESTree.Class, isLocal: (name: string) => boolean): Map<string, Expression> {
  const fields = new Map<string, Expression>();
  // Its own name is one that nothing outside it knows.
  if (node.type === 'ClassExpression' && node.id) return fields;
  const statics = node.body.body.filter((member) => member.type === 'StaticBlock' || member.static);
  // Static code, its own or inherited, may write to a field of `this`.
  const hasCode =
    !!node.superClass ||
    statics.some(
      (member) => member.type !== 'PropertyDefinition' || (member.value && !expressionOf(member.value, isLocal)),
    );
  for (const member of statics) {
    if (member.type !== 'PropertyDefinition') continue;
    const key = keyOf(member.key, member.computed);
    const isFixed = (member.readonly === true || !hasCode) && !member.decorators.length;
    if (key !== undefined) fields.set(key, isFixed ? expressionOf(member.value, isLocal) : undefined);
    else if (member.computed) fields.clear();
  }
  return fields;
}

/** The constants, classes and namespaces that a namespace exports. */
function membersOf(body: readonly ESTree.Node[], isOuter: (name: string) => boolean): Map<string, Expression> {
  const names = body.flatMap(namesIn);
  const isLocal = (name: string): boolean => names.includes(name) || isOuter(name);
  const members = new Map<string, Expression>();
  const note = (id: ESTree.Node | null, value: ESTree.Node | null): void => {
    const isMerged = id?.type === 'Identifier' && names.indexOf(id.name) !== names.lastIndexOf(id.name);
    if (id?.type === 'Identifier' && !isMerged) members.set(id.name, expressionOf(value, isLocal));
  };
  for (const statement of body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined;
    if (!node || ('declare' in node && node.declare)) continue;
    if (node.type === 'ClassDeclaration' || node.type === 'TSModuleDeclaration') note(node.id, node);
    if (node.type === 'VariableDeclaration' && node.kind === 'const')
      for (const { id, init } of node.declarations) note(id, init);
  }
  return members;
}

/** The variables that a parameter or a declaration's left side declares. */
export function namesIn(pattern: ESTree.Node | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'TSParameterProperty':
      return namesIn(pattern.parameter);
    case 'ExportNamedDeclaration':
      return namesIn(pattern.declaration);
    case 'TSQualifiedName':
      return namesIn(pattern.left);
    case 'TSImportEqualsDeclaration':
      return namesIn(pattern.id);
    case 'VariableDeclaration':
      return pattern.declarations.flatMap(({ id }) => namesIn(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
      return namesIn(pattern.id);
    default:
      return [];
  }
}
