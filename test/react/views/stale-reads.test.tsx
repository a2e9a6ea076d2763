import { lazy, Suspense } from 'react';
import { ContainerProvider, useViewModel } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { createStage } from '../../support/stage.js';
import { sleep } from '../../support/time.js';
import { Cart, shop } from './cart.js';
import * as fresh from './fresh.compiled.js';
import * as sound from './sound.compiled.js';
import * as stale from './stale.compiled.js';

const { Reading: _, ...viewers } = fresh;
const all = (components) => Object.entries(components).map(([name, Component]) => <Component key={name} />);

/** A component is warned of once, so each test takes a copy of its own. */
const freshCopy = (name) => import(/* @vite-ignore */ `./stale.compiled.tsx?${name}&.compiled.tsx`);

/** Renders `ui`, and gives the stage and the cart. */
async function open(ui, options) {
  const stage = createStage(options);
  let cart;
  function Follower() {
    [, cart] = useViewModel(Cart);
    return null;
  }
  const render = (children) =>
    stage.render(
      <ContainerProvider modules={[shop]}>
        <Follower />
        {children}
      </ContainerProvider>,
    );
  await render(ui);
  return { ...stage, render, cart };
}

const warningsOf = (stage) => vi.waitFor(() => (expect(stage.logged).not.toEqual([]), stage.logged.splice(0)), 5000);
const namesIn = (warnings) => warnings.map((warning) => /<(\w+)>/.exec(warning)[1]);

test.each([
  ['plain', {}],
  ['strict', { strict: true }],
  ['acting', { strict: true, acting: true }],
])('each frozen component is named once, and no sound one is: %s', async (mode, options) => {
  const frozen = await freshCopy(mode);
  const stage = await open([all(sound), all(viewers), <p key="">{all(frozen)}</p>], options);
  await stage.run(() => stage.cart.setState({ owner: { id: 7, name: 'Bea' } }));
  await sleep(60);
  expect(stage.logged).toEqual([]);

  const buttons = [...stage.element.querySelectorAll('p button')];
  await stage.run(() => buttons.forEach((button) => button.click()));
  expect(buttons.map((button) => button.textContent)).toEqual(buttons.map(() => 'empty'));
  expect(namesIn(await warningsOf(stage)).toSorted()).toEqual([
    'ArrowField',
    'BeforeInstance',
    'BeforeService',
    'CustomHook',
    'Getter',
    'Inner',
    'Method',
    'RowsBesideHandler',
    'State',
    'Uncompiled',
    'Unsubscribed',
  ]);

  await stage.run(() => stage.cart.add('b'));
  await sleep(60);
  expect(stage.logged).toEqual([]);
});

test('the warning gives the cause and the fix', async () => {
  const stage = await open([<stale.Method key="method" />, <stale.ChildWithGetter key="child" />]);
  await stage.run(() => stage.cart.add('a'));
  expect(await warningsOf(stage)).toEqual([
    'scopewell: <Method> shows an old state of Cart. It reads from the instance in render, and React Compiler keeps the result for as long as that is the same object. Pass the Cart to useView(), and read from what that gives.',
    'scopewell: <Getter> shows an old state of Cart. It reads from the instance in render, and does not subscribe to it. React Compiler does not render a component again for the same props. Pass the Cart to useView(), and read from what that gives.',
  ]);
});

test('a component that Suspense hides is not stale', async () => {
  const Never = lazy(() => new Promise(() => {}));
  const page = (more) => (
    <Suspense>
      <stale.CustomHook />
      {more}
    </Suspense>
  );
  const stage = await open(page());
  await stage.render(page(<Never />));
  await stage.run(() => stage.cart.add('a'));
  await sleep(60);
  expect(stage.logged).toEqual([]);
});

test('the state is plain data again after a render that was watched', async () => {
  const { cart } = await open(<sound.FieldThatStays />);
  expect([cart.state, cart.state.owner].map(Object.getOwnPropertyDescriptors)).toMatchObject([
    { rows: { value: [], writable: true, enumerable: true } },
    { id: { value: 7 } },
  ]);
});
