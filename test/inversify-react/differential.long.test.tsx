import { render } from '@testing-library/react';
import { Container } from 'inversify';
import { useState } from 'react';
import { Provider, useAllInjections, useContainer, useInjection } from 'scopewell/inversify-react';
import { useNamedInjection, useOptionalInjection, useTaggedInjection } from 'scopewell/inversify-react';
import { runDifferential } from '../inversify/differential/compare.js';
import { askContainer, containersOf, plain } from '../inversify/differential/sides.js';

/** The hook that makes a request, or else a selector. */
function hookFor(id, options, step) {
  const { name, tag } = options;
  const useAll = () => useAllInjections(id);
  const useOne = () => useInjection(id);
  const useOptional = () => useOptionalInjection(id);
  const useNamed = () => useNamedInjection(id, name);
  const useTagged = () => useTaggedInjection(id, tag.key, tag.value);
  const hooks = step.many ? { '': useAll } : { '': useOne, optional: useOptional, name: useNamed, tag: useTagged };
  const useSelected = () => useContainer((container) => askContainer(container, id, options, step));
  return (step.sync && hooks[Object.keys(options).join()]) || useSelected;
}

/** Catches what its hook throws, since React would try the render again and build twice. */
function Ask({ hook, outcome }) {
  try {
    outcome.value = hook();
  } catch (error) {
    outcome.error = error;
  }
  return null;
}

function Level({ containers, level = 0, request }) {
  const [container] = useState(containers[level]);
  return (
    <Provider container={container}>
      {request?.level === level && <Ask key={request.key} hook={request.hook} outcome={request.outcome} />}
      {level + 1 < containers.length && <Level containers={containers} level={level + 1} request={request} />}
    </Provider>
  );
}

async function unbindEach(levels, containerAt) {
  for (let level = levels.length; level--;) await containerAt(level).unbindAllAsync();
}

/** Providers of containers with no parent, against real parents. */
const nested = {
  name: 'hooks',
  // An inner container's own methods do not see the providers above, so nothing is asked or unbound through them.
  adapt: (step) => ({ ...step, direct: false, replaces: false, sync: !step.sync }),
  theirs(world, levels) {
    const side = plain(world, levels);
    return { ...side, closesContainers: true, close: () => unbindEach(levels, (level) => side.containers[level]) };
  },
  ours(world, levels) {
    const containers: Container[] = containersOf(world, levels, (level) => levels[level].hasParent);
    const view = render(<Level containers={containers} />);
    let key = 0;
    function run(level, hook) {
      const outcome = {};
      view.rerender(<Level containers={containers} request={{ level, key: key++, hook, outcome }} />);
      if ('error' in outcome) throw outcome.error;
      return outcome.value;
    }
    const useJoined = () => useContainer((container) => container);
    return {
      containers,
      ask: (level, ...asked) => run(level, hookFor(...asked)),
      closesContainers: true,
      close: () => unbindEach(levels, (level) => run(level, useJoined)),
      release() {
        view.unmount();
        view.container.remove();
      },
    };
  },
};

runDifferential(nested);
