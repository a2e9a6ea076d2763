import type { Preview } from '@storybook/react-vite';
import { ContainerProvider } from 'scopewell';
import { createTestScope } from 'scopewell/testing';
import { app } from './app.js';

// #region recipe
// .storybook/preview.tsx
export default {
  loaders: [({ parameters }) => ({ scope: createTestScope({ modules: [app], overrides: parameters.overrides }) })],
  beforeEach({ loaded }) {
    return () => loaded.scope.dispose();
  },
  decorators: [
    (Story, { loaded }) => (
      <ContainerProvider scope={loaded.scope}>
        <Story />
      </ContainerProvider>
    ),
  ],
} satisfies Preview;
// #endregion
