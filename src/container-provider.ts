import type { ReactElement } from 'react';
import { inversify } from './inversify/interop.js';
import { useProvider, type ContainerProviderProps } from './react/internal.js';

/**
 * Gives the components below it a root scope. It makes and owns one, also inside another provider, unless
 * you lend it one as `scope`. The root may stand on an inversify `container`.
 *
 * @example
 * <ContainerProvider modules={[app]}>
 *   <App />
 * </ContainerProvider>
 */
export function ContainerProvider(props: ContainerProviderProps): ReactElement {
  return useProvider(props, inversify);
}
