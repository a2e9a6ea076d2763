import {
  chooser,
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  Scope,
  strategy,
  token,
  useService,
  useView,
  useViewModel,
  verify,
  ViewModel,
} from 'scopewell';
import {
  Api,
  Formatter,
  LeafA,
  LeafB,
  LeafC,
  LeafD,
  Left,
  Repository,
  Right,
  RowViewModel,
  Trunk,
} from '../page/services.js';

const RowId = token('RowId');

const app = defineModule('app', ({ bind }) => {
  bind(Api).toSelf();
  bind(Formatter).toSelf();
});

const row = defineModule('row', ({ bind }) => {
  bind(Repository).toSelf([Api, RowId]);
  bind(RowViewModel).toSelf([Repository, Formatter]);
});

export const disposes = true;

export function Provider({ children }) {
  return <ContainerProvider modules={[app]}>{children}</ContainerProvider>;
}

export function RowScope({ id, children }) {
  return (
    <Scope modules={[row]} values={[provide(RowId, id)]}>
      {children}
    </Scope>
  );
}

export const useRowViewModel = () => useService(RowViewModel);
export const useApi = () => useService(Api);

class Counter extends ViewModel {
  constructor() {
    super({ count: 0 });
  }

  increment() {
    this.setState(({ count }) => ({ count: count + 1 }));
  }
}

const counter = defineModule('counter', ({ bind }) => {
  bind(Counter).toSelf();
});

export function CounterScope({ children }) {
  return <Scope modules={[counter]}>{children}</Scope>;
}

export const useCounter = () => useViewModel(Counter);

export function useCounterView() {
  const view = useView(useService(Counter));
  return [view.getSnapshot(), view];
}

export function createContainer() {
  const tree = defineModule('tree', ({ bind }) => {
    for (const Leaf of [LeafA, LeafB, LeafC, LeafD]) bind(Leaf).toSelf().transient();
    bind(Left).toSelf([LeafA, LeafB]).transient();
    bind(Right).toSelf([LeafC, LeafD]).transient();
    bind(Trunk).toSelf([Left, Right]).transient();
    bind(Api).toSelf();
  });
  const root = createRootScope({ modules: [tree] });
  return { getApi: () => root.get(Api), getTrunk: () => root.get(Trunk) };
}

/** Gives a function from criteria to the index of the rule that they match. */
export function createChooser(rules) {
  const Case = strategy('Case');
  const cases = defineModule('cases', ({ bind }) => {
    rules.forEach((rule, index) => bind(Case).toValue(index).when(rule));
  });
  return createRootScope({ modules: [cases] }).get(chooser(Case));
}

/** Binding number `i` needs the numbers in `needs[i]`; the one after the last is unbound. Gives the problems' codes. */
export function loadAndVerify(needs) {
  const ids = Array.from({ length: needs.length + 1 }, (_, index) => token(`Service${index}`));
  const modules = [
    defineModule('large', ({ bind }) => {
      needs.forEach((needed, index) =>
        bind(ids[index]).to(
          needed.length ? Left : LeafA,
          needed.map((other) => ids[other]),
        ),
      );
    }),
  ];
  void createRootScope({ modules }).dispose();
  return verify({ modules }).map(({ code }) => code);
}
