// Components that touch the instance in render and are right all the same. The test adds a row and renames the owner.
import { useDeferredValue, useEffect, useReducer, useRef, useState, useSyncExternalStore } from 'react';
import { useInstance, useService, useStoreState, useView, useViewModel } from 'scopewell';
import { Cart, Receipt } from './cart.js';

export function StateAndHandler() {
  const [{ rows }, cart] = useViewModel(Cart);
  return <button onClick={() => cart.add('a')}>{rows.length}</button>;
}

export function SubscribedGetter() {
  const [, cart] = useViewModel(Cart);
  return <b>{cart.total}</b>;
}

export function EarlyReturn() {
  const [{ rows }, cart] = useViewModel(Cart);
  if (rows.length) return null;
  const { total } = cart;
  return <button onClick={() => cart.add('a')}>{total}</button>;
}

export function MethodKeyedByState() {
  const [{ rows }, cart] = useViewModel(Cart);
  return <b>{cart.describe(rows)}</b>;
}

export function MethodKeyedByStateAndLeft() {
  const [{ rows }, cart] = useViewModel(Cart);
  if (rows.length) return null;
  return <b>{cart.describe(rows)}</b>;
}

export function FieldThatStays() {
  const cart = useService(Cart);
  return <button onClick={() => cart.add('a')}>{cart.ownerId()}</button>;
}

export function Selector() {
  const cart = useService(Cart);
  return <b>{useStoreState(cart, () => cart.total > 100)}</b>;
}

export function OwnSubscription() {
  const cart = useService(Cart);
  const isLarge = useSyncExternalStore(
    (listener) => cart.subscribe(listener),
    () => cart.total > 100,
  );
  return <b>{isLarge}</b>;
}

export function InitialValues() {
  const cart = useService(Cart);
  const [first] = useState(cart.total);
  const [second] = useState(cart.describe([]));
  useRef(cart.rows);
  const [third] = useState(() => cart.count());
  return <button onClick={() => cart.add('a')}>{[first, second, third]}</button>;
}

export function InitialValueAfterOtherHooks() {
  const { total } = useService(Cart);
  const receipt = useInstance(Receipt);
  const [first] = useState(total);
  return <b>{first + receipt.total}</b>;
}

export function Reducer() {
  const cart = useService(Cart);
  const [sum, add] = useReducer((before) => before + cart.count(), 0);
  useEffect(() => add(), []);
  return <b>{sum}</b>;
}

export function DefaultValue() {
  const cart = useService(Cart);
  return <input defaultValue={cart.total} />;
}

export function GetterInHandler({ onPay }) {
  const cart = useService(Cart);
  return <button onClick={() => onPay(cart.total)}>Pay</button>;
}

export function GetterInEffect() {
  const cart = useService(Cart);
  useEffect(() => void String(cart.state.rows), [cart]);
  return null;
}

export function ServiceThatReadsWhenBuilt() {
  return <b>{useInstance(Receipt).total}</b>;
}

export function ViewBesideInstance() {
  const instance = useService(Cart);
  const cart = useView(instance);
  return <button onClick={() => instance.add('a')}>{cart.describe(instance.rows)}</button>;
}

function Total({ cart }) {
  return <b>{cart.total}</b>;
}

export function ChildThatGoes() {
  const [{ rows }, cart] = useViewModel(Cart);
  return rows.length ? null : <Total cart={cart} />;
}

export function ChildWithChangingProp() {
  const [{ rows }, cart] = useViewModel(Cart);
  return <Total cart={cart} rows={useDeferredValue(rows)} />;
}

export function UncompiledParent() {
  'use no memo';
  const [, cart] = useViewModel(Cart);
  return <Total cart={cart} />;
}
