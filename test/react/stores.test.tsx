import { BehaviorSubject } from 'rxjs';
import { ContainerProvider, defineModule, token, useViewModel, ViewModel } from 'scopewell';
import { expect, test } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { createStage } from '../support/stage.js';

const Store = token('Store');

async function mount(store, ...selection) {
  const stage = createStage({ strict: true, acting: true });
  const module = defineModule('store', ({ bind }) => void bind(Store).toResultOf(() => store));
  const states = [];
  function View() {
    const [state] = useViewModel(Store, ...selection);
    states.push(state);
    return JSON.stringify(state);
  }
  await stage.render(
    <ContainerProvider modules={[module]}>
      <View />
    </ContainerProvider>,
  );
  return { ...stage, states };
}

test('a Zustand store drives a component', async () => {
  const store = createStore(() => ({ count: 0 }));
  const stage = await mount(store, ({ count }) => count);
  await stage.run(() => store.setState({ count: 1 }));
  expect(stage.text()).toBe('1');
});

test('a BehaviorSubject drives a component, and is unsubscribed afterwards', async () => {
  const subject = new BehaviorSubject(0);
  const stage = await mount(subject);
  await stage.run(() => subject.next(1));
  expect(stage.text()).toBe('1');
  await stage.unmount();
  expect(subject.observed).toBe(false);
});

test('a selector that makes a new object does not loop, and isEqual spares the render', async () => {
  const model = new ViewModel({ a: 1, b: 1 });
  const stage = await mount(
    model,
    ({ a }) => ({ a }),
    (x, y) => x.a === y.a,
  );
  stage.states.length = 0;
  await stage.run(() => model.setState({ b: 2 }));
  expect(stage.states).toEqual([]);
  await stage.run(() => model.setState({ a: 2 }));
  expect(stage.text()).toBe('{"a":2}');
});
