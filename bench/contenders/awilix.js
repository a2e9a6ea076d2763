import { asClass, asFunction, createContainer as createAwilixContainer } from 'awilix';
import { Api, LeafA, LeafB, LeafC, LeafD, Left, Right, Trunk } from '../page/services.js';

// The default injection mode, which awilix recommends for code that is minified.
export function createContainer() {
  const container = createAwilixContainer().register({
    a: asClass(LeafA).transient(),
    b: asClass(LeafB).transient(),
    c: asClass(LeafC).transient(),
    d: asClass(LeafD).transient(),
    left: asFunction(({ a, b }) => new Left(a, b)).transient(),
    right: asFunction(({ c, d }) => new Right(c, d)).transient(),
    trunk: asFunction(({ left, right }) => new Trunk(left, right)).transient(),
    api: asClass(Api).singleton(),
  });
  return { getApi: () => container.resolve('api'), getTrunk: () => container.resolve('trunk') };
}
