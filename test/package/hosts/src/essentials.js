export { ContainerProvider, createRootScope, defineModule, provide, Scope, token, useService } from 'scopewell/lean';
export { useFactory, useStrategy, useView, useViewModel, ViewModel } from 'scopewell/lean';
