import { createContainer, injected, token } from 'brandi';
import { ContainerProvider, useInjection } from 'brandi-react';
import { useState } from 'react';
import { Api, Formatter, Repository, RowViewModel } from '../page/services.js';

const TOKENS = {
  api: token('api'),
  formatter: token('formatter'),
  rowId: token('rowId'),
  repository: token('repository'),
  viewModel: token('viewModel'),
};

injected(Repository, TOKENS.api, TOKENS.rowId);
injected(RowViewModel, TOKENS.repository, TOKENS.formatter);

const root = createContainer();
root.bind(TOKENS.api).toInstance(Api).inSingletonScope();
root.bind(TOKENS.formatter).toInstance(Formatter).inSingletonScope();
// Container scope gives each row an instance of its own, so a row's container has only its value to bind.
root.bind(TOKENS.repository).toInstance(Repository).inContainerScope();
root.bind(TOKENS.viewModel).toInstance(RowViewModel).inContainerScope();

export const disposes = false;

export function Provider({ children }) {
  return <ContainerProvider container={root}>{children}</ContainerProvider>;
}

export function RowScope({ id, children }) {
  const [container] = useState(() => {
    const row = createContainer();
    row.bind(TOKENS.rowId).toConstant(id);
    return row;
  });
  return <ContainerProvider container={container}>{children}</ContainerProvider>;
}

export const useRowViewModel = () => useInjection(TOKENS.viewModel);
export const useApi = () => useInjection(TOKENS.api);
