import { Container, decorate, inject, injectable } from 'inversify';
import { Api, LeafA, LeafB, LeafC, LeafD, Left, Right, Trunk } from '../page/services.js';

export function createContainer(options) {
  const container = new Container(options);
  const bind = (Class, ...ids) => {
    ids.forEach((id, index) => decorate(inject(id), Class, index));
    decorate(injectable(), Class);
    return container.bind(Class).toSelf();
  };
  for (const Leaf of [LeafA, LeafB, LeafC, LeafD]) bind(Leaf).inTransientScope();
  bind(Left, LeafA, LeafB).inTransientScope();
  bind(Right, LeafC, LeafD).inTransientScope();
  bind(Trunk, Left, Right).inTransientScope();
  bind(Api).inSingletonScope();
  return { getApi: () => container.get(Api), getTrunk: () => container.get(Trunk) };
}
