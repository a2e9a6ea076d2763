import type {
  Binding,
  BindingService,
  ClassElementMetadata,
  ClassElementMetadataKind,
  ClassMetadata,
  Factory,
  ResolvedValueElementMetadata,
  ResolvedValueElementMetadataKind,
} from '@inversifyjs/core';
import type { PluginContext } from '@inversifyjs/plugin';
import type { Container, Newable } from 'inversify';
import { invalid, type ServiceError } from '../core/errors.js';
import { ignore } from '../core/run/pending.js';

/*
 * How we get at inversify's records. Their types come from the packages that the installed inversify brings along,
 * which package.json must therefore not pin: a rename then fails the type check here. In an app, `checkFields` and
 * self-check.ts notice it.
 */

/** A binding as inversify stores it. */
export type BindingRecord = Binding<unknown> | Binding<Factory<unknown>>;

/** A record that makes something, which is any but that of `toService`. */
export type ServiceRecord = Extract<BindingRecord, { scope: unknown }>;

/** What a constructor parameter, a property or an argument of a resolved value asks for. */
export type Injection = ClassElementMetadata | ResolvedValueElementMetadata;

/** A container's tables of bindings, handlers and plans. */
export type Tables = PluginContext;

/** The bindings of one container in a hierarchy. */
export type BindingTable = BindingService;

/** The kinds of injection. */
export const MULTIPLE: ClassElementMetadataKind.multipleInjection | ResolvedValueElementMetadataKind.multipleInjection =
  0;
export const SINGLE: ClassElementMetadataKind.singleInjection | ResolvedValueElementMetadataKind.singleInjection = 1;
export const UNMANAGED: ClassElementMetadataKind.unmanaged = 2;

/** The error for an inversify whose records we cannot trust ourselves to read. */
export function unsupported(finding: string): ServiceError {
  return invalid(
    `scopewell cannot read this version of inversify (${finding}). It supports inversify ^8.3.0: install 8.3.0, or update scopewell.`,
  );
}

/** Refuses a record that lacks a field, which would otherwise pass for one that is not set. */
export function checkFields<T extends object>(record: T, ...fields: (keyof T & string)[]): T {
  for (const field of fields) if (!(field in record)) throw unsupported(`no ${field}`);
  return record;
}

/** Takes what a container hands to plugins. It keeps no list of those, so this leaves no trace. */
export function tablesOf(container: Container): Tables {
  let tables!: Tables;
  checkFields(container, 'inspectCurrentPlan').register(
    class {
      constructor(_: Container, context: Tables) {
        tables = context;
        return { [Symbol.for('@inversifyjs/plugin/isPlugin')]: true, load() {} };
      }
    },
  );
  checkFields(tables, 'bindingService', 'activationService', 'deactivationService', 'planResultCacheService');
  checkFields(tables.bindingService, 'get', 'getChained', 'getNonParentBindings', 'set', 'removeById');
  checkFields(tables.bindingService, 'getBoundServices', 'getNonParentBoundServices', 'getByModuleId');
  checkFields(tables.activationService, 'get');
  checkFields(tables.deactivationService, 'get', 'add', 'removeAllByModuleId');
  checkFields(tables.planResultCacheService, 'get', 'subscribe', 'clearCache', 'invalidateServiceBinding');
  return tables;
}

/** Calls `run`. Meanwhile `patch` takes the calls of one method, on all tables of the class of `sample`. */
export function whilePatched<Key extends string, Table extends Record<Key, (...args: never[]) => unknown>, Result>(
  sample: Table,
  key: Key,
  run: () => Result,
  patch: (table: Table, args: Parameters<Table[Key]>, proceed: () => unknown) => unknown,
): Result {
  const prototype = Object.getPrototypeOf(sample) as Record<Key, (this: Table, ...args: never) => unknown>;
  const method = prototype[key];
  prototype[key] = function (...args) {
    return patch(this, args, () => method.apply(this, args));
  };
  try {
    return run();
  } finally {
    prototype[key] = method;
  }
}

/**
 * The binding tables of a container and its parents, nearest first. A parent is private, and every method that reads
 * through it may autobind a class there, so for the length of one lookup this notes which tables are asked.
 */
export function hierarchyOf({ bindingService }: Tables): BindingTable[] {
  const asked: BindingTable[] = [];
  const lookUp = (): unknown => bindingService.get('');
  whilePatched(bindingService, 'getNonParentBindings', lookUp, (table) => void asked.push(table));
  return asked;
}

/** A container does not tell its options. This gives the record that `bind` makes of a new class, and keeps it out of the table. */
export function trialRecord(table: BindingTable, bind: (Class: Newable) => unknown): ServiceRecord | undefined {
  let made: BindingRecord | undefined;
  const run = (): unknown => bind(class {});
  whilePatched(table, 'set', run, (_, [record]) => (made = record));
  return made as ServiceRecord | undefined;
}

/** Whether a table's own container has the option `autobind`. Its parents, which would go first, are not asked. */
export function autobinds(table: BindingTable): boolean {
  const get = table.get.bind(table);
  return !!whilePatched(table, 'get', () => trialRecord(table, get), ignore);
}

/** Calls `listener` on every change to a container or its parents, for as long as the result is kept. */
export function subscribe({ planResultCacheService }: Tables, listener: () => void): object {
  type Subscriber = Tables['planResultCacheService'];
  const subscriber: Partial<Subscriber> = { clearCache: listener, invalidateServiceBinding: listener };
  planResultCacheService.subscribe(subscriber as Subscriber);
  return subscriber;
}

/** What inversify's copy of reflect-metadata adds to `Reflect`. */
export interface MetadataReader {
  getOwnMetadata?(key: unknown, target: object): ClassMetadata | undefined;
  getOwnMetadataKeys?(target: object): unknown[];
}

/** What a class's decorators say, if it has any. */
export function metadataOf(Class: object): ClassMetadata | undefined {
  const read = (key: unknown): ClassMetadata | undefined => (Reflect as MetadataReader).getOwnMetadata?.(key, Class);
  const metadata = read('@inversifyjs/core/classMetadataReflectKey');
  if (metadata) {
    const { lifecycle } = checkFields(metadata, 'constructorArguments', 'properties', 'lifecycle', 'scope');
    checkFields(lifecycle, 'postConstructMethodNames', 'preDestroyMethodNames');
  } else if (
    (Reflect as MetadataReader).getOwnMetadataKeys?.(Class).some((key) => read(key)?.lifecycle?.preDestroyMethodNames)
  ) {
    throw unsupported('class metadata under another key');
  }
  return metadata;
}
