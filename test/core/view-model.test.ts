import { ViewModel } from 'scopewell/core';
import { expect, test, vi } from 'vitest';

test('setState merges a patch into a new state, and then tells subscribers', () => {
  const initial = { count: 0, label: 'a' };
  const model = new ViewModel(initial);
  const seen = [];
  model.subscribe(() => seen.push(model.getSnapshot().count));
  model.setState({ count: 1 });
  model.setState(({ count }) => ({ count: count + 1 }));
  expect([seen, model.state, initial.count]).toEqual([[1, 2], { count: 2, label: 'a' }, 0]);
});

test('a patch that changes nothing keeps the state and tells nobody', () => {
  const model = new ViewModel({ count: NaN });
  const { state } = model;
  const listener = vi.fn();
  model.subscribe(listener);
  model.setState({ count: NaN });
  expect(model.state).toBe(state);
  expect(listener).not.toHaveBeenCalled();
});

test('a listener that is added or removed during a change does not hear of it', () => {
  const model = new ViewModel({ count: 0 });
  const [added, removed] = [vi.fn(), vi.fn()];
  model.subscribe(() => {
    model.subscribe(added);
    unsubscribe();
  });
  const unsubscribe = model.subscribe(removed);
  model.setState({ count: 1 });
  model.setState({ count: 2 });
  expect([added.mock.calls.length, removed.mock.calls.length]).toEqual([1, 0]);
});

const fail = (error) => () => {
  throw error;
};

test('a listener that throws stops no other, and its error reaches the caller', () => {
  const model = new ViewModel({ count: 0 });
  const [error, later] = [new Error('first'), vi.fn()];
  model.subscribe(fail(error));
  model.subscribe(later);
  expect(() => model.setState({ count: 1 })).toThrow(error);
  expect(() => model.setState(() => ({ count: 2 }))).toThrow(error);
  expect([model.state.count, later.mock.calls.length]).toEqual([2, 2]);
});

test('when several listeners throw, no error is lost', () => {
  const model = new ViewModel({ count: 0 });
  const errors = [new Error('first'), undefined];
  for (const error of errors) model.subscribe(fail(error));
  expect(() => model.setState({ count: 1 })).toThrow(expect.objectContaining({ name: 'AggregateError', errors }));
});

test.each([
  ['another field', () => ({ count: 1 }), { label: 'b' }, { count: 1, label: 'b' }],
  ['a field that the updater copies', (state) => ({ ...state, count: 1 }), { label: 'b' }, { count: 1, label: 'b' }],
  ['the same field', ({ count }) => ({ count: count + 1 }), ({ count }) => ({ count: count + 10 }), { count: 11 }],
  ['a field, when the updater changes nothing', () => ({}), { label: 'b' }, { count: 0, label: 'b' }],
])('a setState inside an updater is kept: %s', (_, outer, inner, expected) => {
  const model = new ViewModel({ count: 0, label: 'a' });
  let heard;
  model.subscribe(() => (heard = model.state));
  model.setState((state) => {
    model.setState(inner);
    return outer(state);
  });
  expect(model.state).toMatchObject(expected);
  expect(heard).toBe(model.state);
});

test('updates that nest, also by way of another store, apply in the order of their calls', () => {
  const model = new ViewModel({ text: '' });
  const other = new ViewModel({ count: 0 });
  const append = (letter, inside?) =>
    model.setState(({ text }) => {
      inside?.();
      return { text: text + letter };
    });
  other.subscribe(() => append('d'));
  append('a', () => {
    append('b', () => append('c'));
    other.setState({ count: 1 });
  });
  expect(model.state.text).toBe('abcd');
});

test('an updater or a listener that throws loses no other update, and leaves the store working', () => {
  const model = new ViewModel({ a: 0, b: 0, c: 0 });
  const error = new Error('broken');
  const setAndFail = () => {
    model.setState({ a: 1 });
    throw error;
  };
  expect(() => model.setState(setAndFail)).toThrow(error);
  const unsubscribe = model.subscribe(() => {
    unsubscribe();
    throw error;
  });
  const setBoth = () => {
    model.setState({ b: 1 });
    return { c: 1 };
  };
  expect(() => model.setState(setBoth)).toThrow(error);
  expect(model.state).toEqual({ a: 1, b: 1, c: 1 });
});

test('a listener may set state, and sees it at once', () => {
  const model = new ViewModel({ count: 0, double: 0 });
  const seen = [];
  model.subscribe(() => {
    model.setState(({ count }) => ({ double: count * 2 }));
    seen.push(model.state.double);
  });
  model.setState(() => ({ count: 2 }));
  expect(seen).toEqual([4, 4]);
});
