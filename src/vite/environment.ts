import type { EnvironmentOptions, UserConfig } from 'vite';

/** The Vite environment that compiles the wiring for Node. Having its own leaves the app's module graphs alone. */
export const ENVIRONMENT = 'scopewell';

/** A package that only Vite can load is listed in `ssr.noExternal`, as it would be for a server. */
export function environmentOptions({ ssr }: UserConfig): EnvironmentOptions {
  return {
    consumer: 'server',
    resolve: { noExternal: ssr?.noExternal ?? [], external: ssr?.external ?? [] },
  };
}
