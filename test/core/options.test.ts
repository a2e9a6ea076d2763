import { createRootScope, deferred, factory, provide, provideLive, qualified, verify } from 'scopewell/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { childOf, failure, failureOf, holding, rejection, rootOf, tokens } from './support.js';

const { Session, Page, Guard } = tokens();

describe('passThrough', () => {
  const redirect = new Response(null, { status: 302 });
  const passThrough = (thrown) => thrown instanceof Response;
  const throwing = (thrown) => () => {
    throw thrown;
  };
  const rootThatThrows = (thrown) =>
    rootOf(
      ({ bind }) => {
        bind(Guard).toResultOf(throwing(thrown));
        bind(Session).toAsync(async () => throwing(thrown)());
        bind(Page).toResultOf(holding, [Session]).scoped();
      },
      { passThrough },
    );

  test.each([
    ['get', (scope) => scope.get(Guard)],
    ['getAsync', (scope) => scope.getAsync(Page)],
    ['a deferred', (scope) => scope.get(deferred(Page)).async()],
    ['a factory', (scope) => scope.get(factory(Page)).async()],
    ['a child scope', (scope) => scope.createScope().getAsync(Page)],
    [
      'a request inside another load',
      (scope) =>
        childOf(scope, ({ bind }) => bind(Page).toAsync((later) => later.async(), [deferred(Session)])).getAsync(Page),
    ],
  ])('what it accepts comes out of %s as it was thrown', async (_, ask) => {
    await expect((async () => ask(rootThatThrows(redirect)))()).rejects.toBe(redirect);
  });

  test('anything else is still a ServiceError with its path', async () => {
    expect(await rejection(rootThatThrows(new Error('down')).getAsync(Page))).toBe('CONSTRUCTION Page > Session');
  });

  test('if it throws itself, that goes to onError and the failure is kept', () => {
    const errors = [];
    const options = { passThrough: (thrown) => thrown.digest.length, onError: (error) => errors.push(error) };
    const root = rootOf(({ bind }) => bind(Guard).toResultOf(throwing(new Error('down'))), options);
    expect([failure(() => root.get(Guard)), errors]).toEqual(['CONSTRUCTION Guard', [expect.any(TypeError)]]);
  });

  test('it is not asked about faults of wiring', () => {
    expect(failure(() => createRootScope({ passThrough: () => true }).get(Page))).toBe('MISSING Page');
  });
});

test.each([
  ['modules', () => createRootScope({ module: [] })],
  ['onError', () => createRootScope({ onerror: holding })],
  ['values', () => createRootScope().createScope({ value: [] })],
  ['provides', () => verify({ children: [{ provide: [] }] })],
  ['equals', () => provide(Page, 1, { equal: Object.is })],
  ['equals', () => provideLive(Page, 1, { equal: Object.is })],
  ['name', () => qualified(Page, { named: 'main' })],
])('a misspelt option gets a warning that suggests %s', (name, action) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  action();
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`Did you mean "${name}"?`)]]);
});

test.each([
  ['equals', () => provide(Page, 1, { equals: true })],
  ['provide()', () => provide(Page, 1, Object.is)],
  ['passThrough', () => createRootScope({ passThrough: true })],
])('a wrong %s is INVALID', (name, action) => {
  expect(failureOf(action)).toMatchObject({ code: 'INVALID', message: expect.stringContaining(name) });
});
