import { lazy, Suspense } from 'react';
import { defineModule, provide, Scope, token, useService } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, selfLoading, Slow, times, usePromise, Value } from '../../support/pages.js';
import { createStage, strictModes } from '../../support/stage.js';
import { sleep } from '../../support/time.js';

// Rows that open after an earlier row's load has settled, which must not be taken for that row's retries, and the reverse.
// The stage fails a test that draws a warning.

const Show = () => (useService(Loaded), '.');

const Id = token('Id');
let serial = 0;
const unstable = { callback: () => () => {}, map: () => new Map(), number: () => serial++ };

const boundaries = {
  inside: (props) => (
    <Scope {...props} fallback={null}>
      <Show />
    </Scope>
  ),
  around: (props) => (
    <Suspense>
      <Scope {...props}>
        <Show />
      </Scope>
    </Suspense>
  ),
};

describe.each(strictModes)('StrictMode %s', (strict) => {
  describe.each(Object.keys(boundaries))('with a boundary %s each row', (boundary) => {
    const Row = ({ module, id }) => (
      <>
        {boundaries[boundary]({ modules: [module], values: [provide(Value, id)] })}
        <Slow />
      </>
    );

    test.each(['identical', 'different'])('%s rows whose loads settle between slices load once', async (kind) => {
      const { module, started } = selfLoading(0);
      const rows = times(8, (id) => <Row key={id} module={module} id={kind === 'identical' ? 0 : id} />);
      const Chunk = lazy(() => sleep(350).then(() => ({ default: () => rows })));
      const stage = createStage({ strict });
      await stage.render(app(<Chunk />));
      await stage.shows('........');
      expect(started).toHaveLength(8);
    });

    test('identical rows that are put in front one by one load once', async () => {
      const { module, started } = selfLoading(20);
      const stage = createStage({ strict });
      const rows = (count) => times(count, (key) => <Row key={key} module={module} id={0} />).toReversed();
      for (let count = 1; count <= 8; count++) {
        void stage.transition(app(rows(count)));
        await sleep(15);
      }
      await stage.shows('........');
      expect(started).toHaveLength(8);
    });
  });

  describe.each([5, 40])('rows whose own promises take %i ms or more, and keep React from resting', (least) => {
    test.each(Object.keys(unstable))('show after a few loads each with a new %s', async (kind) => {
      const loads = Array(12).fill(0);
      const module = defineModule('row', ({ bind }) => {
        bind(Loaded).toResultOf((id) => (loads[id]++, { promise: sleep(least + ((id * 7) % (2 * least))) }), [Id]);
      });
      const Body = () => (usePromise(useService(Loaded).promise), '.');
      const Row = ({ id }) => (
        <Scope modules={[module]} values={[provide(Id, id), provide(Value, unstable[kind]())]}>
          <Body />
        </Scope>
      );
      const stage = createStage({ strict });
      await stage.render(app(times(12, (id) => <Row key={id} id={id} />)));
      await stage.shows('.'.repeat(12));
      expect(Math.max(...loads)).toBeLessThanOrEqual(8);
      stage.logged.length = 0;
    });
  });
});
