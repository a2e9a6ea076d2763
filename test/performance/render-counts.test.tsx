import { memo } from 'react';
import {
  ContainerProvider,
  defineModule,
  provide,
  provideLive,
  Scope,
  token,
  useFactory,
  useInstance,
  useService,
  useViewModel,
  ViewModel,
} from 'scopewell';
import { describe, expect, it } from 'vitest';
import { createStage } from '../support/stage.js';

const RowId = token('RowId');
const Highlight = token('Highlight');
const range = (length) => Array.from({ length }, (_, index) => index);

/** Rows that each have a scope and a view model, with a log of what is built, disposed and rendered. */
function createTable() {
  const built = [];
  const disposed = [];
  const renders = [];

  class Row extends ViewModel {
    constructor(id) {
      super({ count: 0, note: '' });
      this.id = id;
      built.push(this);
    }
    dispose() {
      disposed.push(this.id);
    }
  }
  const row = defineModule('row', ({ bind }) => {
    bind(Row).toSelf([RowId]).scoped();
  });

  function Count({ selector, isEqual }) {
    const [state, { id }] = useViewModel(Row, selector, isEqual);
    renders.push(id);
    return <p>{state.count}</p>;
  }

  function Table({ ids, highlight = false, children }) {
    return (
      <ContainerProvider>
        {ids.map((id) => (
          <Scope key={id} modules={[row]} values={[provide(RowId, id), provideLive(Highlight, highlight)]}>
            {children}
          </Scope>
        ))}
      </ContainerProvider>
    );
  }

  return { Row, Count, Table, built, disposed, renders, takeRenders: () => renders.splice(0) };
}

// act() flushes all of React's work, so a render that has not been counted is not still to come.
const createActingStage = () => createStage({ acting: true });

describe('a view model that changes', () => {
  it('renders one component in 1,000', async () => {
    const { Count, Table, built, takeRenders } = createTable();
    const stage = createActingStage();
    const ids = range(1000);
    await stage.render(
      <Table ids={ids}>
        <Count />
      </Table>,
    );
    expect(takeRenders()).toEqual(ids);

    await stage.run(() => built[500].setState({ count: 7 }));
    expect(takeRenders()).toEqual([500]);
    expect(stage.element.textContent).toBe(`${'0'.repeat(500)}7${'0'.repeat(499)}`);
  });

  it('renders once for several changes in a row, and not for a patch that changes nothing', async () => {
    const { Count, Table, built, takeRenders } = createTable();
    const stage = createActingStage();
    await stage.render(
      <Table ids={[0]}>
        <Count />
      </Table>,
    );
    takeRenders();

    await stage.run(() => [1, 2, 3].forEach((count) => built[0].setState({ count })));
    expect(takeRenders()).toEqual([0]);
    await stage.run(() => built[0].setState({ count: 3 }));
    expect(takeRenders()).toEqual([]);
    expect(stage.text()).toBe('3');
  });

  it('does not render a component that only holds it', async () => {
    const { Row, Count, Table, built, renders, takeRenders } = createTable();
    function Holder() {
      useService(Row);
      renders.push('holder');
      return <Count />;
    }
    const stage = createActingStage();
    await stage.render(
      <Table ids={[0]}>
        <Holder />
      </Table>,
    );
    expect(takeRenders()).toEqual(['holder', 0]);

    await stage.run(() => built[0].setState({ count: 1 }));
    expect(takeRenders()).toEqual([0]);
  });
});

describe('a parent that renders again', () => {
  it('rebuilds nothing, and renders each consumer once', async () => {
    const { Count, Table, built, disposed, takeRenders } = createTable();
    const stage = createActingStage();
    for (const _ of range(3)) {
      await stage.render(
        <Table ids={range(20)}>
          <Count />
        </Table>,
      );
      expect(takeRenders()).toEqual(range(20));
    }
    expect(built).toHaveLength(20);
    expect(disposed).toEqual([]);
  });

  it('does not render memoized consumers, even when a live value changes', async () => {
    const { Row, Table, built, disposed, renders, takeRenders } = createTable();
    const Consumer = memo(function Consumer() {
      const [, { id }] = useViewModel(Row);
      useService(Highlight);
      useFactory(Row, [RowId]);
      useInstance(Row, [provide(RowId, 'private')]);
      renders.push(id);
      return null;
    });
    const stage = createActingStage();
    await stage.render(
      <Table ids={range(20)}>
        <Consumer />
      </Table>,
    );
    expect(takeRenders()).toEqual(range(20));

    for (const highlight of [false, true]) {
      await stage.render(
        <Table ids={range(20)} highlight={highlight}>
          <Consumer />
        </Table>,
      );
    }
    expect(takeRenders()).toEqual([]);
    expect(built).toHaveLength(40);
    expect(disposed).toEqual([]);
  });

  it('renders only the new row when rows are added, moved and removed', async () => {
    const { Count, Table, built, disposed, takeRenders } = createTable();
    const Memoized = memo(Count);
    const stage = createActingStage();
    await stage.render(
      <Table ids={[0, 1, 2]}>
        <Memoized />
      </Table>,
    );
    takeRenders();

    await stage.render(
      <Table ids={[2, 3, 0]}>
        <Memoized />
      </Table>,
    );
    expect(takeRenders()).toEqual([3]);
    expect(built.map(({ id }) => id)).toEqual([0, 1, 2, 3]);
    expect(disposed).toEqual([1]);
  });
});

describe('a selector', () => {
  it('renders only when its result changes', async () => {
    const { Row, Table, built, renders, takeRenders } = createTable();
    function Field({ name }) {
      const [value] = useViewModel(Row, (state) => state[name]);
      renders.push(name);
      return <p>{value}</p>;
    }
    const stage = createActingStage();
    await stage.render(
      <Table ids={[0]}>
        <Field name="count" />
        <Field name="note" />
      </Table>,
    );
    expect(takeRenders()).toEqual(['count', 'note']);

    await stage.run(() => built[0].setState({ note: 'late' }));
    expect(takeRenders()).toEqual(['note']);
    await stage.run(() => built[0].setState({ count: 1 }));
    expect(takeRenders()).toEqual(['count']);
    expect(stage.text()).toBe('1late');
  });

  it.each([
    ['renders once for each change without isEqual', undefined, [0]],
    ['does not render while isEqual holds', (a, b) => a.count === b.count, []],
  ])('that makes a new object %s', async (_, isEqual, afterOtherChange) => {
    const { Count, Table, built, takeRenders } = createTable();
    const stage = createActingStage();
    await stage.render(
      <Table ids={[0]}>
        <Count selector={({ count }) => ({ count })} isEqual={isEqual} />
      </Table>,
    );
    expect(takeRenders()).toEqual([0]);

    await stage.run(() => built[0].setState({ note: 'late' }));
    expect(takeRenders()).toEqual(afterOtherChange);
    await stage.run(() => built[0].setState({ count: 1 }));
    expect(takeRenders()).toEqual([0]);
    expect(stage.text()).toBe('1');
  });
});
