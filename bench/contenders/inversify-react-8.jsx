import { Provider as ContainerProvider, useContainer } from 'inversify-react';
import { createRowContainer } from './inversify-react.jsx';

export { disposes, Provider, useRowViewModel } from './inversify-react.jsx';

/** inversify 8 takes a parent only in its constructor, so the provider cannot link the containers. */
export function RowScope({ id, children }) {
  const parent = useContainer();
  return (
    <ContainerProvider standalone container={() => createRowContainer(id, { parent })}>
      {children}
    </ContainerProvider>
  );
}
