import { defineModule, token, useService } from 'scopewell';
import { createRootScope } from 'scopewell/core';
import { toMermaid } from 'scopewell/devtools';
import { useInjection } from 'scopewell/inversify-react';
import { provide } from 'scopewell/lean';
import { fromParam } from 'scopewell/react-router';
import { openRouteScope } from 'scopewell/tanstack-router';
import { createTestScope } from 'scopewell/testing';
import { scopewell } from 'scopewell/vite';

const Count = token<number>('Count');
export const app = defineModule('app', ({ bind }) => void bind(Count).toValue(1));
export const count: number = createRootScope({ modules: [app] }).get(Count);

// Types that had decayed to `any` would accept these.
// @ts-expect-error
export const useText = (): string => useService(Count);
// @ts-expect-error
createRootScope({ modules: [Count] });
// @ts-expect-error
toMermaid(1);
// @ts-expect-error
export const useNothing = (): unknown => useInjection();
// @ts-expect-error
provide(Count, 'one');
// @ts-expect-error
fromParam(Count, 1);
// @ts-expect-error
openRouteScope(1);
// @ts-expect-error
createTestScope({ override: [] });
// @ts-expect-error
scopewell({ verify: 1 });
