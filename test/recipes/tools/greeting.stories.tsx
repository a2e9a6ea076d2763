import { provide } from 'scopewell';
import { Api, Greeting } from './app.js';

export default { component: Greeting };

export const Real = {};

// #region recipe
export const Guest = {
  parameters: { overrides: [provide(Api, { userName: () => 'guest' })] },
};
// #endregion
