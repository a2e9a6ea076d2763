import {
  checkList,
  checkOptions,
  inMicrotask,
  isPlainObject,
  warnOfUnknownOptions,
  contentOf,
  openRoot,
  Provided,
  scopeOf,
  neverOwn,
  NONE,
  wrongArgument,
  type AnyId,
  type Binding,
  type Owner,
  type RootScopeOptions,
  type ServiceScope,
  type ValueEntry,
} from '../core/internal.js';
import { inversify } from '../inversify/interop.js';
import { onCleanup } from './testing-library.js';

/** What a test's root scope is made of. */
export interface TestScopeOptions extends RootScopeOptions {
  /** `provide` entries that beat bindings and values at any depth. What they replace is never built. */
  readonly overrides?: readonly ValueEntry[] | undefined;
  /** Gets the errors that have no caller to go to. By default they are thrown as uncaught, which fails the run. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

const CONTENTS = ['modules', 'values', 'overrides', 'container'];
export const SCOPE_OPTIONS = ['name', ...CONTENTS, 'onError', 'passThrough'];

/** An option that is ignored in silence would let a test run the real service. */
export function checkTestOptions(where: string, options: object, known: readonly string[], extra: unknown): void {
  checkOptions(options, where);
  if (!isPlainObject(options) && !CONTENTS.some((key) => key in options)) {
    // A module, a container, a scope or an entry from provide(), given in place of the options.
    throw wrongArgument(where, '{ modules, … }', options);
  }
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions(where, options, known);
    // A second object, such as `{ overrides }`, would be lost in the same way. The index from `map` is none.
    if (extra instanceof Object) console.warn(`scopewell: ${where} takes one object of options, and ignores the next.`);
  }
}

function bindOverrides(entries: unknown): Map<AnyId, Binding> {
  checkList(entries, 'overrides');
  const bindings = new Map<AnyId, Binding>();
  for (const entry of entries) {
    if (!(entry instanceof Provided)) throw wrongArgument('overrides', 'entries from provide(id, value)', entry);
    const fake = contentOf(entry);
    // It stays the test's own, also when a binding hands it through.
    neverOwn(fake);
    bindings.set(entry.id, { id: entry.id, module: 'overrides', lifetime: 'value', deps: NONE, value: fake });
  }
  return bindings;
}

/** A logged error would leave the test green. Throwing on the spot would stop the other disposers. */
function throwUncaught(error: unknown): void {
  // Jest's and Vitest's fake timers would hold it back. Their clock keeps the real function.
  const { clock } = queueMicrotask as { clock?: { _queueMicrotask?: typeof queueMicrotask } };
  const schedule = clock ? (clock._queueMicrotask ?? inMicrotask) : queueMicrotask;
  schedule(() => {
    throw error;
  });
}

export function openTestRoot({ overrides = [], onError = throwUncaught, ...options }: TestScopeOptions): Owner {
  const root = openRoot({ ...options, onError }, inversify, bindOverrides(overrides));
  root.attach();
  root.buildEager?.();
  return root;
}

/** The roots that Testing Library's next cleanup disposes. */
const awaitingCleanup: Owner[] = [];

function afterCleanup(): void {
  // The trees that use them were rendered later, so the cleanup has yet to unmount those.
  for (const root of awaitingCleanup.splice(0)) inMicrotask(() => root.disposeAndReport());
  isListening = false;
}

// Listening renders, which React forbids during a render, and that is where a story's decorator makes its scope.
let isListening = onCleanup(afterCleanup);

/**
 * Makes a root scope in which `overrides` stand in for the real services. It needs no renderer. In a test with a DOM,
 * Testing Library's cleanup disposes it. Elsewhere, declare it with `await using`.
 *
 * @example
 * const scope = createTestScope({ modules: [app], overrides: [provide(Api, fakeApi)] });
 */
export function createTestScope(options: TestScopeOptions = {}): ServiceScope {
  checkTestOptions('createTestScope()', options, SCOPE_OPTIONS, arguments[1]);
  const root = openTestRoot(options);
  isListening ||= onCleanup(afterCleanup);
  if (isListening) awaitingCleanup.push(root);
  return scopeOf(root);
}
