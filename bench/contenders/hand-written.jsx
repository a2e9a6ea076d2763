import { createContext, useContext, useEffect, useState, useSyncExternalStore } from 'react';
import { Api, Formatter, Repository, RowViewModel } from '../page/services.js';

const RootContext = createContext();
const RowContext = createContext();
const root = { api: new Api(), formatter: new Formatter() };

export const disposes = true;

export function Provider({ children }) {
  return <RootContext value={root}>{children}</RootContext>;
}

export function RowScope({ id, children }) {
  const { api, formatter } = useContext(RootContext);
  const [viewModel] = useState(() => new RowViewModel(new Repository(api, id), formatter));
  useEffect(() => () => viewModel.dispose(), [viewModel]);
  return <RowContext value={viewModel}>{children}</RowContext>;
}

export const useRowViewModel = () => useContext(RowContext);
export const useApi = () => useContext(RootContext).api;

class Counter {
  state = { count: 0 };
  listeners = new Set();
  getSnapshot = () => this.state;
  subscribe = (listener) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  increment() {
    this.state = { count: this.state.count + 1 };
    for (const listener of this.listeners) listener();
  }
}

const CounterContext = createContext();

export function CounterScope({ children }) {
  const [counter] = useState(() => new Counter());
  return <CounterContext value={counter}>{children}</CounterContext>;
}

export function useCounter() {
  const counter = useContext(CounterContext);
  return [useSyncExternalStore(counter.subscribe, counter.getSnapshot), counter];
}
