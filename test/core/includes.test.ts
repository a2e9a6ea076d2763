import { ContainerModule } from 'inversify';
import { all, createRootScope, defineModule, verify } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { failure, failureOf, holding, moduleOf, summary, tokens } from './support.js';

const { Session, Undo, Url, Row, UserId } = tokens();

const including = (...modules) => moduleOf(({ include }) => include(...modules));
const platform = moduleOf(({ bind }) => bind(Session).toResultOf(holding), 'platform');
const undo = moduleOf(({ bind }) => bind(Undo).toResultOf(holding), 'undo');
const billing = including(platform);
const editor = including(platform, including(undo));
const http = defineModule('http', ({ bind }, url: string) => bind(Url).toResultOf(() => ({ url })));

/** Scopes with these lists of modules, each inside the one before. */
function nested(...lists) {
  const scopes = [];
  for (const modules of lists) scopes.push(scopes.at(-1)?.createScope({ modules }) ?? createRootScope({ modules }));
  return scopes;
}

/** For each scope, the position of the outermost one that gives the same instance. */
function sources(id, ...lists) {
  const instances = nested(...lists).map((scope) => scope.get(id));
  return instances.map((instance) => instances.indexOf(instance));
}

test.each([
  ['lists it', [[platform], [billing]], [0, 0]],
  ['includes it', [[including(platform)], [billing]], [0, 0]],
  ['is further up', [[platform], [], [including(billing)]], [0, 0, 0]],
  ['is the nearer of two', [[platform], [platform], [billing]], [0, 1, 1]],
])('an included module is reused from a scope above that %s', (_, lists, expected) => {
  expect(sources(Session, ...lists)).toEqual(expected);
});

test('a listed module always loads, wherever it stands in the list', () => {
  expect(sources(Session, [platform], [platform], [billing, platform], [platform, billing])).toEqual([0, 1, 2, 3]);
});

test('siblings share no module that only they include', () => {
  const root = createRootScope();
  const [a, b] = [1, 2].map(() => root.createScope({ modules: [billing] }).get(Session));
  expect(a).not.toBe(b);
});

test('a reused module adds no second binding or wrapper', () => {
  const traced = moduleOf(({ bind, wrap }) => {
    bind(Url).toValue('url');
    wrap(Url, (url) => `(${url})`);
  });
  expect(nested([traced], [including(traced)])[1].get(all(Url))).toEqual(['(url)']);
});

test('a ContainerModule is reused too', () => {
  const foreign = new ContainerModule(({ bind }) => void bind(Session).toDynamicValue(holding).inSingletonScope());
  expect(sources(Session, [foreign], [including(foreign)], [foreign])).toEqual([0, 0, 2]);
});

test('a module is reused only if the nearest scope that has it has equal options', () => {
  const lists = ['/a', '/a', '/b', '/a'].map((url) => [including(http.with(url))]);
  expect(sources(Url, ...lists)).toEqual([0, 0, 2, 3]);
  expect(nested(...lists).map((scope) => scope.get(Url).url)).toEqual(['/a', '/a', '/b', '/a']);
});

describe('a module that is listed again below itself', () => {
  test('has its own copy of what it alone brought in, and shares the rest', () => {
    const lists = [[platform, editor], [editor], [editor], [including(undo)]];
    expect(sources(Undo, ...lists)).toEqual([0, 1, 2, 2]);
    expect(sources(Session, ...lists)).toEqual([0, 0, 0, 0]);
  });

  test('shares what another module brought in too', () => {
    expect(sources(Session, [editor, billing], [editor])).toEqual([0, 0]);
    expect(sources(Session, [including(editor, platform)], [editor])).toEqual([0, 0]);
  });

  test('has its own copy if it was included above, or had other options there', () => {
    expect(sources(Undo, [including(editor)], [editor])).toEqual([0, 1]);
    const document = defineModule('document', ({ include }, _id: number) => include(undo));
    expect(sources(Undo, [document.with(1)], [document.with(2)])).toEqual([0, 1]);
  });

  test('has its own copy of what it brought in with others that are listed again', () => {
    const toolbar = including(undo);
    expect(sources(Undo, [editor, toolbar], [editor, toolbar])).toEqual([0, 1]);
  });
});

test("verify agrees that a reused module's singleton does not see the scope that includes it", () => {
  const rows = moduleOf(({ bind }) => bind(Row).toResultOf(holding, [UserId]));
  const page = moduleOf(({ bind, include }) => {
    include(rows);
    bind(UserId).toValue('a');
  });
  expect(failure(() => nested([rows], [page])[1].get(Row))).toBe('CAPTIVE Row > UserId');
  expect(verify({ modules: [rows], children: [{ modules: [page] }] }).map(summary)).toEqual(['CAPTIVE Row > UserId']);
  expect(verify({ children: [{ modules: [page] }] })).toEqual([]);
});

test('10,000 nested includes are LIMIT, for a scope and for verify', () => {
  let top = platform;
  for (let level = 0; level < 10_000; level++) top = including(top);
  expect(failureOf(() => nested([top]))).toMatchObject({ code: 'LIMIT', message: expect.stringContaining('includes') });
  expect(verify({ modules: [top] }).map(summary)).toEqual(['LIMIT']);
});
