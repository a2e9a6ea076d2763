import { createRootScope, defineModule, ServiceError, token, type Binder } from 'scopewell/core';
import { expect } from 'vitest';

type Define = (binder: Binder) => void;

export const moduleOf = (define: Define, name = 'app') => defineModule(name, define);

export const rootOf = (define: Define, options = {}) => createRootScope({ modules: [moduleOf(define)], ...options });

export const childOf = (parent, define: Define, options = {}) =>
  parent.createScope({ modules: [moduleOf(define, 'child')], ...options });

/** Tokens named after the fields that are taken: `const { Api, Log } = tokens()`. */
export const tokens = (): Record<string, never> => new Proxy({}, { get: (_, name: string) => token(name) });

/** A service that is nothing but its dependencies. */
export const holding = (...deps) => ({ deps });

/** Makes services that write their name in `log` when they are disposed. */
export function disposals() {
  const log = [];
  const named =
    (name) =>
    (...deps) => ({ name, deps, dispose: () => void log.push(name) });
  return { log, named };
}

export function failureOf(action): ServiceError {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(ServiceError);
    return error;
  }
  throw new Error('Expected a ServiceError, but nothing was thrown.');
}

/** The code and the path of a failure or a problem, as one line. */
export const summary = ({ code, path }) => `${code} ${path.join(' > ')}`.trim();

export const failure = (action) => summary(failureOf(action));

export const rejection = (promise) => promise.then(() => 'resolved', summary);
