import { createScope, molecule, onUnmount } from 'bunshi';
import { ScopeProvider, useMolecule } from 'bunshi/react';
import { Api, Formatter, Repository, RowViewModel } from '../page/services.js';

const RowIdScope = createScope(undefined);
const ApiMolecule = molecule(() => new Api());
const FormatterMolecule = molecule(() => new Formatter());
const RepositoryMolecule = molecule((mol, scope) => new Repository(mol(ApiMolecule), scope(RowIdScope)));
const ViewModelMolecule = molecule((mol) => {
  const viewModel = new RowViewModel(mol(RepositoryMolecule), mol(FormatterMolecule));
  onUnmount(() => viewModel.dispose());
  return viewModel;
});

export const disposes = true;

/** Molecules with no scope are global, and need no provider. */
export function Provider({ children }) {
  return children;
}

export function RowScope({ id, children }) {
  return (
    <ScopeProvider scope={RowIdScope} value={id}>
      {children}
    </ScopeProvider>
  );
}

export const useRowViewModel = () => useMolecule(ViewModelMolecule);
export const useApi = () => useMolecule(ApiMolecule);
