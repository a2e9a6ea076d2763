import { fireEvent, render, screen } from '@testing-library/react';
import { ContainerProvider, createRootScope, defineModule } from 'scopewell';
import { expect, test } from 'vitest';
import { AddButton, Cart, Count, PayButton, WithGift } from './cart.js';

test('each way of reading follows the cart', () => {
  const root = createRootScope({ modules: [defineModule('shop', ({ bind }) => void bind(Cart).toSelf())] });
  const { container } = render(
    <ContainerProvider scope={root}>
      <AddButton />|<Count cart={root.get(Cart)} />|<PayButton />|<WithGift />
    </ContainerProvider>,
  );
  expect(screen.getByText('Pay 0')).toBeDisabled();
  fireEvent.click(screen.getByText('Add'));
  expect(container.textContent).toBe('Add|2|Pay 5|Total: 5');
  fireEvent.click(screen.getByText('Pay 5'));
  expect(container.textContent).toBe('|2|Pay 5|Total: 5');
  expect(screen.getByText('Pay 5')).toBeDisabled();
});
