import { ContainerModule, inject, injectable, type Container } from 'inversify';
import { createRootScope, defineModule } from 'scopewell/core';
import { expectTypeOf } from 'vitest';
import { Api, Count, HttpApi, PdfViewer } from './services.js';

@injectable()
export class Report {
  @inject(Count) count = 0;
  constructor(@inject(Api) readonly api: Api) {}
}

export function tokensInInversify(container: Container): void {
  container.bind(Api).to(HttpApi);
  container.bind(Count).toResolvedValue((api: Api) => api.list().length, [Api]);
  expectTypeOf(container.get(Api)).toEqualTypeOf<Api>();
  expectTypeOf(container.getAll(Count)).toEqualTypeOf<number[]>();
  // @ts-expect-error: not an Api
  container.bind(Api).to(PdfViewer);
  // @ts-expect-error: wrong type
  container.bind(Count).toConstantValue('1');

  const legacy = new ContainerModule(({ bind }) => void bind(Api).to(HttpApi));
  createRootScope({ container, modules: [legacy, defineModule('app', ({ include }) => include(legacy))] });
  // @ts-expect-error: a container is not a module
  createRootScope({ modules: [container] });
}
