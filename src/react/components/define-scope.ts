import { isValidElement, type ReactElement, type ReactNode } from 'react';
import {
  checkId,
  checkList,
  checkModule,
  checkName,
  invalid,
  isPlainObject,
  nameOf,
  NONE,
  provide,
  provideLive,
  SCOPE_TREE,
  StrategyId,
  wrongArgument,
  type AnyModule,
  type Id,
  type Live,
  type Resolved,
  type ScopeSource,
  type ScopeTree,
  type Strategy,
  type ValueEntry,
} from '../../core/internal.js';
import { Scope, type ScopeProps } from './scope.js';

/** React or the scope itself takes these, so they cannot name a value. */
const RESERVED = ['children', 'fallback', 'key', 'ref'] as const;

/** Ids by the names of their props. */
type PropIds<I> = { readonly [prop: string]: I } & { readonly [Prop in (typeof RESERVED)[number]]?: never };
type ValueIds = PropIds<Id<unknown> | Strategy<unknown, never>>;
type LiveIds = PropIds<Id<Live<unknown>>>;
type InitialIds = PropIds<Id<unknown>>;
type NoIds = Record<never, never>;
type Without<Taken> = { readonly [Prop in keyof Taken]?: never };

type ValueOf<I> = I extends Strategy<infer T, never> ? T : Resolved<I>;
type LiveValueOf<I> = Resolved<I> extends Live<infer T> ? T : never;

/** Makes one object of an intersection, which is what an editor and an error then show. */
type Merged<T> = { [K in keyof T]: T[K] } & {};

type PropsOf<Values, Lives, Initial> = Merged<
  { readonly [Prop in keyof Values]: ValueOf<Values[Prop]> } & {
    readonly [Prop in keyof Lives]: LiveValueOf<Lives[Prop]>;
  } & { readonly [Prop in keyof Initial]?: Resolved<Initial[Prop]> | undefined }
>;

interface DefinitionOptions<Values, Lives, Initial> {
  /** For `.scoped(name)` bindings, errors and the devtools. */
  readonly name?: string | undefined;
  readonly modules?: readonly AnyModule[] | undefined;
  /** Required props, each passed on with `provide`. A change opens a new scope. */
  readonly values?: Values | undefined;
  /** Required props, each passed on with `provideLive`. A change keeps the scope. */
  readonly live?: (Lives & NoInfer<Without<Values>>) | undefined;
  /** Optional props, each of which stands in for the build of its id. They are read when the scope opens. */
  readonly initial?: (Initial & NoInfer<Without<Values & Lives>>) | undefined;
  /** The scopes that are rendered below this one, for `verify` and `toMermaid` only. */
  readonly children?: readonly ScopeSource[] | undefined;
}

/** A component from `defineScope`. It also describes its scope to `verify`, `toMermaid` and a route's `children`. */
export interface ScopeDefinition<Props = NoIds> {
  (props: Props & { readonly fallback?: ReactNode; readonly children?: ReactNode }): ReactElement;
  readonly [SCOPE_TREE]: ScopeTree;
}

const GROUPS = ['values', 'live', 'initial'] as const;
const OPTIONS = ['name', 'modules', ...GROUPS, 'children'];

type Options = DefinitionOptions<unknown, unknown, unknown>;
type Props = Readonly<Record<string, unknown>>;

/** One prop that a definition declares. */
interface Declared {
  readonly prop: string;
  readonly id: Id<never>;
  readonly group: (typeof GROUPS)[number];
}

function checkDefinition(options: unknown): void {
  if (!isPlainObject(options)) throw wrongArgument('defineScope()', '{ modules, … }', options);
  const stray = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (stray !== undefined) throw invalid(`defineScope() has no option "${stray}". It takes ${OPTIONS.join(', ')}.`);
  const { name, modules = NONE, children = NONE } = options;
  if (name !== undefined) checkName(name, 'defineScope');
  checkList(modules, 'modules');
  for (const module of modules) checkModule(module, 'defineScope()');
  checkList(children, 'children');
  for (const child of children) {
    const isScope = typeof child === 'function' ? SCOPE_TREE in child : isPlainObject(child) && !isValidElement(child);
    if (!isScope) throw wrongArgument('children', 'scopes from defineScope(), or { modules, … }', child);
  }
}

function declaredProps(options: Options): Declared[] {
  const declared: Declared[] = [];
  for (const group of GROUPS) {
    const { [group]: ids = {} } = options;
    if (!isPlainObject(ids)) throw wrongArgument(`"${group}" of defineScope()`, '{ propName: Id }', ids);
    for (const [prop, id] of Object.entries(ids)) {
      const where = `The prop "${prop}" in "${group}"`;
      if (RESERVED.includes(prop as never)) throw invalid(`${where} has a reserved name. Give it another.`);
      checkId(id, where);
      if (group === 'initial' && id instanceof StrategyId)
        throw invalid(`${where} is a strategy. List it in "values".`);
      const rival = declared.find((other) => other.prop === prop || other.id === id);
      if (rival) {
        const shared = rival.prop === prop ? 'name' : 'id';
        throw invalid(`${where} has the same ${shared} as "${rival.prop}" in "${rival.group}". Keep one of them.`);
      }
      declared.push({ prop, id: id as Id<never>, group });
    }
  }
  return declared;
}

function checkProps(title: string, declared: readonly Declared[], props: Props): void {
  for (const given of Object.keys(props)) {
    // TypeScript lets any component have a hyphenated prop, and build tools add some, such as data-source.
    if (given === 'children' || given === 'fallback' || given.includes('-')) continue;
    if (!declared.some(({ prop }) => prop === given)) {
      const known = [...declared.map(({ prop }) => prop), 'fallback', 'children'];
      throw invalid(`${title} has no prop "${given}". It takes ${known.join(', ')}.`);
    }
  }
  const missing = declared.find(({ prop, group }) => group !== 'initial' && !Object.hasOwn(props, prop));
  if (missing) throw invalid(`${title} needs the prop "${missing.prop}", which gives it ${nameOf(missing.id)}.`);
}

function entriesOf(declared: readonly Declared[], props: Props): ValueEntry[] {
  return declared.map(({ prop, id, group }) => {
    const value = (Object.hasOwn(props, prop) ? props[prop] : undefined) as never;
    if (group === 'initial') return Object.assign(provide(id, value), { label: `"${prop}" (${nameOf(id)})` });
    return group === 'live' ? provideLive(id, value) : provide(id, value);
  });
}

/**
 * Describes a scope once, as a component whose props are typed from ids. Call it outside any component.
 *
 * @example
 * const OrderScope = defineScope({ modules: [order], values: { id: OrderId }, initial: { order: Order } });
 *
 * <OrderScope id={id} order={loaded} fallback="Loading…">…</OrderScope>;
 * verify({ modules: [app], children: [OrderScope] });
 */
export function defineScope<
  Values extends ValueIds = NoIds,
  Lives extends LiveIds = NoIds,
  Initial extends InitialIds = NoIds,
>(options: DefinitionOptions<Values, Lives, Initial>): ScopeDefinition<PropsOf<Values, Lives, Initial>>;
export function defineScope(options: Options): ScopeDefinition<Props> {
  checkDefinition(options);
  const { name, modules, children } = options;
  const declared = declaredProps(options);
  const required = declared.filter(({ group }) => group !== 'initial');
  const optional = declared.filter(({ group }) => group === 'initial');
  const title = name ? `The scope "${name}"` : 'This scope';

  function translate(props: Props): ScopeProps {
    checkProps(title, declared, props);
    return {
      name,
      modules,
      values: entriesOf(required, props),
      initial: entriesOf(optional, props),
      fallback: props['fallback'] as ReactNode,
      children: props['children'] as ReactNode,
    };
  }

  const tree = { name, modules, provides: required.map(({ id }) => id), initial: entriesOf(optional, {}), children };
  return Object.assign((props: Props) => Scope(translate(props)), {
    displayName: name ? `Scope(${name})` : 'Scope',
    [SCOPE_TREE]: tree,
  });
}
