import { Component, type ReactNode } from 'react';
import { renderToString } from 'react-dom/server';
import {
  abortSignal,
  ContainerProvider,
  createRootScope,
  defineModule,
  provide,
  retryServices,
  Scope,
  token,
  useService,
  ViewModel,
  type Module,
} from 'scopewell';

// #region mount
export class Clock extends ViewModel<{ seconds: number }> {
  constructor() {
    super({ seconds: 0 });
  }

  onMount(): () => void {
    const timer = setInterval(() => this.setState(({ seconds }) => ({ seconds: seconds + 1 })), 1000);
    return () => clearInterval(timer);
  }
}
// #endregion

// #region async
const OrderId = token<string>('OrderId');
const Order = token<{ title: string }>('Order');

const order = defineModule('order', ({ bind }) => {
  bind(Order).toAsync(
    async (id, signal) => {
      const response = await fetch(`/orders/${id}`, { signal });
      if (!response.ok) throw new Error(`The server answered ${response.status}.`);
      return (await response.json()) as { title: string };
    },
    [OrderId, abortSignal()],
  );
});

function OrderTitle(): ReactNode {
  return <h1>{useService(Order).title}</h1>;
}

export function OrderPage({ id }: { id: string }): ReactNode {
  return (
    <Scope modules={[order]} values={[provide(OrderId, id)]} fallback="Loading…">
      <OrderTitle />
    </Scope>
  );
}
// #endregion

// #region retry
export class RetryBoundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  retry = (): void => {
    retryServices(this.state.error);
    this.setState({ error: undefined });
  };

  override render(): ReactNode {
    return this.state.error ? <button onClick={this.retry}>Try again</button> : this.props.children;
  }
}
// #endregion

export async function renderRequest(app: Module, page: ReactNode): Promise<string> {
  const root = createRootScope({ modules: [app] });
  try {
    return renderToString(<ContainerProvider scope={root}>{page}</ContainerProvider>);
  } finally {
    await root.dispose();
  }
}
