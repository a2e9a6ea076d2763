// Components that React Compiler freezes. Each shows "empty" for ever, though a click adds a row.
import { forwardRef, memo } from 'react';
import { useInstance, useService, useStoreState, useViewModel } from 'scopewell';
import { Cart } from './cart.js';

export function Method() {
  const [, cart] = useViewModel(Cart);
  return <button onClick={() => cart.add('a')}>{cart.label()}</button>;
}

export function RowsBesideHandler() {
  const [, cart] = useViewModel(Cart);
  return (
    <button onClick={() => cart.add('a')}>
      empty
      {cart.rows.map((row) => (
        <input key={row} value={row} onChange={() => cart.add(row)} />
      ))}
    </button>
  );
}

export function ArrowField() {
  const cart = useInstance(Cart);
  useStoreState(cart);
  return <button onClick={() => cart.add('a')}>{cart.shortLabel()}</button>;
}

export function Unsubscribed() {
  const cart = useService(Cart);
  return <button onClick={() => cart.add('a')}>{cart.total ? 'pay' : 'empty'}</button>;
}

export function BeforeService() {
  const { total } = useService(Cart);
  const cart = useService(Cart);
  return <button onClick={() => cart.add('a')}>{total ? 'pay' : 'empty'}</button>;
}

export function BeforeInstance() {
  const label = useViewModel(Cart)[1].label();
  const other = useInstance(Cart);
  return <button onClick={() => other.add('a')}>{label}</button>;
}

function useLabel() {
  const [, cart] = useViewModel(Cart);
  return cart.label();
}

export function CustomHook() {
  const cart = useService(Cart);
  return <button onClick={() => cart.add('a')}>{useLabel()}</button>;
}

function Parent({ Child }) {
  const [{ rows }, cart] = useViewModel(Cart);
  return (
    <button title={rows.join()} onClick={() => cart.add('a')}>
      <Child cart={cart} />
    </button>
  );
}

function Getter({ cart }) {
  return <b>{cart.total ? 'pay' : 'empty'}</b>;
}

function State({ cart }) {
  const { rows } = cart.state;
  return <b>{rows.length ? 'pay' : 'empty'}</b>;
}

function Uncompiled({ cart }) {
  'use no memo';
  return cart.label();
}

const Wrapped = memo(
  forwardRef(function Inner({ cart }, ref) {
    return <b ref={ref}>{cart.total ? 'pay' : 'empty'}</b>;
  }),
);

export const ChildWithGetter = () => <Parent Child={Getter} />;
export const ChildWithState = () => <Parent Child={State} />;
export const UncompiledChild = () => <Parent Child={Uncompiled} />;
export const WrappedChild = () => <Parent Child={Wrapped} />;
