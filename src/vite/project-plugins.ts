import type { Plugin, ResolvedConfig, UserConfig } from 'vite';

async function flatten(option: unknown): Promise<unknown[]> {
  const value = await option;
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value];
}

/** The other hooks would set a plugin up again for a dev server, or write files. */
export function compilingHooks({ name, enforce, applyToEnvironment, resolveId, load, transform }: Plugin): Plugin {
  return { name, enforce, applyToEnvironment, resolveId, load, transform } as Plugin;
}

/** Those of the plugins that `userConfig` lists which apply to the build and compile modules, in Vite's order. */
export async function compilingPlugins(userConfig: UserConfig, config: ResolvedConfig): Promise<Plugin[]> {
  const listed = await flatten(userConfig.plugins);
  return config.plugins.filter((each) => listed.includes(each) && (each.resolveId ?? each.load ?? each.transform));
}
