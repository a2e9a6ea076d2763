import { useState } from 'react';
import { ContainerProvider, defineModule, provide, provideLive, Scope, token, useService } from 'scopewell';
import { Devtools } from 'scopewell/devtools';
import { expect, test, vi } from 'vitest';
import { app, Loaded, selfLoading, Value } from '../support/pages.js';
import { createStage } from '../support/stage.js';

const OnSave = token('OnSave');
const Rows = token('Rows');

async function warningsAfterRenders(scope) {
  const stage = createStage({ strict: true, acting: true });
  for (let round = 0; round < 8; round++) await stage.render(<ContainerProvider>{scope(round)}</ContainerProvider>);
  return stage.logged.splice(0);
}

test('a value that is new on every render is named once, with the fix', async () => {
  const warnings = await warningsAfterRenders(() => <Scope name="form" values={[provide(OnSave, () => {})]} />);
  expect(warnings).toEqual([expect.stringMatching(/"form".*value OnSave.*provideLive/)]);
});

test('so is the time', async () => {
  const warnings = await warningsAfterRenders((round) => <Scope values={[provide(Value, Date.now() + round)]} />);
  expect(warnings).toEqual([expect.stringMatching(/rebuilt on every render.*value Value.*provideLive/)]);
});

test('a module that is defined in render is named', async () => {
  const warnings = await warningsAfterRenders(() => <Scope modules={[defineModule('inline', () => {})]} />);
  expect(warnings).toEqual([expect.stringMatching(/module "inline".*outside the component/)]);
});

test('a changing id, a live callback and an object that changes now and then draw no warning', async () => {
  const objects = Array.from({ length: 4 }, () => new Date());
  const configured = defineModule('configured', ({ bind }, { size }) => void bind(OnSave).toValue(size));
  const warnings = await warningsAfterRenders((round) => (
    <>
      <Scope values={[provide(OnSave, round)]} />
      <Scope values={[provideLive(OnSave, () => {})]} />
      <Scope values={[provide(OnSave, objects[Math.floor(round / 2)])]} />
      <Scope modules={[configured.with({ size: 1 })]} />
    </>
  ));
  expect(warnings).toEqual([]);
});

test.each([
  ['the service', (mine, theirs) => theirs.push(1)],
  ['the component', (mine) => mine.push(1)],
])('a list that has passed for another is named once %s writes to it', async (_, write) => {
  const [first, second] = [[], []];
  const warnings = await warningsAfterRenders((round) => {
    if (round === 2) write(second, first);
    return <Scope name="table" values={[provide(Rows, round ? second : first)]} />;
  });
  expect(warnings).toEqual([expect.stringMatching(/"table".*look-alike of the value Rows.*equals: Object.is/)]);
});

test("so is a list that a dropped render's has passed for", async () => {
  const { module, mounted } = selfLoading();
  const Show = () => (useService(Loaded), 'shown');
  function Page() {
    const [rows] = useState([]);
    return (
      <Scope modules={[module]} values={[provide(Value, rows)]}>
        <Show />
      </Scope>
    );
  }
  const stage = createStage();
  for (let round = 0; round < 2; round++) {
    await stage.render(app(<Page />));
    await vi.waitFor(() => expect(mounted()[0]?.id).toEqual([]));
    if (!round) mounted()[0].id.push('lost');
  }
  expect(stage.logged.splice(0)).toEqual([expect.stringMatching(/look-alike of the value Value/)]);
});

test('look-alikes that are replaced, not changed, draw no warning, nor does the one list that is written to', async () => {
  const [lists, written] = [[[], [], [1], [1]], []];
  const warnings = await warningsAfterRenders((round) => {
    written.push(round);
    return <Scope values={[provide(Rows, lists[Math.floor(round / 2)]), provide(OnSave, written)]} />;
  });
  expect(warnings).toEqual([]);
});

test('a misspelt prop is pointed out once', async () => {
  const warnings = await warningsAfterRenders(() => (
    <ContainerProvider module={[]}>
      <Scope value={[]} data-source="app.tsx" />
    </ContainerProvider>
  ));
  expect([...new Set(warnings)]).toEqual([
    expect.stringMatching(/<ContainerProvider> has no option "module".*"modules"/),
    expect.stringMatching(/<Scope> has no option "value".*"values"/),
  ]);
  // StrictMode gives a component two first renders on React 18.
  expect(warnings.length).toBeLessThanOrEqual(4);
});

test("so is one of the devtools'", async () => {
  const warnings = await warningsAfterRenders(() => <Devtools defaultopen />);
  expect([...new Set(warnings)]).toEqual([
    expect.stringMatching(/<Devtools> has no option "defaultopen".*"defaultOpen"/),
  ]);
});
