/** Passes a property of a route through `wrap`: now, and whenever the router sets it, as it does for a lazy route. */
export function wrapProperty<Route extends object, Key extends keyof Route>(
  route: Route,
  key: Key,
  wrap: (value: Route[Key]) => unknown,
): void {
  if (Object.getOwnPropertyDescriptor(route, key)?.get) return;
  let current = wrap(route[key]);
  function set(value: Route[Key]): void {
    if (value !== current) current = wrap(value);
  }
  Object.defineProperty(route, key, { enumerable: true, configurable: true, get: () => current, set });
}
