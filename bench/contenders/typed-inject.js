import { createInjector, Scope } from 'typed-inject';
import { Api, LeafA, LeafB, LeafC, LeafD, Left, Right, Trunk } from '../page/services.js';

Left.inject = ['a', 'b'];
Right.inject = ['c', 'd'];
Trunk.inject = ['left', 'right'];

export function createContainer() {
  // An injector is a chain that is searched from its end, so what is asked for comes last.
  const injector = createInjector()
    .provideClass('a', LeafA, Scope.Transient)
    .provideClass('b', LeafB, Scope.Transient)
    .provideClass('left', Left, Scope.Transient)
    .provideClass('c', LeafC, Scope.Transient)
    .provideClass('d', LeafD, Scope.Transient)
    .provideClass('right', Right, Scope.Transient)
    .provideClass('trunk', Trunk, Scope.Transient)
    .provideClass('api', Api, Scope.Singleton);
  return { getApi: () => injector.resolve('api'), getTrunk: () => injector.resolve('trunk') };
}
