import { Container, injected, token } from 'brandi';
import { Api, LeafA, LeafB, LeafC, LeafD, Left, Right, Trunk } from '../page/services.js';

export function createContainer() {
  const container = new Container();
  const transient = (Class, ...tokens) => {
    const id = token(Class.name);
    if (tokens.length) injected(Class, ...tokens);
    container.bind(id).toInstance(Class).inTransientScope();
    return id;
  };
  const left = transient(Left, transient(LeafA), transient(LeafB));
  const right = transient(Right, transient(LeafC), transient(LeafD));
  const trunk = transient(Trunk, left, right);
  const api = token('api');
  container.bind(api).toInstance(Api).inSingletonScope();
  return { getApi: () => container.get(api), getTrunk: () => container.get(trunk) };
}
