import * as React from 'react';
import { Suspense, useEffect, useLayoutEffect, useMemo, useReducer, useState } from 'react';
import { provide, Scope, useInstance, useService } from 'scopewell';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { app, Loaded, Own, selfLoading, usePromise, Value } from '../support/pages.js';
import { Boundary, createStage, hidesInternals, strictModes } from '../support/stage.js';
import { takeOverClock } from '../support/time.js';

// oxlint-disable react/rules-of-hooks -- a case keeps its owner

// Loads that cause each other: React runs layout effects again whenever a fallback gives way.

const Reader = ({ Content }) => <Content instance={useService(Loaded)} />;
const PromiseReader = ({ Content, Model }) => <Content instance={usePromise(useService(Model).promise)} />;

const scopeAround = (Child, fallback?) => (values, props) => (
  <Scope values={values} fallback={fallback}>
    <Child {...props} />
  </Scope>
);

const owners = {
  hook: (values, { Content }) => <Content instance={useInstance(Own, values)} />,
  scope: scopeAround(Reader),
  'scope with a fallback': scopeAround(Reader, 'wait'),
  'scope with a foreign promise': scopeAround(PromiseReader),
  'scope with a fallback and a foreign promise': scopeAround(PromiseReader, 'wait'),
  'scope in a boundary of its own': (...args) => <Suspense fallback="wait">{owners.scope(...args)}</Suspense>,
};

// Each fallback moves React's clock on, which spares the 300 ms for which React 19 keeps one up.
const passTime = takeOverClock();
beforeEach(() => {
  const observer = new MutationObserver(() => passTime(300));
  observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  return () => observer.disconnect();
});

describe.each(strictModes)('StrictMode %s', (strict) => {
  function start(ui, { module }) {
    const stage = createStage({ strict });
    const boundary = { current: null };
    void stage.render(app(<Boundary ref={boundary}>{ui}</Boundary>, [module]));
    return { stage, error: () => boundary.current?.state.error };
  }

  async function expectError({ stage, error }) {
    await vi.waitFor(() => expect(stage.text()).toBe('failed:INVALID'), 20_000);
    expect(error().message).toMatch(/Each load causes a render.*value Value.*Memoize it.*provideLive/);
    expect(stage.logged.splice(0).filter((message) => !/is a new one/.test(message))).toEqual([]);
  }

  // Only React's internals tell the render of an update from a retry.
  describe.skipIf(hidesInternals)('a loop ends in an error that names the value', () => {
    const callback = () => () => {};
    test.each([
      ...Object.keys(owners).map((owner) => [owner, 'callback', callback, false]),
      ['hook', 'map', () => new Map(), true],
      ['scope', 'nested object', () => ({ filter: { tags: [] } }), true],
    ])('a %s with a new %s, whose content measures itself', async (owner, _, make, isForEachInstance) => {
      const life = selfLoading(5);
      let measure;
      function Content({ instance }) {
        const cause = isForEachInstance && instance;
        useLayoutEffect(() => measure({ width: 1, cause }), [cause]);
        return 'shown';
      }
      function Page() {
        // oxlint-disable-next-line react/globals -- a setter is the same in each render
        [, measure] = useState();
        return owners[owner]([provide(Value, make())], { Content, Model: life.Model });
      }
      await expectError(start(<Page />, life));
    });

    // React 18 does not run passive effects again when a fallback gives way.
    test.runIf(strict && 'use' in React)('a hook beside a subscription that renders as it starts', async () => {
      function Page() {
        const [, update] = useReducer((state) => state, 0);
        useEffect(() => update(), []);
        return (useInstance(Own, [provide(Value, callback())]), 'shown');
      }
      await expectError(start(<Page />, selfLoading(5)));
    });
  });

  describe.each(['hook', 'scope'])('a correct chain of loads in a %s commits no earlier instance', (owner) => {
    test.each([
      ['number', 60, (day) => day, (value) => value],
      ['date', 60, (day) => new Date(day), Number],
      ['query', 60, (day) => new URLSearchParams({ day }), (value) => Number(value.get('day'))],
      ['callback', 12, (day) => () => day, (value) => value()],
    ])('with a %s, over %i steps', async (_, steps, make, dayOf) => {
      const life = selfLoading(5);
      const wrong = [];
      const Day = React.createContext();
      function Content({ instance }) {
        const [day, setDay] = React.useContext(Day);
        const loaded = dayOf(instance.id);
        useLayoutEffect(() => setDay(Math.min(loaded + 1, steps)), [loaded, setDay]);
        if (loaded !== day) wrong.push(day);
        return `day ${day}`;
      }
      const Owner = ({ value }) => owners[owner]([provide(Value, value)], { Content });
      function Page() {
        const state = useState(0);
        const [day] = state;
        const value = useMemo(() => make(day), [day]);
        return (
          <Day.Provider value={state}>
            <Suspense fallback="wait">
              <Owner value={value} />
            </Suspense>
          </Day.Provider>
        );
      }
      const { stage } = start(<Page />, life);
      await stage.shows(`day ${steps}`);
      expect([wrong, life.started.length]).toEqual([[], steps + 1]);
      expect(stage.logged.splice(0).filter((message) => !message.includes('rebuilt on every render'))).toEqual([]);
    });
  });
});
