import { Container } from 'inversify';

/** A container with a constant for each entry of `values`. */
export function containerWith(values, options?) {
  const container = new Container(options);
  for (const [id, value] of Object.entries(values)) container.bind(id).toConstantValue(value);
  return container;
}

/** Shows what a hook gives, and appends it to `seen`. */
export function Show({ hook, seen = [] }) {
  const value = hook();
  seen.push(value);
  return JSON.stringify(value) ?? 'undefined';
}
