import { Fragment, Suspense, useEffect, useInsertionEffect, useLayoutEffect, useState } from 'react';
import {
  callback,
  ContainerProvider,
  defineModule,
  provide,
  Scope,
  token,
  useInstance,
  useService,
  useView,
} from 'scopewell';
import { usePromise } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { Activity, Boundary } from '../../support/stage.js';
import { SERVICES } from './commands.js';

const [Id, Extra] = [token('Id'), token('Extra')];
/** Gives a node's name, keys and types. A callback is no part of a scope's identity, so only the place tells these apart. */
const GetPlace = callback('GetPlace');
export const RENDER_BUDGET = 3000;
const RENDERS_IN_ONE_TASK = 2500;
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
    const needs = [Id, GetPlace];
    const build = (Kind) => (id, getPlace) => Object.assign(new Kind(id), { place: getPlace() });
    const load = (id, getPlace, place = getPlace()) =>
      life.load(id).then((service) => Object.assign(service, { place }));
    bind(ids.plain).toResultOf(build(Plain), needs).scoped();
    bind(ids.scoped).toResultOf(build(life.Service), needs).scoped();
    bind(ids.transient).toResultOf(build(life.Service), needs).transient();
    bind(ids['async scoped']).toAsync(load, needs).scoped();
    bind(ids['async transient']).toAsync(load, needs).transient();
    bind(ids['foreign promise']).toResultOf(build(Fetching), needs).scoped();
  });
  const world = {
    ...life,
    committed: new Map(),
    paths: new Map(),
    shared: [],
    misplaced: [],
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

  function Consumer({ node, path, place, values }) {
    const id = isRunaway() ? ids.scoped : ids[node.service];
    // oxlint-disable-next-line react/rules-of-hooks -- a node keeps its owner
    const service = node.owner === 'hook' ? useInstance(id, values) : useService(id);
    // oxlint-disable-next-line react/rules-of-hooks -- it is `use`
    if (service.promise) usePromise(service.promise);
    if (node.slow) passTime(6);
    const { label } = useView(service);
    useLayoutEffect(() => {
      if ((world.committed.get(service) ?? node.key) !== node.key) world.shared.push(service);
      if (service.place !== place) world.misplaced.push(`${place} shows ${service.place}`);
      world.committed.set(service, node.key);
    }, [service, node.key, place]);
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

  function NodeScope({ node, path, place }) {
    const [state] = useState(() => new Set());
    const values = [provide(Id, node.value), provide(GetPlace, () => place)];
    if (isRunaway()) return null;
    const content = (
      <>
        <Consumer node={node} path={path} place={place} values={values} />
        {node.blocked && <Blocker />}
        <Nodes nodes={node.children} above={path} placeAbove={place} />
      </>
    );
    if (node.owner === 'hook') return content;
    return (
      <Scope
        modules={[module]}
        values={[...values, provide(Extra, node.extra === 'state' && state)]}
        fallback={node.boundary === 'inside' ? null : undefined}
      >
        {content}
      </Scope>
    );
  }

  const OtherNodeScope = (props) => NodeScope(props);

  /** Pressing the button again would get past any error, so those that no load explains are noted. */
  class Watchful extends Boundary {
    componentDidCatch(error) {
      if (error.cause?.message !== 'offline') world.crashes.push(error.message);
    }
  }

  function Node({ node, above, placeAbove }) {
    const Inner = node.isOtherType ? OtherNodeScope : NodeScope;
    const place = `${placeAbove}/${node.key}:${node.innerKey}:${Inner.name}`;
    const Outer = node.boundary === 'above' ? Suspense : Fragment;
    const content = (
      <Watchful>
        <Outer>
          <Inner key={node.innerKey} node={node} path={`${above}/${node.value}`} place={place} />
        </Outer>
      </Watchful>
    );
    return Activity ? <Activity mode={node.hidden ? 'hidden' : 'visible'}>{content}</Activity> : content;
  }

  function Nodes({ nodes, ...around }) {
    return nodes.map((node) => <Node key={node.key} node={node} {...around} />);
  }

  function App() {
    const [tree, setTree] = useState([]);
    useLayoutEffect(() => void (world.setTree = setTree), []);
    return (
      <ContainerProvider modules={[module]} values={[provide(Id, -1)]}>
        <Suspense>
          <Nodes nodes={tree} above="" placeAbove="" />
        </Suspense>
      </ContainerProvider>
    );
  }

  return world;
}
