import 'reflect-metadata';
import { Container, decorate, inject, injectable } from 'inversify';
import { Provider as ContainerProvider, useInjection } from 'inversify-react';
import { Api, Formatter, Repository, RowViewModel } from '../page/services.js';

const RowId = Symbol('RowId');

function annotate(Class, ...ids) {
  ids.forEach((id, index) => decorate(inject(id), Class, index));
  decorate(injectable(), Class);
}

annotate(Api);
annotate(Formatter);
annotate(Repository, Api, RowId);
annotate(RowViewModel, Repository, Formatter);

const root = new Container();
root.bind(Api).toSelf().inSingletonScope();
root.bind(Formatter).toSelf().inSingletonScope();

export const disposes = false;

export function Provider({ children }) {
  return <ContainerProvider container={root}>{children}</ContainerProvider>;
}

export function createRowContainer(id, options) {
  const row = new Container(options);
  row.bind(RowId).toConstantValue(id);
  row.bind(Repository).toSelf().inSingletonScope();
  row.bind(RowViewModel).toSelf().inSingletonScope();
  return row;
}

export function RowScope({ id, children }) {
  return <ContainerProvider container={() => createRowContainer(id)}>{children}</ContainerProvider>;
}

export const useRowViewModel = () => useInjection(RowViewModel);
export const useApi = () => useInjection(Api);
