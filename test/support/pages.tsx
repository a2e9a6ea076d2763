import * as React from 'react';
import { ContainerProvider, defineModule, token } from 'scopewell';
import { probe } from './probe.js';
import { blockFor, sleep } from './time.js';

export const [Value, Loaded, Own] = ['Value', 'Loaded', 'Own'].map((name) => token(name));

/**
 * Services whose loads finish by themselves: `Loaded` in a scope, `Own` for `useInstance`, and `Model`, which
 * keeps its load as a promise. Each records the value that it was given as its `id`.
 */
export function selfLoading(milliseconds = 30) {
  const life = probe();
  const started = [];
  async function load(value) {
    started.push(value);
    await sleep(milliseconds);
    return new life.Service(value);
  }
  class Model {
    constructor(value) {
      this.promise = load(value);
    }
  }
  const bindAll = ({ bind }) => {
    bind(Loaded).toAsync(load, [Value]).scoped();
    bind(Own).toAsync(load, [Value]).given(Value);
    bind(Model).toSelf([Value]).scoped();
  };
  return { ...life, Model, bindAll, module: defineModule('page', bindAll), started };
}

/** `use`, and on React 18 what a library does in its place. */
export const usePromise =
  { ...React }.use ??
  ((promise) => {
    if ('value' in promise) return promise.value;
    if ('reason' in promise) throw promise.reason;
    throw (promise.noted ??= promise.then(
      (value) => (promise.value = value),
      (reason) => (promise.reason = reason),
    ));
  });

export const Slow = () => (blockFor(6), null);
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const app = (children, modules = [], fallback = 'wait') => (
  <ContainerProvider modules={modules}>
    <React.Suspense fallback={fallback}>{children}</React.Suspense>
  </ContainerProvider>
);
