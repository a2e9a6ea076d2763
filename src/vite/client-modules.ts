import type { DevEnvironment, Plugin } from 'vite';
import { isInPackage } from './module-ids.js';

/**
 * A plugin may apply to the browser's environment alone. This asks that environment for the imports that the wiring's
 * cannot resolve.
 */
export function clientModules(getClient: () => DevEnvironment | undefined): Plugin {
  const borrowed = new Set<string>();
  return {
    name: 'scopewell:client-modules',
    resolveId: {
      order: 'post',
      async handler(specifier, importer) {
        const resolved = await getClient()?.pluginContainer.resolveId(specifier, importer);
        if (!resolved || resolved.external || isInPackage(resolved.id)) return undefined;
        borrowed.add(resolved.id);
        return resolved.id;
      },
    },
    load: (id) => (borrowed.has(id) ? getClient()?.pluginContainer.load(id) : undefined),
  };
}
