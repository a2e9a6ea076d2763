import { render, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { events } from './app.js';
import meta, { Guest, Real } from './greeting.stories.js';
import preview from './preview.js';

test.each([
  ['Hello, real user', Real],
  ['Hello, guest', Guest],
])('a story shows "%s", and its scope ends with it', async (text, { parameters = {} }) => {
  events.length = 0;
  // The order in which Storybook calls them.
  const context = { parameters, loaded: preview.loaders[0]({ parameters }) };
  const leave = preview.beforeEach(context);
  render(preview.decorators[0](meta.component, context));
  expect(screen.getByRole('heading')).toHaveTextContent(text);
  await leave();
  expect(events).toEqual([`mount ${text}`, `dispose ${text}`]);
});
