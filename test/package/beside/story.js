import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { ContainerProvider, defineModule, provide, token, useService } from 'scopewell';
import { createTestScope, renderWithServices } from 'scopewell/testing';

const Api = token('Api');
const app = defineModule('app', ({ bind }) => void bind(Api).toValue('the real one'));

function Story() {
  return createElement('h1', null, useService(Api));
}

const scope = createTestScope({ modules: [app], overrides: [provide(Api, 'the fake')] });
createRoot(document.querySelector('main')).render(createElement(ContainerProvider, { scope }, createElement(Story)));

try {
  renderWithServices(null);
} catch (error) {
  document.querySelector('output').textContent = error.message;
}
