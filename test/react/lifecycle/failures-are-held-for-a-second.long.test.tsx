import { act, Suspense } from 'react';
import { ContainerProvider, defineModule, provide, Scope, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { Loaded, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { Boundary, createStage, inEveryMode, isProduction } from '../../support/stage.js';
import { sleep } from '../../support/time.js';

function fixture() {
  const life = probe();
  const module = defineModule('page', ({ bind }) => void bind(Loaded).toAsync(life.load, [Value]));
  const Show = () => useService(Loaded).id;
  const page = (id) => (
    <Scope modules={[module]} values={[provide(Value, id)]}>
      <Show />
    </Scope>
  );
  return { ...life, page, loadsOf: (id) => life.loads.filter((load) => load.id === id) };
}

inEveryMode((newStage) => {
  test("another boundary's pending load does not keep a reset from trying again", async () => {
    const { page, loadsOf } = fixture();
    const ui = (visit) => (
      <ContainerProvider>
        <Suspense fallback="other;">{page('other')}</Suspense>
        <Boundary key={visit}>
          <Suspense fallback="wait">{page('a')}</Suspense>
        </Boundary>
      </ContainerProvider>
    );
    const stage = newStage();
    await stage.render(ui(1));
    await stage.run(() => loadsOf('a')[0].fail(new Error('offline')));
    await stage.shows('other;failed:CONSTRUCTION');
    await sleep(1100);
    await stage.render(ui(2));
    await stage.run(() => loadsOf('a')[1].finish());
    await stage.shows('other;a');
  });
});

test('the failure of a load that nobody waits for wakes no other render', async () => {
  const { page, loadsOf } = fixture();
  const Page = vi.fn(({ id }) => page(id));
  const ui = (id) => (
    <ContainerProvider>
      <Suspense key={id}>
        <Page id={id} />
      </Suspense>
    </ContainerProvider>
  );
  const stage = createStage();
  for (const id of ['a', 'b']) await stage.render(ui(id));
  await stage.run(() => loadsOf('a')[0].fail(new Error('offline')));
  Page.mockClear();
  await sleep(700);
  expect(Page).not.toHaveBeenCalled();
});

test('two loads of one transition that fail seconds apart are each requested once', async () => {
  const { page, loads } = fixture();
  const ui = (...ids) => (
    <ContainerProvider>
      <Suspense fallback="wait">
        {ids.map((id) => (
          <Boundary key={id}>{page(id)}</Boundary>
        ))}
      </Suspense>
    </ContainerProvider>
  );
  const stage = createStage();
  await stage.render(ui());
  await stage.transition(ui('a', 'b'));
  await vi.waitFor(() => expect(loads).toHaveLength(2), 10_000);
  await stage.run(() => loads[0].fail(new Error('offline')));
  await sleep(2200);
  await stage.run(() => loads[1].fail(new Error('offline')));
  await stage.shows('failed:CONSTRUCTIONfailed:CONSTRUCTION');
  expect(loads).toHaveLength(2);
});

test.skipIf(isProduction)(
  'a load that fails while all fake timers run reaches its boundary',
  async ({ onTestFinished }) => {
    const { page, loads } = fixture();
    const stage = createStage({ acting: true });
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    await stage.render(
      <ContainerProvider>
        <Boundary>
          <Suspense>{page('a')}</Suspense>
        </Boundary>
      </ContainerProvider>,
    );
    setTimeout(() => loads[0].fail(new Error('offline')), 100);
    await act(() => vi.runAllTimersAsync());
    expect([stage.text(), loads.length]).toEqual(['failed:CONSTRUCTION', 1]);
  },
);
