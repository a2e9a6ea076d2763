import { createContext, useContext, useEffect, useState } from 'react';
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
