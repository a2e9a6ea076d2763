import { act, fireEvent, screen } from '@testing-library/react';
import { defineModule } from 'scopewell';
import { expect, test } from 'vitest';
import { Project, Tasks } from './src/modules';
import { BoardViewModel } from './src/tasks';

const click = (name: string) => fireEvent.click(screen.getByRole('button', { name }));
const type = (value: string) => fireEvent.change(screen.getByLabelText('New task'), { target: { value } });

test('switching projects drops the draft and keeps the tasks', async () => {
  document.body.innerHTML = '<div id="root"></div>';
  await act(() => import('./src/main'));
  type('Water the plants');
  click('Add');
  type('Half a thought');

  await act(async () => click('Work'));
  expect(screen.getByRole('heading')).toHaveTextContent('Work');
  expect(screen.queryByRole('listitem')).toBeNull();

  await act(async () => click('Home'));
  expect(screen.getByRole('listitem')).toHaveTextContent('Water the plants');
  expect(screen.getByLabelText('New task')).toHaveValue('');
});

defineModule('wrong', ({ bind }) => {
  // @ts-expect-error The dependencies are swapped.
  bind(BoardViewModel).toSelf([Project, Tasks]);
  // @ts-expect-error One is left out.
  bind(BoardViewModel).toSelf([Tasks]);
});
