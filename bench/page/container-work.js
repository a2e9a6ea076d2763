import { Api, LeafA, LeafB, LeafC, LeafD, Left, Right, Trunk } from './services.js';
import { expectEqual, idle, range } from './support.js';

const KEPT = 64;
const CRITERIA = 10;

/** Times calls of `call`. Each result is stored, and the last ones are checked, so the compiler cannot drop a call. */
function repeated(call, check) {
  const kept = Array.from({ length: KEPT });
  function loop(times) {
    for (let index = 0; index < times; index++) kept[index % KEPT] = call(index);
  }
  return {
    run(times) {
      const start = performance.now();
      loop(times);
      const time = performance.now() - start;
      const last = range(Math.min(times, KEPT)).map((back) => times - 1 - back);
      check(
        last.map((index) => kept[index % KEPT]),
        last,
      );
      return time;
    },
  };
}

/** Gets a singleton that is already built. */
export function singleton({ createContainer }) {
  const { getApi } = createContainer();
  const api = getApi();
  expectEqual(api.constructor, Api, 'The class of the singleton');
  return repeated(getApi, (results) => {
    for (const result of results) expectEqual(result, api, 'The singleton');
  });
}

/** Builds a tree of seven transients. */
export function transients({ createContainer }) {
  const classes = [Trunk, Left, Right, LeafA, LeafB, LeafC, LeafD];
  const nodesOf = (trunk) => {
    const { left, right } = trunk;
    return [trunk, left, right, left.a, left.b, right.c, right.d];
  };
  return repeated(createContainer().getTrunk, (trunks) => {
    const nodes = trunks.flatMap(nodesOf);
    nodes.forEach((node, index) => expectEqual(node.constructor, classes[index % classes.length], 'A transient'));
    expectEqual(new Set(nodes).size, nodes.length, 'Distinct transients');
  });
}

/** Asks in turn for ten cases that are spread evenly over the rules, the last rule included. */
function choice({ createChooser }, size, ruleFor) {
  const choose = createChooser(range(size).map(ruleFor));
  const winners = range(CRITERIA).map((step) => ((step + 1) * size) / CRITERIA - 1);
  const criteria = winners.map(ruleFor);
  return repeated(
    (index) => choose(criteria[index % CRITERIA]),
    (results, calls) => results.forEach((result, at) => expectEqual(result, winners[calls[at] % CRITERIA], 'A case')),
  );
}

const padded = (number) => String(number).padStart(5, '0');

/** Chooses among `size` keys. */
export function keyedRules(contender, size) {
  return choice(contender, size, (index) => `type-${padded(index)}`);
}

/** Chooses among `size` objects of two fields. */
export function objectRules(contender, size) {
  return choice(contender, size, (index) => ({
    type: `type-${padded(index % 100)}`,
    region: `region-${padded(Math.floor(index / 100))}`,
  }));
}

function verifying(loadAndVerify, needs, expected) {
  return {
    async run(times) {
      let total = 0;
      for (let done = 0; done < times; done++) {
        const start = performance.now();
        const problems = loadAndVerify(needs);
        total += performance.now() - start;
        expectEqual(problems.join(), expected.join(), 'The problems');
        await idle();
      }
      return total;
    },
  };
}

/** Defines, loads and verifies `size` bindings, each of which needs two earlier ones. */
export function verification({ loadAndVerify }, size) {
  const needs = range(size).map((index) => (index ? [Math.floor(index / 2), Math.floor(index / 3)] : []));
  expectEqual(loadAndVerify(needs.with(size - 1, [0, size])).join(), 'MISSING', 'The problems of broken wiring');
  return verifying(loadAndVerify, needs, []);
}

/** The same, but all except the first need an id that nothing binds. */
export function brokenVerification({ loadAndVerify }, size) {
  const needs = range(size).map((index) => (index ? [0, size] : []));
  return verifying(loadAndVerify, needs, Array(size - 1).fill('MISSING'));
}
