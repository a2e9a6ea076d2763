import { Container } from 'inversify';
import { Component, type ReactElement, type ReactNode } from 'react';
import { asToken, defineModule, Scope, useService } from 'scopewell';
// #region import
import { Provider, resolve, useInjection } from 'scopewell/inversify-react';
// #endregion
import { Billing, container, Session, TYPES } from './services.js';

// #region import
function UserName(): ReactElement {
  return <p>{useInjection(Session).user}</p>;
}

class Toolbar extends Component {
  @resolve(Session) private readonly session!: Session;

  override render(): ReactNode {
    return <p>Signed in as {this.session.user}</p>;
  }
}

export function App({ children }: { children?: ReactNode }): ReactElement {
  return (
    <Provider container={container}>
      <UserName />
      <Toolbar />
      {children}
    </Provider>
  );
}
// #endregion

// #region nested
function createBillingContainer(parent: Container | undefined): Container {
  const billing = new Container(parent && { parent });
  billing.bind(Billing).toSelf().inSingletonScope();
  return billing;
}

export function BillingArea({ children }: { children: ReactNode }): ReactElement {
  return <Provider container={createBillingContainer}>{children}</Provider>;
}
// #endregion

// #region moved
const User = asToken<string>(TYPES.User);

const billing = defineModule('billing', ({ bind }) => {
  bind(Billing).toInjectable();
});

function Moved(): ReactElement {
  return <p>Invoices for {useService(User)}</p>;
}

function NotYetMoved(): ReactElement {
  return <p>{useInjection(Billing).account}</p>;
}

export function BillingPage(): ReactElement {
  return (
    <Scope modules={[billing]}>
      <Moved />
      <NotYetMoved />
    </Scope>
  );
}
// #endregion
