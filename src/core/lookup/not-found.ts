import { describe } from '../describe.js';
import { nameOf, type AnyId } from '../ids.js';
import type { Asker, Entry, Qualifier } from '../model/binding.js';
import { modulesThatBind } from '../model/module-index.js';
import { HINTS, idsOf, type Shape } from '../model/shape.js';
import { isNear } from '../near.js';
import { fault, type Fault } from './fault.js';
import { lookUp } from './lookup.js';

/** Finding near names reads every id in reach, so wiring that lacks thousands gets hints for the first few. */
const HINTED_IDS = 20;

/** Names the ids that may have been meant. Only development and `verify` use it, so an app does not ship it. */
export function hintsFor(shape: Shape, id: AnyId): string {
  const hints = shape.table<AnyId, string>(HINTS);
  if (!hints.has(id) && hints.size < HINTED_IDS) {
    const name = nameOf(id);
    const ids = shape.lineage().flatMap(idsOf);
    const near = ids.filter((other) => isNear(name, nameOf(other)));
    const hint = (other: AnyId): string =>
      other === id
        ? ' Its bindings are for other consumers, names or tags.'
        : nameOf(other) === name
          ? ' Another id has the same name: import that one.'
          : ` Did you mean ${nameOf(other)}?`;
    hints.set(id, [...new Set(near.map(hint))].slice(0, 3).join(''));
  }
  return hints.get(id) ?? '';
}

/** Development only: the fix for an id that some module binds, if no scope here has any binding of it. */
function forgottenModule(shape: Shape, id: AnyId): string | undefined {
  const [first, ...others] = [...(modulesThatBind(id) ?? [])].slice(0, 3).map((name) => `"${name}"`);
  if (!first || shape.lineage().some((level) => level.own(id).length)) return undefined;
  return others.length
    ? `The modules ${[first, ...others].join(' and ')} bind it, but no scope here lists them. Add one to the modules of a scope.`
    : `The module ${first} binds it, but no scope here lists that module. Add it to the modules of a scope.`;
}

/** Why a look-up that found `entries` has no winner. */
export function notFound(asker: Asker, id: AnyId, qualifier: Qualifier | undefined, entries: readonly Entry[]): Fault {
  const { shape } = asker;
  if (entries.length) {
    return fault('AMBIGUOUS', shape, { id }, (name) => [
      `Several bindings for ${name} (in ${entries.map(({ binding }) => binding.module).join(', ')})`,
      `Remove one, mark one .primary(), or ask for all(${name}).`,
    ]);
  }
  const hints = process.env.NODE_ENV !== 'production' ? hintsFor : shape.tree.hintsFor;
  const explain = (name: string): [string, string] => [
    `No binding for ${name}${qualifier ? ` ${describe({ name: qualifier.name, ...Object.fromEntries(qualifier.tags) })}` : ''}`,
    (process.env.NODE_ENV !== 'production' ? forgottenModule(shape, id) : undefined) ??
      `Pass it with <Scope values={[provide(${name}, …)]}> or bind it in a module.${hints?.(shape, id) ?? ''}`,
  ];
  const foundIn = (other: Shape): boolean => lookUp({ ...asker, shape: other }, id, qualifier).length > 0;
  return fault('MISSING', shape, { id }, explain, { foundIn });
}
