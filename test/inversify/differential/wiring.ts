import fc from 'fast-check';

// Random inversify wiring, as plain data, so that a failing case shrinks and prints. Ids are numbers, and a binding
// mostly needs later ones, so most cases resolve and a few have loops.

export const ID_COUNT = 6;
/** The ids that are classes, and so can be autobound. */
export const CLASS_IDS = [2, 4];
const SCOPES = ['Singleton', 'Transient', 'Request'];

/** Gives `undefined` in all but one case of `odds`, and shrinks to it. */
const rarely = (odds, arbitrary = fc.constant(true)) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: odds - 1, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary },
  );

const anyId = fc.nat(ID_COUNT - 1);
const level = fc.nat(2);
const name = fc.constantFrom('x', 0);
const tagValue = fc.constantFrom(1, 2);
const timing = fc.constantFrom('sync', 'sync', 'sync', 'async');

/** `ID_COUNT` itself is never bound. */
const idAfter = (id) =>
  fc.oneof(
    { weight: 60, arbitrary: fc.integer({ min: Math.min(id + 1, ID_COUNT - 1), max: ID_COUNT - 1 }) },
    { weight: 3, arbitrary: fc.nat(ID_COUNT) },
  );

const asking = { name: rarely(4, name), tag: rarely(6, tagValue), optional: rarely(3) };

const need = (id) =>
  fc.record({
    id: idAfter(id),
    ...asking,
    many: rarely(4, fc.constantFrom('nearest', 'chained')),
    lazy: rarely(10),
    unmanaged: rarely(20),
    autobind: rarely(8),
    /** Whether a `context.get` for it catches what a service throws. */
    catches: rarely(2),
  });

const needs = (id, maxLength) => fc.array(need(id), { maxLength: id === ID_COUNT - 1 ? 0 : maxLength });

const relatives = ['Parent', 'NoParent', 'AnyAncestor', 'NoAncestor'];
const constraint = fc.oneof(
  fc.constant(['whenDefault']),
  fc.tuple(fc.constant('whenNamed'), name),
  fc.tuple(fc.constant('whenTagged'), tagValue),
  fc.tuple(fc.constantFrom(...relatives.map((relative) => `when${relative}Is`)), anyId),
  fc.tuple(fc.constantFrom(...relatives.map((relative) => `when${relative}Named`)), name),
  fc.tuple(fc.constantFrom(...relatives.map((relative) => `when${relative}Tagged`)), tagValue),
  fc.tuple(fc.constantFrom('when', ...relatives.map((relative) => `when${relative}`)), fc.nat(2)),
);

const activation = (id) => fc.record({ timing, replaces: rarely(4), asks: rarely(6, needs(id, 1)) });
const deactivation = fc.record({ timing, disposes: rarely(3) });

const service = (id) => ({
  needs: needs(id, 3),
  properties: rarely(4, needs(id, 2)),
  postConstruct: rarely(4, fc.array(timing, { minLength: 1, maxLength: 2 })),
  preDestroy: rarely(4, deactivation),
  classScope: rarely(5, fc.constantFrom(...SCOPES)),
  inherits: rarely(8),
  disposable: rarely(3),
  throws: rarely(25),
});

const binding = (id) =>
  fc.record({
    id: fc.constant(id),
    level,
    type: fc.constantFrom('constant', 'resolved', 'resolved', 'class', 'class', 'dynamic', 'factory', 'alias'),
    ...service(id),
    scope: rarely(2, fc.constantFrom(...SCOPES, 'Singleton')),
    constraint: rarely(3, constraint),
    async: rarely(8),
    nothing: rarely(25),
    onActivation: rarely(6, activation(id)),
    onDeactivation: rarely(3, deactivation),
  });

const ids = Array.from({ length: ID_COUNT }, (_, id) => id);
const forAnyId = (make) => fc.oneof(...ids.map(make));

const step = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({
      ask: fc.constantFrom(0, 0, 1, 1, ...ids),
      ...asking,
      many: rarely(5),
      /** How many levels above the innermost. */
      up: rarely(6, fc.constant(1)),
      /** Asked of the container itself on both sides, to see what was left in it. */
      direct: rarely(6),
      sync: rarely(4),
    }),
  },
  { weight: 1, arbitrary: fc.record({ bind: forAnyId(binding), replaces: rarely(2) }) },
);

const container = fc.record({
  autobind: rarely(4),
  defaultScope: rarely(3, fc.constantFrom(...SCOPES)),
  /** Whether a nested provider's container is a real child of the one above. */
  hasParent: rarely(4),
});

export const wiring = fc.record({
  levels: fc.array(container, { minLength: 1, maxLength: 3 }),
  first: fc.tuple(
    ...ids.map((id) => fc.option(binding(id), { freq: CLASS_IDS.includes(id) ? 3 : 12, nil: undefined })),
  ),
  more: fc.array(forAnyId(binding), { maxLength: 4 }),
  classes: fc.tuple(...CLASS_IDS.map((id) => fc.record(service(id)))),
  handlers: fc.array(
    forAnyId((id) =>
      fc.oneof(
        fc.record({ id: fc.constant(id), level, onActivation: activation(id) }),
        fc.record({ id: fc.constant(id), level, onDeactivation: deactivation }),
      ),
    ),
    { maxLength: 4 },
  ),
  steps: fc.array(step, { minLength: 1, maxLength: 6, size: 'max' }),
});
