import { callback, ContainerProvider, defineModule, provide, provideLive, Scope, token } from 'scopewell';
import { Devtools } from 'scopewell/devtools';
import { expect, test } from 'vitest';
import { Value } from '../support/pages.js';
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
  expect(warnings).toEqual([expect.stringMatching(/"form".*value OnSave.*callback\(\)/)]);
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

test('the first look-alike that replaces a scope is named, once for all rows', async () => {
  const lists = [[], []];
  const warnings = await warningsAfterRenders((round) =>
    [1, 2].map((key) => <Scope key={key} name="table" values={[provide(Rows, lists[Math.min(round, 1)])]} />),
  );
  expect(warnings).toEqual([expect.stringMatching(/"table".*value Rows is a look-alike.*equals: shallowEqual/)]);
});

test('a look-alike with an equals of its own draws no warning, nor does a callback', async () => {
  const lists = [[], [], [], []];
  const OnPick = callback('OnPick');
  const warnings = await warningsAfterRenders((round) => (
    <Scope values={[provide(Rows, lists[Math.floor(round / 2)], { equals: Object.is }), provide(OnPick, () => {})]} />
  ));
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
