import fc from 'fast-check';

const index = fc.nat(7);
export const SERVICES = ['plain', 'scoped', 'transient', 'async scoped', 'async transient', 'foreign promise'];
const service = fc.constantFrom(...SERVICES);
const node = fc.record({
  value: fc.nat(1),
  service,
  // `state` is a value that is new in each retry until its component commits.
  extra: fc.constantFrom('none', 'none', 'none', 'state'),
  owner: fc.constantFrom('scope', 'scope', 'hook'),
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
    { weight: 2, arbitrary: change('change key') },
    change('change type'),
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
    'change key': edit((each) => ({ ...each, innerKey: key })),
    'change type': edit((each) => ({ ...each, isOtherType: !each.isOtherType })),
    hide: edit((each) => ({ ...each, hidden: !each.hidden })),
    suspend: edit((each) => ({ ...each, blocked: !each.blocked })),
  }[command.type];
}

/** What every run begins with: a node is replaced while it loads, by one that only its place tells apart. */
export const FIRST_SEQUENCES = ['change key', 'change type'].flatMap((type) =>
  ['scope', 'hook'].map((owner) => [
    { type: 'mount', index: 0, copies: 1, node: { value: 1, service: 'async scoped', owner, boundary: 'above' } },
    { type, index: 0 },
  ]),
);
