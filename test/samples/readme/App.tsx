import { ContainerProvider, defineModule, provide, Scope, token, useService, useView, ViewModel } from 'scopewell';

const OrderId = token<string>('OrderId');

class OrderViewModel extends ViewModel<{ id: string; items: number }> {
  constructor(id: string) {
    super({ id, items: 0 });
  }
  addItem() {
    this.setState(({ items }) => ({ items: items + 1 }));
  }
}

const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([OrderId]); // the compiler checks this list
});

function OrderPage() {
  const vm = useView(useService(OrderViewModel));
  const { id, items } = vm.state;
  return <button onClick={() => vm.addItem()}>{`Order ${id}: ${items} items`}</button>;
}

export default function App() {
  return (
    <ContainerProvider>
      <Scope modules={[order]} values={[provide(OrderId, 'A-1')]}>
        <OrderPage />
      </Scope>
    </ContainerProvider>
  );
}
