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

const useStandIn = () => useContainer((container) => container);

test('a container that is a real child of the one above needs no stand-in', () => {
  const outer = new Container();
  const inner = new Container({ parent: outer });
  expect(under(outer, inner, useStandIn)).toBe(inner);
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
  const standIn = under(containerWith({ a: 'outer', b: 'outer' }), inner, useStandIn);
  expect([standIn.get('b'), standIn.getAll('a', { chained: true })]).toEqual(['outer', ['parent', 'outer']]);
});

test('a handler that both containers have runs for each', () => {
  const [outer, inner] = [new Container(), containerWith({ a: 1 })];
  const increment = (_, value) => value + 1;
  for (const container of [outer, inner]) container.onActivation('a', increment);
  expect(under(outer, inner, useStandIn).get('a')).toBe(3);
});

test("unbinding through the stand-in runs the outer container's deactivation handlers, and leaves none behind", () => {
  const [outer, inner] = [new Container(), containerWith({ a: 1, b: 2 })];
  const deactivate = vi.fn();
  for (const id of ['a', 'b']) outer.onDeactivation(id, deactivate);
  const standIn = under(outer, inner, useStandIn);
  expect([standIn.get('a'), standIn.get('b')]).toEqual([1, 2]);
  standIn.unbind('a');
  inner.unbind('b');
  expect(deactivate.mock.calls).toEqual([[1]]);
});

test('restore in the inner container shows through the stand-in', () => {
  const inner = containerWith({ a: 1 });
  const standIn = under(new Container(), inner, useStandIn);
  inner.snapshot();
  inner.rebind('a').toConstantValue(2);
  expect(standIn.get('a')).toBe(2);
  inner.restore();
  expect(standIn.get('a')).toBe(1);
});
