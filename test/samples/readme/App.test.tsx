import { fireEvent, render, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import App from './App.js';

test('the quick start counts items', () => {
  render(<App />, { reactStrictMode: true });
  fireEvent.click(screen.getByRole('button', { name: 'Order A-1: 0 items' }));
  expect(screen.getByRole('button').textContent).toBe('Order A-1: 1 items');
});
