import { Container, ContainerModule } from 'inversify';
import * as main from 'scopewell';
import * as lean from 'scopewell/lean';
import { expect, test } from 'vitest';
import { failureOf } from './support.js';

class Clock {}

test('lean has the exports of the main entry', () => {
  expect(Object.keys(lean).sort()).toEqual(Object.keys(main).sort());
});

test('the two entries share one core, so modules and errors go both ways', () => {
  for (const [definer, opener] of [
    [lean, main],
    [main, lean],
  ]) {
    const app = definer.defineModule('app', ({ bind }) => bind(Clock).toSelf());
    expect(opener.createRootScope({ modules: [app] }).get(Clock)).toBeInstanceOf(Clock);
    expect(opener.verify({ modules: [app] })).toEqual([]);
  }
  expect(lean.ServiceError).toBe(main.ServiceError);
});

const legacy = new ContainerModule(() => {});

test.each([
  ['a container', () => lean.createRootScope({ container: new Container() })],
  ['a ContainerModule', () => lean.createRootScope({ modules: [legacy] })],
  ['a ContainerModule in a child', () => lean.createRootScope().createScope({ modules: [legacy] })],
  [
    'an included ContainerModule',
    () => lean.createRootScope({ modules: [lean.defineModule('app', ({ include }) => include(legacy))] }),
  ],
  ['toInjectable', () => lean.defineModule('app', ({ bind }) => bind(Clock).toInjectable())],
])('%s is INVALID, and the message names the entry to use', (_, action) => {
  expect(failureOf(action)).toMatchObject({ code: 'INVALID', message: expect.stringContaining('from "scopewell"') });
});

test('verify reports inversify code as a problem', () => {
  expect(lean.verify({ modules: [legacy] })).toMatchObject([{ code: 'INVALID' }]);
});
