import type { ServiceScope } from 'scopewell/core';

/*
 * Next also renders client components on the server, where nothing unmounts, and allows them no `after()`. So the
 * root layout gives each response an id and a list, the provider adds its root scope, and the layout's `after()`
 * disposes it. The two run in separate copies of this file, so the lists are kept on `globalThis`.
 */

const shared = globalThis as { scopesByResponse?: Map<string, ServiceScope[]> };

/** The root scopes of each response that is being rendered. In a browser it stays empty. */
export const scopesByResponse = (shared.scopesByResponse ??= new Map<string, ServiceScope[]>());
