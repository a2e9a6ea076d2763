// The hand-written services, under the components and hooks that scopewell's lifecycle needs. The added effects do nothing.
import { createContext, useContext, useEffect, useInsertionEffect, useLayoutEffect, useRef, useState } from 'react';
import { Api, Formatter, Repository, RowViewModel } from '../page/services.js';

const Context = createContext();
const root = { api: new Api(), formatter: new Formatter() };
const cleanUp = () => {};
const hold = () => cleanUp;
const NEVER = [];

export const disposes = true;

export function Provider({ children }) {
  return <Context value={root}>{children}</Context>;
}

// oxlint-disable react/exhaustive-deps -- the effects share one function and one list, to cost the least

function Scope({ id, children }) {
  const { api, formatter } = useContext(Context);
  const [viewModel] = useState(() => new RowViewModel(new Repository(api, id), formatter));
  useInsertionEffect(hold, NEVER);
  useLayoutEffect(hold, NEVER);
  useEffect(() => () => viewModel.dispose(), NEVER);
  return <Context value={viewModel}>{children}</Context>;
}

export function RowScope({ id, children }) {
  return <Scope id={id}>{children}</Scope>;
}

function useService() {
  const value = useContext(Context);
  useRef();
  useInsertionEffect(hold, NEVER);
  useLayoutEffect(cleanUp, NEVER);
  useEffect(hold, NEVER);
  return value;
}

export const useRowViewModel = useService;
export const useApi = () => useService().api;
