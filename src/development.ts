// Only the library's build imports this file. It puts `typeof __SCOPEWELL_DEVELOPMENT__` before each check of NODE_ENV,
// so that none of them runs where there is no `process`. The flag is a global because minifiers remove a `typeof`
// without a trace, but keep an imported variable. In a production bundle, this file is empty.
try {
  if (process.env.NODE_ENV !== 'production') {
    Object.defineProperty(globalThis, '__SCOPEWELL_DEVELOPMENT__', { value: true, configurable: true });
  }
} catch {
  // Nothing defines `process`, which counts as production.
}
