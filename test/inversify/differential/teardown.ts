/** The calls that a scope makes for any instance that it owns. */
export const DISPOSALS = ['preDestroy deactivates', 'dispose'];

const isHandler = (call) => call !== 'dispose';

function line({ name, calls }, disposals = calls.filter((call) => !isHandler(call)).length) {
  return `${name}: ${calls.filter(isHandler).join(', ')}; disposed ${disposals} times`;
}

/** What a scope adds to inversify's teardown: one `@preDestroy` and one `dispose` for a transient that it owns. */
function isOnlyDisposed({ calls, isContainers }) {
  return !isContainers && new Set(calls).size === calls.length && calls.every((call) => DISPOSALS.includes(call));
}

/** The teardown that inversify's instances call for, and the one that ours got, as lines to compare. */
export function teardownsOf(theirs, ours) {
  const deactivated = theirs.filter(({ calls }) => calls.length);
  const expected = deactivated.map((instance) => {
    const { spec, calls, isContainers } = instance;
    // A scope calls `dispose` on what it built, unless a handler has.
    const isLeft = spec.disposable && spec.type !== 'constant' && !isContainers && !calls.includes('dispose');
    return line(instance, isLeft ? 1 : undefined);
  });
  const actual = ours
    .filter((instance) => instance.calls.length && (expected.includes(line(instance)) || !isOnlyDisposed(instance)))
    .map((instance) => line(instance));
  return [expected.sort(), actual.sort()];
}
