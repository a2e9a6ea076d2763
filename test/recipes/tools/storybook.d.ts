// The part of Storybook's types that the recipe uses. Storybook itself is not a dependency.
declare module '@storybook/react-vite' {
  import type { ComponentType, ReactNode } from 'react';

  // oxlint-disable-next-line typescript/no-explicit-any -- as in Storybook
  type Context = Record<'parameters' | 'loaded', Record<string, any>>;

  export interface Preview {
    loaders: ((context: Context) => object)[];
    beforeEach(context: Context): () => unknown;
    decorators: ((Story: ComponentType, context: Context) => ReactNode)[];
  }
}
