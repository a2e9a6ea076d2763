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
