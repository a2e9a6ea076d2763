import {
  candidates,
  chooseBy,
  chooser,
  createRootScope,
  deferred,
  factory,
  strategy,
  token,
  verify,
} from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { failureOf, holding, moduleOf, tokens } from './support.js';

const { Argument } = tokens();

/** Layers of ids, bottom first. Each service needs two of the layer below, or the only one. */
function layers(height, width, link, bottom = []) {
  const ids = Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => token(`S${y}.${x}`)));
  const module = moduleOf(({ bind }) =>
    ids.forEach((layer, y) =>
      layer.forEach((id, x) =>
        link(bind(id), y ? [...new Set([x, (x + 1) % width])].map((at) => ids[y - 1][at]) : bottom),
      ),
    ),
  );
  return { ids: ids.flat(), top: ids.at(-1)[0], modules: [module] };
}

const verifyLayers = (...args) => verify({ modules: layers(...args).modules });

const links = {
  singleton: (binding, deps) => binding.toResultOf(holding, deps),
  scoped: (binding, deps) => binding.toResultOf(holding, deps).scoped(),
  transient: (binding, deps) => binding.toResultOf(holding, deps).transient(),
  alias: (binding, deps) => (deps.length ? binding.toAlias(deps[0]) : binding.toResultOf(holding)),
  async: (binding, deps) => binding.toAsync(holding, deps),
};

describe.each(Object.keys(links))('a chain of %s services', (kind) => {
  test.each(['top first', 'bottom first'])('may be 256 long and no more, asked for %s', async (order) => {
    const { ids, modules } = layers(257, 1, links[kind]);
    const root = createRootScope({ modules });
    const refused = [];
    for (const id of order === 'top first' ? ids.toReversed() : ids) {
      await root.getAsync(id).catch(({ code, path }) => refused.push([code, path[0]]));
    }
    expect(refused).toEqual([['LIMIT', 'S256.0']]);
  });

  test('gets the same answer from verify', () => {
    expect(verifyLayers(256, 1, links[kind])).toEqual([]);
    expect(verifyLayers(257, 1, links[kind]).map(({ code }) => code)).toEqual(['LIMIT']);
  });
});

test('a chain of 10,000 is refused before anything is built, in a short message', () => {
  const create = vi.fn();
  const { top, modules } = layers(10_000, 1, (binding, deps) => binding.toResultOf(create, deps).scoped());
  const root = createRootScope({ modules });
  for (const action of [() => root.get(top), () => root.get(factory(top, [Argument]))(1)]) {
    const { code, message } = failureOf(action);
    expect([code, message.length < 500]).toEqual(['LIMIT', true]);
  }
  expect(verify({ modules }).map(({ code }) => code)).toEqual(['LIMIT']);
  expect(create).not.toHaveBeenCalled();
});

test('10,000 constructors that each call the next are LIMIT too', () => {
  const { top, modules } = layers(10_000, 1, (binding, deps) =>
    binding.toResultOf((get) => get?.(), deps.map(deferred)),
  );
  expect(failureOf(() => createRootScope({ modules }).get(top)).code).toBe('LIMIT');
});

test('10,000 deferred links that are followed one by one work, and are disposed in order', async () => {
  const disposed = [];
  const { top, modules } = layers(10_000, 1, (binding, deps) =>
    binding.toResultOf(holding, deps.map(deferred)).onDispose((service) => disposed.push(service)),
  );
  const root = createRootScope({ modules });
  const built = [root.get(top)];
  for (const { deps } of built) built.push(...deps.map((get) => get()));
  await root.dispose();
  expect(disposed.filter((service, index) => service === built[index])).toHaveLength(10_000);
  expect(verify({ modules })).toEqual([]);
});

// A walk for each path would never end, so these tests need no clock.
describe('10,000 bindings with 2^99 paths from each top', () => {
  test.each(['singleton', 'scoped', 'async'])('%s services are each built once', async (kind) => {
    const disposed = [];
    const { ids, modules } = layers(100, 100, (...args) => links[kind](...args).onDispose((it) => disposed.push(it)));
    const root = createRootScope({ modules });
    await Promise.all(ids.slice(-100).map((id) => root.getAsync(id)));
    await root.dispose();
    expect(disposed).toHaveLength(10_000);
  });

  test("a factory's argument reaches the bottom", () => {
    const { top, modules } = layers(100, 100, links.scoped, [Argument]);
    let service = createRootScope({ modules }).get(factory(top, [Argument]))('given');
    while (service.deps) [service] = service.deps;
    expect(service).toBe('given');
  });

  test.each(['singleton', 'transient'])('%s services are verified, sound or broken', (kind) => {
    expect(verifyLayers(100, 100, links[kind])).toEqual([]);
    const { top, modules } = layers(100, 100, links[kind], [Argument]);
    expect(verify({ modules, children: [{}] })).toHaveLength(100);
    expect(failureOf(() => createRootScope({ modules }).get(top)).path).toHaveLength(101);
  });
});

// A plan for each pair would take minutes, and more memory than there is.
describe.each([
  ['chooseBy', (id) => chooseBy(id, Argument)],
  ['chooser', chooser],
  ['candidates', candidates],
  ['factory', factory],
])('5,000 consumers of a %s with 5,000 cases', (_, ask) => {
  const { Target, Missing } = tokens();
  const Case = strategy('Case');
  function verifyWith(link) {
    const module = moduleOf(({ bind }) => {
      bind(Target).toResultOf(holding);
      for (let index = 0; index < 5000; index++) {
        bind(token(`Consumer${index}`)).toResultOf(holding, [ask(Case)]);
        link(bind(Case), index).when(index);
      }
    });
    return verify({ modules: [module], provides: [Argument] });
  }

  test.each([
    ['services', (binding) => binding.toResultOf(holding)],
    ['aliases', (binding) => binding.toAlias(Target)],
    ['lazy', (binding) => binding.toResultOf(holding, [deferred(Target)])],
  ])('that are %s are verified', (_kind, link) => {
    expect(verifyWith(link)).toEqual([]);
  });

  test('of which one is broken give one problem', () => {
    const problems = verifyWith((binding, index) => binding.toResultOf(holding, index === 7 ? [Missing] : []));
    expect(problems.map(({ path }) => path)).toEqual([['Consumer0', 'Case', 'Missing']]);
  });
});
