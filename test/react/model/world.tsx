import { Fragment, Suspense, useEffect, useLayoutEffect, useState } from 'react';
import { ContainerProvider, defineModule, provide, Scope, token, useService } from 'scopewell';
import { probe } from '../../support/probe.js';
import { Activity, Boundary } from '../../support/stage.js';

const Id = token('Id');
export const RENDER_BUDGET = 10_000;
const RENDERS_IN_ONE_TASK = 4000;
const never = new Promise(() => {});

/** An app that renders a tree of scopes, each with a consumer that writes its instance into the DOM. */
export function createWorld() {
  const life = probe();
  const ids = Object.fromEntries(
    ['scoped', 'transient', 'async scoped', 'async transient'].map((name) => [name, token(name)]),
  );
  const module = defineModule('node', ({ bind }) => {
    bind(ids.scoped).to(life.Service, [Id]).scoped();
    bind(ids.transient).to(life.Service, [Id]).transient();
    bind(ids['async scoped']).toAsync(life.load, [Id]).scoped();
    bind(ids['async transient']).toAsync(life.load, [Id]).transient();
  });
  const world = { ...life, committed: new Set(), usedAfterDisposal: [], renders: 0, App };

  // A render loop would hang act(), so past a budget the tree stops suspending. Our own retries wait on a
  // promise, so a loop that never lets a microtask run is React's own: under act(), 19.3 can retry two
  // suspended boundaries in turn for ever, with no scopewell in the tree too.
  let burst = 0;
  function isRunaway() {
    if (!burst++) queueMicrotask(() => (burst = 0));
    world.reactIsSpinning ||= burst > RENDERS_IN_ONE_TASK;
    return ++world.renders > RENDER_BUDGET || world.reactIsSpinning;
  }

  function Consumer({ node, path }) {
    const service = useService(isRunaway() ? ids.scoped : ids[node.service]);
    useLayoutEffect(() => void world.committed.add(service), [service]);
    useEffect(() => {
      const check = () => {
        if (service.disposals) world.usedAfterDisposal.push(service);
      };
      check();
      return check;
    }, [service]);
    return <i data-serial={service.serial} data-value={node.value} data-path={path} />;
  }

  function Blocker() {
    if (isRunaway()) return null;
    throw never;
  }

  function Node({ node, above }) {
    const path = `${above}/${node.value}`;
    const Outer = node.boundary === 'above' ? Suspense : Fragment;
    const content = (
      <Boundary>
        <Outer>
          <Scope
            modules={[module]}
            values={[provide(Id, node.value)]}
            fallback={node.boundary === 'inside' ? null : undefined}
          >
            <Consumer node={node} path={path} />
            {node.blocked && <Blocker />}
            <Nodes nodes={node.children} above={path} />
          </Scope>
        </Outer>
      </Boundary>
    );
    return Activity ? <Activity mode={node.hidden ? 'hidden' : 'visible'}>{content}</Activity> : content;
  }

  function Nodes({ nodes, above }) {
    return nodes.map((node) => <Node key={node.key} node={node} above={above} />);
  }

  function App() {
    const [tree, setTree] = useState([]);
    useLayoutEffect(() => void (world.setTree = setTree), []);
    return (
      <ContainerProvider>
        <Suspense>
          <Nodes nodes={tree} above="" />
        </Suspense>
      </ContainerProvider>
    );
  }

  return world;
}
