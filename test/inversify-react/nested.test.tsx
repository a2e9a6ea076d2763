import { render } from '@testing-library/react';
import { Container } from 'inversify';
import { Provider, useContainer, useInjection } from 'scopewell/inversify-react';
import { expect, test, vi } from 'vitest';
import { containerWith, Show } from './support.js';

function under(outer, inner, hook) {
  const seen = [];
  render(
    <Provider container={outer}>
      <Provider container={inner}>
        <Show hook={() => void seen.push(hook())} />
      </Provider>
    </Provider>,
  );
  return seen.at(-1);
}

const useJoined = () => useContainer((container) => container);

test('a container that is a real child of the one above is used as it is', () => {
  const outer = new Container();
  const inner = new Container({ parent: outer });
  expect(under(outer, inner, useJoined)).toBe(inner);
});

test("the inner container's options hold, and what is autobound goes into it", () => {
  class Session {}
  class Job {}
  const [outer, inner] = [new Container(), new Container({ autobind: true, defaultScope: 'Singleton' })];
  outer.bind(Job).toConstantValue('named').whenNamed('other');
  const useBoth = () => [useInjection(Session), useInjection(Job)];
  const [session, job] = under(outer, inner, useBoth);
  expect([session === inner.get(Session), job === inner.get(Job), outer.isBound(Session)]).toEqual([true, true, false]);
});

test("an inner container's own parent comes before the provider above", () => {
  const inner = new Container({ parent: containerWith({ a: 'parent' }) });
  const joined = under(containerWith({ a: 'outer', b: 'outer' }), inner, useJoined);
  expect([joined.get('b'), joined.getAll('a', { chained: true })]).toEqual(['outer', ['parent', 'outer']]);
});

test('a handler that both containers have runs for each', () => {
  const [outer, inner] = [new Container(), containerWith({ a: 1 })];
  const increment = (_, value) => value + 1;
  for (const container of [outer, inner]) container.onActivation('a', increment);
  expect(under(outer, inner, useJoined).get('a')).toBe(3);
});

test("unbinding through the joined container runs the outer container's deactivation handlers, and leaves none behind", () => {
  const [outer, inner] = [new Container(), containerWith({ a: 1, b: 2 })];
  const deactivate = vi.fn();
  for (const id of ['a', 'b']) outer.onDeactivation(id, deactivate);
  const joined = under(outer, inner, useJoined);
  expect([joined.get('a'), joined.get('b')]).toEqual([1, 2]);
  joined.unbind('a');
  inner.unbind('b');
  expect(deactivate.mock.calls).toEqual([[1]]);
});

test('restore in the inner container shows through the joined container', () => {
  const inner = containerWith({ a: 1 });
  const joined = under(new Container(), inner, useJoined);
  inner.snapshot();
  inner.rebind('a').toConstantValue(2);
  expect(joined.get('a')).toBe(2);
  inner.restore();
  expect(joined.get('a')).toBe(1);
});

test.each([
  ['a parent of its own', { inner: 'own' }, ['inner', 'own', 'middle', 'top']],
  ['the provider above as its parent', { inner: 'middle' }, ['inner', 'middle', 'top']],
  ['the parent of the provider above', { inner: 'own', middle: 'own' }, ['inner', 'middle', 'own', 'top']],
])('deactivation goes from the inside out when the inner container has %s', (_, parents, order) => {
  const log = [];
  const made = {};
  for (const name of ['top', 'own', 'middle', 'inner']) {
    made[name] = new Container({ parent: made[parents[name]] });
    made[name].onDeactivation('a', () => void log.push(name));
  }
  made.inner.bind('a').toConstantValue(1);
  const seen = [];
  const useKept = () => void seen.push(useJoined());
  render(
    <Provider container={made.top}>
      <Provider container={made.middle}>
        <Provider container={made.inner}>
          <Show hook={useKept} />
        </Provider>
      </Provider>
    </Provider>,
  );
  const joined = seen.at(-1);
  joined.get('a');
  joined.unbind('a');
  expect(log).toEqual(order);

  made.own.bind('a').toConstantValue(2);
  made.own.get('a');
  made.own.unbind('a');
  expect(log).toEqual([...order, 'own']);
});
