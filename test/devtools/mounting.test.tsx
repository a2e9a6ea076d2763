import { render } from '@testing-library/react';
import { Profiler, StrictMode, Suspense } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { ContainerProvider, defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { Devtools } from 'scopewell/devtools';
import { expect, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { createStage } from '../support/stage.js';
import { sleep } from '../support/time.js';
import { panel, shadow, until } from './panel.js';

const Id = token('Id');

function shop() {
  const { Service, instances } = probe();
  const row = defineModule('row', ({ bind }) => bind(Service).toSelf([Id]));
  const Label = () => useService(Service).id;
  const Row = ({ id }) => (
    <Scope modules={[row]} values={[provide(Id, id)]}>
      <Label />
    </Scope>
  );
  return { Service, instances, row, Row };
}

test.each([false, true])(
  'it follows renders without a warning, and leaves nothing behind (strict: %s)',
  async (strict) => {
    const { Row } = shop();
    const stage = createStage({ strict });
    const app = (id) => (
      <ContainerProvider>
        <Row id={id} />
        <Devtools defaultOpen />
      </ContainerProvider>
    );
    await stage.render(app('a'));
    await until(panel.tree, ['root', '  row Id: "a"']);
    await stage.render(app('b'));
    await until(panel.tree, ['root', '  row Id: "b"']);
    await panel.tab('Log');
    await until(panel.log, ['built Service', 'built Service', 'disposed Service']);
    expect(document.querySelectorAll('scopewell-devtools')).toHaveLength(1);
    await stage.render(null);
    await until(shadow, undefined);
  },
);

test("a component's own instance is shown below its scope", async () => {
  const { Service, row } = shop();
  const Line = () => useInstance(Service, [provide(Id, 3)]).id;
  await createStage().render(
    <ContainerProvider modules={[row]}>
      <Line />
      <Devtools defaultOpen />
    </ContainerProvider>,
  );
  await until(panel.tree, ['root', '  component Service, Id: 3']);
  await panel.scope('component');
  await panel.service('Service');
  await until(panel.nodes, ['Service, singleton · root, built. Needs Id', 'Id, argument, given']);
});

test('it moves to the root that replaces its own, and keeps the log', async () => {
  const { Row } = shop();
  const stage = createStage();
  const app = (name) => (
    <ContainerProvider name={name}>
      <Row id="a" />
      <Devtools defaultOpen />
    </ContainerProvider>
  );
  await stage.render(app('before'));
  await until(() => panel.tree()[0], 'before');
  await stage.render(app('after'));
  await until(panel.tree, ['after', '  row Id: "a"']);
  await panel.tab('Log');
  await until(panel.log, ['built Service', 'built Service', 'disposed Service']);
});

test('outside any provider it shows every root', async () => {
  const stage = createStage();
  await stage.render(<Devtools key="tools" defaultOpen />);
  await until(panel.text, expect.stringContaining('No live scope.'));
  await stage.render([
    <Devtools key="tools" defaultOpen />,
    <ContainerProvider key="app" name="shell">
      <ContainerProvider name="widget" />
    </ContainerProvider>,
  ]);
  await until(() => panel.tree().sort(), ['shell', 'widget']);
});

test('its updates cause no render in the app, not even of a suspended transition', async () => {
  const { Service, load, loads } = probe();
  const app = defineModule('app', ({ bind }) => bind(Service).toAsync(load));
  const { Row } = shop();
  const onRender = vi.fn();
  const Slow = vi.fn(() => useService(Service).serial);
  const stage = createStage();
  const page = (content) => (
    <Profiler id="app" onRender={onRender}>
      <ContainerProvider modules={[app]}>
        <Suspense>{content}</Suspense>
        <Devtools defaultOpen />
      </ContainerProvider>
    </Profiler>
  );
  await stage.render(page(<Row id="a" />));
  await stage.transition(page(<Slow />));
  await until(() => panel.table('Services', 3), [['Service', 'singleton', 'loading']]);
  const renders = [Slow.mock.calls.length, onRender.mock.calls.length];
  await panel.tab('Log');
  await until(panel.log, ['built Service']);
  expect([Slow.mock.calls.length, onRender.mock.calls.length]).toEqual(renders);
  loads[0].finish();
  await stage.shows('1');
});

test('an app that has it can be tested with act() and a clean console', async () => {
  const errors = vi.spyOn(console, 'error');
  const { Row } = shop();
  const { unmount } = render(
    <ContainerProvider>
      <Row id="a" />
      <Devtools />
    </ContainerProvider>,
    { wrapper: StrictMode },
  );
  expect(shadow().querySelector('button')).toHaveAccessibleName('Open scopewell devtools');
  unmount();
  await sleep(150);
  expect(errors).not.toHaveBeenCalled();
  errors.mockRestore();
});

test('a server renders nothing for it, and it appears after hydration', async () => {
  const { Row } = shop();
  const app = (
    <ContainerProvider>
      <Row id="a" />
      <Devtools defaultOpen />
    </ContainerProvider>
  );
  const { element } = createStage();
  const page = element.appendChild(document.createElement('div'));
  page.innerHTML = renderToString(app);
  expect([page.innerHTML, shadow()]).toEqual(['a', undefined]);
  const root = hydrateRoot(page, app);
  await until(panel.count, '2');
  root.unmount();
});

test('an unknown theme is refused', () => {
  expect(() => renderToString(<Devtools theme="blue" />)).toThrow('<Devtools theme> needs "system", "light" or "dark"');
});
