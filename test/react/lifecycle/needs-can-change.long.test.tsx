import { Suspense, useState } from 'react';
import { defineModule, provide, provideLive, Scope, token, useService } from 'scopewell';
import { expect, test } from 'vitest';
import { app, Loaded, selfLoading, times, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { Activity, inEveryMode } from '../../support/stage.js';
import { sleep } from '../../support/time.js';

// A hook or scope whose needs change after its first render. React allows it no other hooks than it had.

const KINDS = ['plain', 'mounting', 'transient', 'async', 'async transient'];

function bindAs(kind, bind, id, { Service }) {
  const load = () => sleep(5).then(() => new Service(kind));
  if (kind === 'plain') bind(id).toResultOf(() => ({ id: kind }), []);
  if (kind === 'mounting') bind(id).toResultOf(() => new Service(kind), []);
  if (kind === 'transient')
    bind(id)
      .toResultOf(() => new Service(kind), [])
      .transient();
  if (kind === 'async') bind(id).toAsync(load, []);
  if (kind === 'async transient') bind(id).toAsync(load, []).transient();
}

inEveryMode((createStage, { acting }) => {
  async function shows(stage, text) {
    for (let step = 0; acting && step < 200 && stage.text() !== text; step++) await stage.during(() => sleep(10));
    await stage.shows(text);
  }

  function Reader({ id }) {
    const service = useService(id);
    const [first] = useState(service.id);
    return `${first}>${service.id};`;
  }

  for (const from of KINDS) {
    for (const by of ['id', 'scope']) {
      test(`useService goes from a ${from} service to each other kind when its ${by} changes`, async () => {
        const life = probe();
        const ids = KINDS.map((kind) => (by === 'id' ? token(kind) : Loaded));
        const modules = KINDS.map((kind, at) => defineModule(kind, ({ bind }) => bindAs(kind, bind, ids[at], life)));
        const stage = createStage();
        for (const kind of [from, ...KINDS.toReversed(), from]) {
          const at = KINDS.indexOf(kind);
          const readers = times(2, (key) => <Reader key={key} id={ids[at]} />);
          const scope = <Scope modules={by === 'id' ? modules : [modules[at]]}>{readers}</Scope>;
          await stage.transition(app(scope));
          await shows(stage, `${from}>${kind};`.repeat(2));
          if (kind.includes('transient')) expect(life.mounted().filter(({ id }) => id === kind)).toHaveLength(2);
        }
        await stage.render(null);
        expect(life.mounted()).toEqual([]);
      });
    }
  }

  test.runIf(Activity)('a scope that commits first in a hidden tab can render again, and shows later', async () => {
    const { module, mounted } = selfLoading(10);
    const Name = () => useService(Loaded).id();
    const Tab = ({ name }) => (
      <Suspense>
        <Scope modules={[module]} values={[provide(Value, () => name)]}>
          <Name />
        </Scope>
      </Suspense>
    );
    const stage = createStage();
    for (const [mode, name] of [
      ['hidden', 'a'],
      ['hidden', 'b'],
      ['hidden', 'c'],
      ['visible', 'd'],
    ]) {
      await stage.render(
        app(
          <Activity mode={mode}>
            <Tab name={name} />
          </Activity>,
        ),
      );
      for (let round = 0; round < 8; round++) await stage.during(() => sleep(15));
    }
    await shows(stage, 'd');
    expect(mounted()).toHaveLength(1);
    stage.logged.splice(0, Infinity, ...stage.logged.filter((message) => !message.includes('is a new one each time')));
  });

  test("a scope's children keep their state when a live value comes and goes", async () => {
    const Input = () => <input />;
    const page = (values) =>
      app(
        <Scope values={values}>
          <Input />
        </Scope>,
      );
    const stage = createStage();
    await stage.render(page([]));
    const input = stage.element.querySelector('input');
    for (const values of [[provideLive(Value, 1)], []]) {
      await stage.render(page(values));
      expect(stage.element.querySelector('input')).toBe(input);
    }
    expect(input).not.toBeNull();
  });
});
