import { Suspense } from 'react';
import { ContainerProvider, defineModule, provide, provideLive, Scope, token, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { createStage } from '../support/stage.js';
import { sleep } from '../support/time.js';

const OnSave = token('OnSave');

async function warningsAfterRenders(scope) {
  const stage = createStage({ strict: true, acting: true });
  for (let round = 0; round < 8; round++) await stage.render(<ContainerProvider>{scope(round)}</ContainerProvider>);
  return stage.logged.splice(0);
}

test('a value that is new on every render is named once, with the fix', async () => {
  const warnings = await warningsAfterRenders(() => <Scope name="form" values={[provide(OnSave, () => {})]} />);
  expect(warnings).toEqual([expect.stringMatching(/"form".*value OnSave.*provideLive/)]);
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

test("a scope that loops on a service's own promise is named, with the fix", async () => {
  class Model {
    done = false;
    ready = sleep(1).then(() => (this.done = true));
  }
  const module = defineModule('looping', ({ bind }) => void bind(Model).toSelf());
  function Page() {
    const model = useService(Model);
    if (!model.done) throw model.ready;
    return 'done';
  }
  const stage = createStage();
  await stage.render(
    <ContainerProvider>
      <Suspense fallback="wait">
        <Scope modules={[module]}>
          <Page />
        </Scope>
      </Suspense>
    </ContainerProvider>,
  );
  await vi.waitFor(() => expect(stage.logged[0]).toMatch(/"looping".*toAsync\(\).*fallback/), 15_000);
  await stage.render(
    <ContainerProvider>
      <Scope modules={[module]} fallback="wait">
        <Page />
      </Scope>
    </ContainerProvider>,
  );
  await stage.shows('done');
  stage.logged.length = 0;
});
