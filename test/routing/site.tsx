import * as React from 'react';
import { createRootScope, defineModule, optional, provide, token, useService } from 'scopewell';
import { probe } from '../support/probe.js';
import { sleep } from '../support/time.js';
import { createAuth } from './auth.js';

const { Activity, Fragment, Suspense, useEffect, useLayoutEffect, useState, useSyncExternalStore } = { ...React };

/** Makes a layout that ignores, fades out or keeps in a tab the outlets of the paths that it has left. */
function keepingLayout(keeping) {
  const listeners = new Set();
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  let closings = 0;

  function Layout({ path, outlet }) {
    const closed = useSyncExternalStore(
      subscribe,
      () => closings,
      () => 0,
    );
    const [kept, setKept] = useState({ closed, outlets: {} });
    if (kept.closed !== closed || !(path in kept.outlets) || kept.outlets[path] !== outlet) {
      setKept({ closed, outlets: { ...(kept.closed === closed && kept.outlets), [path]: outlet } });
    }
    return Object.entries(kept.outlets).map(([each, element]) =>
      keeping === 'tabs' ? (
        <Activity key={each} mode={each === path ? 'visible' : 'hidden'}>
          {element}
        </Activity>
      ) : (
        <Fragment key={each}>{element}</Fragment>
      ),
    );
  }
  return {
    Layout: keeping === 'nothing' ? ({ outlet }) => outlet : Layout,
    closeKept() {
      closings++;
      for (const listener of listeners) listener();
    },
  };
}

/**
 * The app that every adapter walks through, described for no router. It writes down in `faults` each time that a
 * service is another URL's or another user's, is disposed while in use, or shows without having been loaded.
 */
export function createSite(keeping, strict) {
  const useCommitted = strict ? React.useInsertionEffect : useLayoutEffect;
  const { Service, instances } = probe();
  const faults = [];
  /** All that happened, which a walk prints if it fails. */
  const history = [];
  const fault = (text) => faults.includes(text) || (faults.push(text), history.push(`FAULT: ${text}`));
  const [Auth, UserId, auth] = [token('Auth'), token('UserId'), createAuth('user 0')];
  const values = [provide(Auth, auth)];
  const root = createRootScope({ values, onError: (error) => fault(`onError: ${error.message}`) });
  const [OrderId, LineId, CustomerId] = ['OrderId', 'LineId', 'CustomerId'].map((name) => token(name));
  const [Order, Line, Customer, Gate, Slow] = ['Order', 'Line', 'Customer', 'Gate', 'Slow'].map((name) => token(name));
  const create = (id, user?) => Object.assign(new Service(id), { user, loaders: new Set() });
  const isStale = ({ user }) => user && user !== auth.getSnapshot().user;
  let switches = 0;
  const switchUser = () => auth.set({ user: `user ${++switches}` });
  const site = { root, values, faults, history, instances, switchUser, throws: undefined, ...keepingLayout(keeping) };

  const order = defineModule('order', ({ bind }) => {
    bind(Order).toResultOf(create, [OrderId, optional(UserId)]);
    bind(Gate).toAsync(async (id) => (id === 'missing' ? Promise.reject(site.throws.notFound()) : null), [OrderId]);
  });
  const line = defineModule('line', ({ bind }) => {
    bind(Line).toResultOf((parent, id) => create(`${parent.id}.${id}`, parent.user), [Order, LineId]);
  });
  const customer = defineModule('customer', ({ bind }) => {
    bind(Customer).toResultOf((id) => create(`customer ${id}`), [CustomerId]);
  });
  const slow = defineModule('slow', ({ bind }) => void bind(Slow).toAsync(() => sleep(4)));

  function parts(name, id, idOf) {
    async function handle({ scope, params, signal, isAction }) {
      const service = scope.get(id);
      history.push(`  ${isAction ? 'action' : 'loader'} of ${name} with ${service.id} #${service.serial}`);
      if (service.id !== idOf(params)) fault(`${name} of ${idOf(params)} ran with ${service.id}`);
      if (isStale(service) && !isAction)
        fault(`${name} of ${service.id} began to load for ${service.user}, who had gone`);
      await sleep(2);
      if (signal.aborted && !isAction) throw signal.reason;
      if (service.disposals) return void fault(`${name} of ${service.id} lost its scope while it ran`);
      if (service.id.endsWith('broken')) throw new Error('broken');
      if (service.id.endsWith('moved')) throw site.throws.redirect('/orders/2/lines/a');
      if (name === 'order') await scope.getAsync(Gate);
      if (!isAction) service.loaders.add(name);
    }
    function Page({ params, children }) {
      const service = useService(id);
      // At the commit: React may finish and drop a render that began before a switch, and StrictMode repeats layout effects.
      useCommitted(() => {
        if (isStale(service)) fault(`${name} of ${service.id} showed for ${service.user}, who had gone`);
      });
      function check() {
        if (service.id !== idOf(params)) fault(`${name} of ${idOf(params)} showed ${service.id}`);
        if (service.disposals) fault(`${name} of ${service.id} showed a disposed service`);
        if (!service.loaders.has(name)) fault(`${name} of ${service.id} showed before its loader had run`);
      }
      useLayoutEffect(() => (check(), check));
      useEffect(() => (check(), check));
      return (
        <>
          {name} {service.id};<Suspense>{children}</Suspense>
        </>
      );
    }
    return { handle, Page };
  }

  site.routes = [
    {
      path: 'orders/:id',
      scope: { modules: [order], params: [[OrderId, 'id']], stores: [[UserId, Auth, (state) => state.user]] },
      ...parts('order', Order, ({ id }) => id),
      children: [
        { path: 'notes', ...parts('notes', Order, ({ id }) => id) },
        { path: 'slow', scope: { modules: [slow], params: [] }, Page: () => useService(Slow) ?? null },
        {
          path: 'lines/:line',
          scope: { modules: [line], params: [[LineId, 'line']] },
          ...parts('line', Line, (params) => `${params.id}.${params.line}`),
        },
      ],
    },
    {
      path: 'customers/:id',
      scope: { modules: [customer], params: [[CustomerId, 'id']] },
      ...parts('profile', Customer, ({ id }) => `customer ${id}`),
    },
  ];
  return site;
}
