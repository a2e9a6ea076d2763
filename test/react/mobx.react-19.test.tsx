import { makeAutoObservable } from 'mobx';
import { observer } from 'mobx-react-lite';
import { ContainerProvider, defineModule, useService } from 'scopewell';
import { expect, test } from 'vitest';
import { createStage } from '../support/stage.js';

class Counter {
  count = 0;
  constructor() {
    makeAutoObservable(this);
  }
  increment() {
    this.count++;
  }
}

test('a MobX store drives an observer', async () => {
  const module = defineModule('counter', ({ bind }) => void bind(Counter).toSelf());
  const View = observer(() => {
    const counter = useService(Counter);
    return <button onClick={() => counter.increment()}>{counter.count}</button>;
  });
  const stage = createStage({ strict: true, acting: true });
  await stage.render(
    <ContainerProvider modules={[module]}>
      <View />
    </ContainerProvider>,
  );
  await stage.run(() => stage.element.querySelector('button').click());
  expect(stage.text()).toBe('1');
});
