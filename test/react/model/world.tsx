import { Fragment, Suspense, useEffect, useInsertionEffect, useLayoutEffect, useState } from 'react';
import { ContainerProvider, defineModule, provide, Scope, token, useInstance, useService, useView } from 'scopewell';
import { usePromise } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { Activity, Boundary } from '../../support/stage.js';
import { SERVICES } from './commands.js';

const [Id, Extra] = [token('Id'), token('Extra')];
export const RENDER_BUDGET = 3000;
const RENDERS_IN_ONE_TASK = 2500;
/** Marks the path of a scope that every render rebuilds, and of those below it. */
export const REBUILT = '!';
const never = new Promise(() => {});

/** An app that renders a tree of scopes, each with a consumer that writes its instance into the DOM. */
export function createWorld(passTime) {
  const life = probe();
  // Each service is also a store, whose getter is read through useView.
  Object.assign(life.Service.prototype, {
    state: 0,
    getSnapshot() {
      return this.state;
    },
    subscribe(listener) {
      (this.listeners ??= new Set()).add(listener);
      return () => this.listeners.delete(listener);
    },
    count() {
      this.state++;
      this.listeners?.forEach((listener) => listener());
    },
  });
  Object.defineProperty(life.Service.prototype, 'label', {
    get() {
      return `count ${this.state}`;
    },
  });
  /** Keeps its load as a promise, which scopewell does not see. It stands for the result in the checks. */
  class Fetching extends life.Service {
    promise = new Promise((resolve) => life.loads.push({ finish: resolve, fail: resolve }));
  }
  /** With nothing to mount, a hook reads it the short way. */
  class Plain extends life.Service {
    onMount = undefined;
  }
  const ids = Object.fromEntries(SERVICES.map((name) => [name, token(name)]));
  const module = defineModule('node', ({ bind }) => {
    bind(ids.plain).to(Plain, [Id]).scoped();
    bind(ids.scoped).to(life.Service, [Id]).scoped();
    bind(ids.transient).to(life.Service, [Id]).transient();
    bind(ids['async scoped']).toAsync(life.load, [Id]).scoped();
    bind(ids['async transient']).toAsync(life.load, [Id]).transient();
    bind(ids['foreign promise']).to(Fetching, [Id]).scoped();
  });
  const world = {
    ...life,
    committed: new Map(),
    paths: new Map(),
    shared: [],
    crashes: [],
    usedAfterDisposal: [],
    renders: 0,
    App,
  };

  // A render loop would hang act(), so past a budget the tree stops suspending.
  let burst = 0;
  function isRunaway() {
    if (!burst++) queueMicrotask(() => (burst = 0));
    world.reactIsSpinning ||= burst > RENDERS_IN_ONE_TASK;
    return ++world.renders > RENDER_BUDGET || world.reactIsSpinning;
  }

  function Consumer({ node, path }) {
    const id = isRunaway() ? ids.scoped : ids[node.service];
    // oxlint-disable-next-line react/rules-of-hooks -- a node keeps its owner
    const service = node.owner === 'hook' ? useInstance(id, [provide(Id, node.value)]) : useService(id);
    // oxlint-disable-next-line react/rules-of-hooks -- it is `use`
    if (service.promise) usePromise(service.promise);
    if (node.slow) passTime(6);
    const { label } = useView(service);
    useLayoutEffect(() => {
      if ((world.committed.get(service) ?? node.key) !== node.key) world.shared.push(service);
      world.committed.set(service, node.key);
    }, [service, node.key]);
    // A value can change and change back in one step, so each commit of a path or id gets an identity.
    useInsertionEffect(() => void world.paths.set(node.key, { path }), [node.key, node.service, path]);
    useEffect(() => {
      const check = () => {
        if (service.disposals) world.usedAfterDisposal.push(service);
      };
      check();
      return check;
    }, [service]);
    return <i data-serial={service.serial} data-value={node.value} data-key={node.key} data-label={label} />;
  }

  function Blocker() {
    if (isRunaway()) return null;
    throw never;
  }

  function NodeScope({ node, path }) {
    const [state] = useState(() => new Set());
    const extra = { none: undefined, state, callback: () => {} }[node.extra];
    if (isRunaway()) return null;
    const content = (
      <>
        <Consumer node={node} path={path} />
        {node.blocked && <Blocker />}
        <Nodes nodes={node.children} above={path} />
      </>
    );
    if (node.owner === 'hook') return content;
    return (
      <Scope
        modules={[module]}
        values={[provide(Id, node.value), provide(Extra, extra)]}
        fallback={node.boundary === 'inside' ? null : undefined}
      >
        {content}
      </Scope>
    );
  }

  /** Pressing the button again would get past any error, so those that no load explains are noted. */
  class Watchful extends Boundary {
    componentDidCatch(error) {
      if (error.cause?.message !== 'offline') world.crashes.push(error.message);
    }
  }

  function Node({ node, above }) {
    const Outer = node.boundary === 'above' ? Suspense : Fragment;
    const content = (
      <Watchful>
        <Outer>
          <NodeScope node={node} path={`${above}/${node.value}${node.extra === 'callback' ? REBUILT : ''}`} />
        </Outer>
      </Watchful>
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
      <ContainerProvider modules={[module]} values={[provide(Id, -1)]}>
        <Suspense>
          <Nodes nodes={tree} above="" />
        </Suspense>
      </ContainerProvider>
    );
  }

  return world;
}
