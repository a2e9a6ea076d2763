/** What a root needs in order to read inversify code. `scopewell/lean` has none. */
export interface Interop {
  readonly name: 'inversify';
}
