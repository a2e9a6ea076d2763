// Components that read through useView. React Compiler compiles this file.
import { memo } from 'react';
import { useInstance, useService, useView } from 'scopewell';
import { Cart } from './cart.js';

export function Method() {
  const cart = useView(useService(Cart));
  return <button onClick={() => cart.add('a')}>{cart.label()}</button>;
}

export function Rows() {
  const cart = useView(useInstance(Cart));
  return (
    <button onClick={() => cart.add('a')}>
      {cart.rows.map((row) => (
        <i key={row}>pay</i>
      ))}
      {cart.total === 0 && 'empty'}
    </button>
  );
}

export function Destructured() {
  const { label, add } = useView(useService(Cart));
  return <button onClick={() => add('a')}>{label()}</button>;
}

export function ArrowField() {
  const cart = useView(useService(Cart));
  return <button onClick={() => cart.add('a')}>{cart.shortLabel()}</button>;
}

export function Setter() {
  const cart = useView(useService(Cart));
  return <button onClick={() => Object.assign(cart, { only: 'a' })}>{cart.label()}</button>;
}

function Label({ cart }) {
  return cart.total ? <b>pay</b> : <b>empty</b>;
}

const MemoLabel = memo(Label);

export function ViewAsProp() {
  const cart = useView(useService(Cart));
  return (
    <button onClick={() => cart.add('a')}>
      <MemoLabel cart={cart} />
    </button>
  );
}

function OwnView({ cart }) {
  const view = useView(cart);
  return <b>{view.label()}</b>;
}

export function InstanceAsProp() {
  const cart = useService(Cart);
  return (
    <button onClick={() => cart.add('a')}>
      <OwnView cart={cart} />
    </button>
  );
}

export function ViewOfView() {
  const cart = useView(useService(Cart));
  return (
    <button onClick={() => cart.add('a')}>
      <OwnView cart={cart} />
    </button>
  );
}

function useLabel() {
  return useView(useService(Cart)).label();
}

export function CustomHook() {
  const cart = useService(Cart);
  return <button onClick={() => cart.add('a')}>{useLabel()}</button>;
}

export function Reading({ store, read }) {
  const view = useView(store);
  return <b>{read(view)}</b>;
}
