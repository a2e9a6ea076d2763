import { useLayoutEffect, useState } from 'react';
import {
  callback,
  ContainerProvider,
  createRootScope,
  defineModule,
  defineScope,
  provide,
  provideLive,
  Scope,
  shallowEqual,
  token,
  useInstance,
  useScope,
  useService,
} from 'scopewell';
import { describe, expect, test, vi } from 'vitest';
import { app, Own } from '../support/pages.js';
import { probe } from '../support/probe.js';
import { createStage, inEveryMode } from '../support/stage.js';

/** Renders a scope with each list of values in turn, and gives the scopes that it has had. */
async function scopesFor(...lists) {
  const scopes = new Set();
  const Grab = () => (scopes.add(useScope()), null);
  const stage = createStage({ acting: true });
  for (const values of lists) {
    await stage.render(
      <ContainerProvider>
        <Scope values={values}>
          <Grab />
        </Scope>
      </ContainerProvider>,
    );
  }
  stage.logged.length = 0;
  return [...scopes];
}

describe('a value', () => {
  const Filter = token('Filter', { equals: shallowEqual });

  test('that only looks like the last one replaces the scope, so a write goes to the right list', async () => {
    const Draft = token('Draft');
    const drafts = [[], []];
    const scopes = await scopesFor(...drafts.map((draft) => [provide(Draft, draft)]));
    scopes.at(-1).get(Draft).push('text');
    expect(drafts).toEqual([[], ['text']]);
  });

  test("is the same while its token's equals says so", async () => {
    expect(await scopesFor(...[1, 1, 2].map((page) => [provide(Filter, { page })]))).toHaveLength(2);
  });

  test("goes by provide's own equals, where it has one", async () => {
    expect(await scopesFor(...[1, 1].map((page) => [provide(Filter, { page }, { equals: Object.is })]))).toHaveLength(
      2,
    );
  });

  test.each([
    ['Object.is', token('Plain'), 2],
    ["its token's equals, on the contents", Filter, 1],
  ])('that is live tells its listeners by %s', async (_, id, changes) => {
    const listener = vi.fn();
    function Listen() {
      const live = useService(id);
      useLayoutEffect(() => live.subscribe(listener), [live]);
      return null;
    }
    const stage = createStage({ acting: true });
    for (const page of [1, 1, 2]) {
      await stage.render(
        <ContainerProvider values={[provideLive(id, { page })]}>
          <Listen />
        </ContainerProvider>,
      );
    }
    expect(listener).toHaveBeenCalledTimes(changes);
  });

  test('shallowEqual looks one level into plain objects and arrays, and into nothing else', () => {
    const inner = {};
    expect([shallowEqual({ inner }, { inner }), shallowEqual([1, NaN], [1, NaN])]).toEqual([true, true]);
    expect([shallowEqual({ inner }, { inner: {} }), shallowEqual(new Date(0), new Date(0))]).toEqual([false, false]);
    expect([shallowEqual({ a: undefined }, { b: undefined }), shallowEqual([], {})]).toEqual([false, false]);
  });

  test('a token refuses an equals that is no function', () => {
    expect(() => token('Filter', { equals: true })).toThrow(/equals needs/);
    expect(() => token('Filter', shallowEqual)).toThrow(/token\(\) needs \{ equals \}/);
  });
});

describe('a callback', () => {
  const OnSaved = callback('OnSaved');

  test.each([undefined, null, 'text', {}])('refuses %j', (value) => {
    expect(() => provide(OnSaved, value)).toThrow(
      expect.objectContaining({ code: 'INVALID', message: expect.stringMatching(/OnSaved needs a function/) }),
    );
  });

  test('works without React', () => {
    expect(createRootScope({ values: [provide(OnSaved, (a, b) => a + b)] }).get(OnSaved)(1, 2)).toBe(3);
  });

  inEveryMode((newStage) => {
    const Editor = defineScope({ values: { onSaved: OnSaved } });
    const Show = ({ use }) => use(useService(Own));
    const owners = {
      scope: ({ onSaved, use }) => (
        <Editor onSaved={onSaved}>
          <Show use={use} />
        </Editor>
      ),
      hook: function Hook({ onSaved, use }) {
        return use(useInstance(Own, [provide(OnSaved, onSaved)]));
      },
    };

    test.each(Object.keys(owners))(
      'of a %s is one function, for the latest commit or first the latest render',
      async (kind) => {
        const { load, loads } = probe();
        const module = defineModule('app', ({ bind }) => void bind(Own).toAsync(load, [OnSaved]).scoped());
        const Owner = owners[kind];
        const never = new Promise(() => {});
        function Page({ name }) {
          const [text, setText] = useState('idle');
          const use = () => {
            if (name === 'pending') throw never;
            return text;
          };
          return <Owner onSaved={(news) => (news ? setText(news) : name)} use={use} />;
        }
        const stage = newStage();
        for (const name of ['first', 'second']) await stage.render(app(<Page name={name} />, [module]));
        const [{ id: onSaved, finish }] = loads;
        expect(onSaved()).toBe('second');
        await stage.run(finish);
        await stage.shows('idle');
        await stage.run(() => onSaved('saved'));
        expect(stage.text()).toBe('saved');
        await stage.render(app(<Page name="third" />, [module]));
        await stage.transition(app(<Page name="pending" />, [module]));
        expect([onSaved(), loads.length]).toEqual(['third', 1]);
      },
    );
  });
});
