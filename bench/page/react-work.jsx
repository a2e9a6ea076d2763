import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { counts } from './services.js';
import { expectEqual, idle, range } from './support.js';

/** Renders below the contender's provider, which stays mounted. The element is detached, so nothing is laid out. */
function createStage(Provider) {
  const element = document.createElement('div');
  const root = createRoot(element);
  const render = (children) => flushSync(() => root.render(<Provider>{children}</Provider>));
  render(null);
  return { element, render };
}

/** The time that `action` takes, with everything that it sets off. */
async function timeToIdle(action) {
  const start = performance.now();
  action();
  await idle();
  return performance.now() - start;
}

function resetCounts() {
  for (const name of Object.keys(counts)) counts[name] = 0;
}

/** Mounts and unmounts `size` rows, each with a scope of its own. */
export function rows({ Provider, RowScope, useRowViewModel, disposes }, size) {
  const { element, render } = createStage(Provider);
  const ids = range(size);
  const text = ids.map((id) => `order ${id};`).join('');

  function Row() {
    return <div>{useRowViewModel().label}</div>;
  }

  function Table() {
    return (
      <div>
        {ids.map((id) => (
          <RowScope key={id} id={id}>
            <Row />
          </RowScope>
        ))}
      </div>
    );
  }

  async function mount() {
    resetCounts();
    const time = await timeToIdle(() => render(<Table />));
    expectEqual(element.textContent, text, 'The text of the rows');
    expectEqual(counts.repositories, size, 'Repositories built');
    expectEqual(counts.viewModels, size, 'View models built');
    expectEqual(counts.disposals, 0, 'Disposals while mounted');
    return time;
  }

  async function unmount() {
    const time = await timeToIdle(() => render(null));
    expectEqual(element.textContent, '', 'The text after unmounting');
    expectEqual(counts.disposals, disposes ? size : 0, 'Disposals after unmounting');
    // React keeps the tree before the current one until it renders again.
    await timeToIdle(() => render(null));
    return time;
  }

  async function run(times) {
    let total = 0;
    for (let done = 0; done < times; done++) total += (await mount()) + (await unmount());
    return total;
  }

  return { mount, unmount, run };
}

function countRender() {
  counts.renders++;
}

/** Renders `size` mounted consumers of one root service again. Their output stays the same. */
export function rerender({ Provider, useApi }, size) {
  const { element, render } = createStage(Provider);
  const ids = range(size);

  function Consumer() {
    countRender();
    return <div>{useApi().prefix}</div>;
  }

  function List() {
    return ids.map((id) => <Consumer key={id} />);
  }

  // bunshi renders twice on the first update after a mount, so that update is left out.
  const ready = timeToIdle(() => render(<List />)).then(() => timeToIdle(() => render(<List />)));
  return {
    async run(times) {
      await ready;
      resetCounts();
      const time = await timeToIdle(() => {
        for (let done = 0; done < times; done++) render(<List />);
      });
      expectEqual(counts.renders, size * times, 'Renders');
      expectEqual(element.textContent, 'order'.repeat(size), 'The text of the consumers');
      return time;
    },
  };
}

/** Mounts `rows` scopes whose component reads a view model through `hook`, changes each once, and unmounts them. */
export function viewModels({ Provider, CounterScope, ...hooks }, { rows: size, hook }) {
  const { element, render } = createStage(Provider);
  const useCounter = hooks[hook];
  const ids = range(size);
  const counters = [];

  function Counter({ id }) {
    const [{ count }, counter] = useCounter();
    return <div ref={() => void (counters[id] = counter)}>{count}</div>;
  }

  function List() {
    return ids.map((id) => (
      <CounterScope key={id}>
        <Counter id={id} />
      </CounterScope>
    ));
  }

  const steps = [
    [() => render(<List />), '0'],
    [() => flushSync(() => counters.forEach((counter) => counter.increment())), '1'],
    [() => render(null), ''],
  ];
  return {
    async run(times) {
      let total = 0;
      for (let done = 0; done < times; done++) {
        for (const [action, text] of steps) {
          total += await timeToIdle(action);
          expectEqual(element.textContent, text.repeat(size), 'The text of the counters');
        }
      }
      return total;
    },
  };
}

/** Changes one of `size` view models, and counts the components that render. */
export function change({ Provider, CounterScope, useCounter }, size) {
  const { element, render } = createStage(Provider);
  const chosen = Math.floor(size / 2);
  let clicks = 0;

  function Counter() {
    countRender();
    const [{ count }, counter] = useCounter();
    return <button onClick={() => counter.increment()}>{count}</button>;
  }

  render(
    range(size).map((id) => (
      <CounterScope key={id}>
        <Counter />
      </CounterScope>
    )),
  );
  return {
    async countRenders() {
      await idle();
      resetCounts();
      await timeToIdle(() => element.children[chosen].click());
      clicks++;
      const text = range(size).map((id) => (id === chosen ? clicks : 0));
      expectEqual(element.textContent, text.join(''), 'The text of the counters');
      return counts.renders;
    },
  };
}
