import fc from 'fast-check';
import { hidesInternals } from '../../support/stage.js';

const index = fc.nat(7);
export const SERVICES = ['plain', 'scoped', 'transient', 'async scoped', 'async transient', 'foreign promise'];
const service = fc.constantFrom(...SERVICES);
const node = fc.record({
  value: fc.nat(1),
  service,
  // `state` is new in each retry until its component commits, and `callback` in every render.
  extra: fc.constantFrom('none', 'none', 'none', 'state', 'callback'),
  // Without React's internals, identical hooks may share an instance for a moment; see docs/lifecycle.md.
  owner: fc.constantFrom('scope', 'scope' ? 'scope' : 'hook'),
  slow: fc.boolean(),
  boundary: fc.constantFrom('none', 'inside', 'above'),
});
const change = (type, fields = {}) =>
  fc.record({ type: fc.constant(type), index, transition: fc.boolean(), ...fields });

/** Values and kinds are few on purpose: identical siblings are the hard case. */
export const commands = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: change('mount', { node, copies: fc.constantFrom(1, 1, 3) }) },
    change('unmount'),
    change('reorder'),
    { weight: 2, arbitrary: change('change value', { value: fc.nat(2) }) },
    change('change service', { service }),
    change('hide'),
    change('suspend'),
    { weight: 3, arbitrary: fc.record({ type: fc.constant('resolve'), index }) },
    fc.record({ type: fc.constant('reject'), index }),
    fc.record({ type: fc.constant('retry') }),
    fc.record({ type: fc.constant('count'), index }),
  ),
  { minLength: 4, maxLength: 24, size: 'max' },
);

export const flatten = (nodes) => nodes.flatMap((each) => [each, ...flatten(each.children)]);

export const mapTree = (nodes, edit) =>
  nodes.flatMap((each) => edit({ ...each, children: mapTree(each.children, edit) }) ?? []);

/** A pure update of the tree, which React may run again when it rebases a transition. */
export function updateFor(command, key, tree) {
  const nodes = flatten(tree);
  // The place after the last node stands for the top level.
  const canBeTop = command.type === 'mount' || command.type === 'reorder';
  const target = nodes[command.index % (nodes.length + Number(canBeTop))]?.key;
  const edit = (apply) => (current) => mapTree(current, (each) => (each.key === target ? apply(each) : each));
  const editChildren = (apply) =>
    target === undefined ? apply : edit((each) => ({ ...each, children: apply(each.children) }));
  const mounted = Array.from({ length: command.copies ?? 0 }, (_, copy) => ({
    ...command.node,
    key: `${key}.${copy}`,
    children: [],
  }));
  return {
    mount: editChildren((children) => [...mounted, ...children]),
    reorder: editChildren((children) => children.toReversed()),
    unmount: edit(() => undefined),
    'change value': edit((each) => ({ ...each, value: command.value })),
    'change service': edit((each) => ({ ...each, service: command.service })),
    hide: edit((each) => ({ ...each, hidden: !each.hidden })),
    suspend: edit((each) => ({ ...each, blocked: !each.blocked })),
  }[command.type];
}

const mount = (at, node, more) => ({
  type: 'mount',
  index: at,
  copies: 1,
  node: { value: 1, extra: 'none', boundary: 'none', ...node },
  ...more,
});
const withCallback = { service: 'foreign promise', extra: 'callback' };

/** Sequences that once broke a promise, and that few seeds find. In most, a scope loops while something else changes. */
export const RARE_SEQUENCES = [
  [
    mount(2, { ...withCallback, boundary: 'inside' }, { copies: 3 }),
    { type: 'change value', index: 5, value: 0 },
    mount(6, { value: 0, service: 'async transient', extra: 'state', boundary: 'above' }),
    { type: 'resolve', index: 7 },
    { type: 'unmount', index: 3 },
  ],
  [
    mount(3, withCallback, { transition: true }),
    mount(0, { service: 'scoped' }),
    { type: 'unmount', index: 1 },
    { type: 'change value', index: 5, value: 2 },
    { type: 'change value', index: 3, value: 2 },
    mount(5, { value: 0, service: 'async transient', boundary: 'above' }, { copies: 3 }),
    { type: 'reject', index: 1 },
    { type: 'reorder', index: 7 },
    { type: 'resolve', index: 6 },
  ],
  [
    mount(1, { value: 0, service: 'async scoped', owner: 'hook' }),
    { type: 'change service', index: 2, service: 'transient', transition: true },
    { type: 'reject', index: 7 },
    { type: 'unmount', index: 6 },
    mount(6, { ...withCallback, value: 0, boundary: 'above' }, { copies: 3 }),
    { type: 'reject', index: 3 },
    { type: 'resolve', index: 7 },
    { type: 'reject', index: 7 },
    mount(2, { service: 'async scoped', boundary: 'inside' }),
    { type: 'change value', index: 2, value: 1, transition: true },
    { type: 'suspend', index: 7, transition: true },
  ],
  [
    mount(3, { value: 0, service: 'scoped', boundary: 'inside' }),
    { type: 'suspend', index: 7 },
    { type: 'suspend', index: 1 },
    mount(6, { value: 0, service: 'async transient', extra: 'callback', boundary: 'none' }),
    { type: 'change value', index: 5, value: 0 },
    { type: 'hide', index: 5 },
    { type: 'change value', index: 6, value: 1 },
    mount(2, { value: 0, service: 'scoped', owner: 'hook', boundary: 'above' }),
    mount(7, { value: 0, service: 'scoped', owner: 'hook', boundary: 'above' }),
    { type: 'change value', index: 2, value: 2 },
  ],
  // React 18 renders a suspended update again for each retry, so that every retry looks like an update.
  [
    mount(7, { ...withCallback, boundary: 'inside' }, { copies: 3 }),
    { type: 'resolve', index: 5 },
    { type: 'change value', index: 6, value: 0, transition: true },
  ],
  // Under act(), React prerenders two suspended transitions between its endless retries.
  [
    mount(2, { service: 'foreign promise', owner: 'hook', boundary: 'above' }, { copies: 3 }),
    { type: 'resolve', index: 2 },
    mount(4, { value: 0, service: 'scoped', owner: 'hook', boundary: 'inside' }),
    { type: 'suspend', index: 3, transition: true },
    mount(5, { value: 0, service: 'scoped', boundary: 'above' }),
    { type: 'resolve', index: 6 },
    mount(2, { service: 'async scoped', extra: 'callback', boundary: 'above' }),
    { type: 'suspend', index: 4 },
    { type: 'unmount', index: 7 },
    mount(3, { service: 'scoped', owner: 'hook', boundary: 'above' }, { transition: true }),
    mount(7, { value: 0, service: 'async transient', boundary: 'inside' }),
    mount(0, { value: 0, service: 'async transient', extra: 'callback', boundary: 'inside' }),
  ],
  [
    { type: 'unmount', index: 6 },
    { type: 'change service', index: 7, service: 'transient' },
    mount(4, { service: 'transient', owner: 'hook', slow: true, boundary: 'above' }, { transition: true }),
    mount(5, { service: 'foreign promise', extra: 'state', slow: true }, { copies: 3, transition: true }),
    mount(4, { value: 0, service: 'foreign promise', extra: 'state', boundary: 'above' }),
    { type: 'hide', index: 7, transition: true },
    mount(5, { service: 'foreign promise', slow: true, boundary: 'above' }, { transition: true }),
    { type: 'suspend', index: 1, transition: true },
  ],
  [
    { type: 'resolve', index: 2 },
    { type: 'hide', index: 0 },
    mount(1, { value: 0, service: 'async scoped', extra: 'callback', slow: true, boundary: 'inside' }),
    mount(3, { value: 0, service: 'foreign promise', slow: true }, { copies: 3, transition: true }),
    { type: 'change value', index: 4, value: 0 },
    { type: 'change value', index: 4, value: 2, transition: true },
    { type: 'unmount', index: 5, transition: true },
    mount(4, { service: 'async scoped' }, { transition: true }),
    { type: 'resolve', index: 4 },
    { type: 'resolve', index: 6 },
    mount(7, { value: 0, service: 'async scoped', extra: 'state', slow: true }),
  ],
  // Without its internals, React now and then retries these in turn, and never rests.
  [
    mount(0, { value: 0, service: 'async transient', extra: 'state' }, { copies: 3, transition: true }),
    mount(6, { value: 0, service: 'foreign promise', boundary: 'inside' }),
    mount(4, { service: 'async scoped', slow: true, boundary: 'above' }, { transition: true }),
    { type: 'reorder', index: 7, transition: true },
    { type: 'reorder', index: 4 },
    mount(6, { service: 'async scoped', extra: 'state', slow: true }, { transition: true }),
    { type: 'change value', index: 2, value: 1 },
    mount(7, { service: 'plain', extra: 'state' }, { transition: true }),
    mount(1, { value: 0, service: 'foreign promise', extra: 'state', slow: true, boundary: 'inside' }),
    { type: 'reorder', index: 3 },
    { type: 'resolve', index: 5 },
    mount(6, { service: 'async scoped', extra: 'callback', slow: true, boundary: 'above' }, { transition: true }),
  ],
  // The same, where each round would start the promises of identical scopes again.
  [
    mount(
      0,
      { value: 0, service: 'async transient', extra: 'callback', boundary: 'above' },
      { copies: 3, transition: true },
    ),
    { type: 'hide', index: 7 },
    { type: 'resolve', index: 7 },
    mount(7, { service: 'foreign promise' }, { copies: 3, transition: true }),
    mount(2, { value: 0, service: 'scoped', boundary: 'inside' }),
    { type: 'change value', index: 7, value: 1, transition: true },
    { type: 'reorder', index: 2 },
    { type: 'resolve', index: 4 },
  ],
];
