/** The calls that a scope makes for any instance that it owns. */
export const DISPOSALS = ['preDestroy deactivates', 'dispose'];

const line = ({ name, calls }) => `${name}: ${calls.join(', ')}`;

/** What a scope adds to inversify's teardown, for an instance that inversify drops: `@preDestroy`, or else `dispose`. */
function isOnlyDisposed({ spec, calls, isContainers }) {
  const { type, preDestroy, disposable } = spec;
  const expected =
    type === 'class' && preDestroy
      ? ['preDestroy deactivates', ...(preDestroy.disposes && disposable ? ['dispose'] : [])]
      : ['dispose'];
  return !isContainers && calls.join() === expected.join();
}

/** The teardown that inversify's instances call for, and the one that ours got, as lines to compare. */
export function teardownsOf(theirs, ours) {
  const expected = theirs.filter(({ calls }) => calls.length).map(line);
  const actual = ours
    .filter((instance) => instance.calls.length && (expected.includes(line(instance)) || !isOnlyDisposed(instance)))
    .map(line);
  return [expected.sort(), actual.sort()];
}
