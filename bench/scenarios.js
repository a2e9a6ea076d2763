// What is measured, and the targets. A scenario's first entrant is the subject: the others are compared with it.
// A target bounds the subject's figure (`limit`), or that figure divided by the entrant's (`ratio`).

const atMost = (bound) => ({ text: `at most ${bound}`, holds: (value) => value <= bound });
const written = (number) => number.toLocaleString('en-US');

const entrant = (contender, size, targets) => ({ contender, label: contender, size, ...targets });

function rows(size, bound) {
  return {
    name: `rows-${size}`,
    title: `Mount and unmount ${written(size)} rows`,
    work: 'rows',
    measure: 'time',
    entrants: [
      entrant('scopewell', size),
      entrant('hand-written', size),
      entrant('empty-hooks', size),
      entrant('brandi-react', size, { ratio: atMost(bound) }),
      entrant('inversify-react', size),
      entrant('bunshi', size),
      entrant('inversify-react-8', size),
    ],
  };
}

/** scopewell beside itself, with more and less to do. */
function scaling(name, title, work, large, small) {
  const sized = (size) => entrant('scopewell', size, { label: `scopewell, ${written(size)}` });
  return { name, title, work, measure: 'time', entrants: [sized(large), sized(small)] };
}

const HEAP_ROWS = 2000;
const CONTAINERS = ['scopewell', 'inversify', 'typed-inject', 'awilix', 'brandi', 'inversify-jit'];
const REACT_PEERS = ['empty-hooks', 'brandi-react', 'inversify-react', 'bunshi'];

export const scenarios = [
  rows(1000, 1.3),
  rows(10_000, 1.5),
  {
    name: 'heap',
    title: 'Heap for each mounted row',
    work: 'rows',
    measure: 'heap',
    entrants: [
      entrant('scopewell', HEAP_ROWS, { limit: 2200 }),
      entrant('hand-written', HEAP_ROWS),
      ...REACT_PEERS.map((peer) => entrant(peer, HEAP_ROWS)),
      entrant('inversify-react-8', HEAP_ROWS),
    ],
  },
  {
    name: 'rerender',
    title: 'Re-render 1,000 consumers',
    work: 'rerender',
    measure: 'time',
    entrants: [
      entrant('scopewell', 1000),
      entrant('hand-written', 1000, { label: '`useContext`' }),
      ...REACT_PEERS.map((peer) => entrant(peer, 1000)),
    ],
  },
  {
    name: 'view-models',
    title: 'Mount, change and unmount 1,000 view models',
    work: 'viewModels',
    measure: 'time',
    entrants: [
      entrant('scopewell', { rows: 1000, hook: 'useCounter' }, { label: '`useViewModel`' }),
      entrant('scopewell', { rows: 1000, hook: 'useCounterView' }, { label: '`useView`' }),
      entrant('hand-written', { rows: 1000, hook: 'useCounter' }),
    ],
  },
  {
    name: 'change',
    title: 'One view model in 1,000 changes',
    work: 'change',
    measure: 'renders',
    entrants: [entrant('scopewell', 1000)],
  },
  {
    name: 'singleton',
    title: '`get` of a built singleton',
    work: 'singleton',
    measure: 'time',
    entrants: CONTAINERS.map((contender) => entrant(contender)),
  },
  {
    name: 'transients',
    title: 'A tree of seven transients',
    work: 'transients',
    measure: 'time',
    entrants: CONTAINERS.map((contender) => entrant(contender)),
  },
  scaling('keyed-rules', 'Choose among keyed rules', 'keyedRules', 10_000, 10),
  scaling('object-rules', 'Choose among object rules', 'objectRules', 10_000, 10),
  scaling('verify', 'Load and `verify` bindings', 'verification', 10_000, 1000),
  scaling('verify-broken', 'The same, all needing a missing id', 'brokenVerification', 10_000, 1000),
];
