import { cleanup, screen } from '@testing-library/react';
import { provide, useService } from 'scopewell';
import { renderWithServices } from 'scopewell/testing';
import { expect, test } from 'vitest';
import { Greeting } from './wiring.ts';

function Banner() {
  return <p>{useService(Greeting)}</p>;
}

test("the test's own Testing Library sees the render, and cleans up its scope", () => {
  const { scope } = renderWithServices(<Banner />, { overrides: [provide(Greeting, 'Hello')] });
  expect(screen.queryByText('Hello')).not.toBeNull();
  cleanup();
  expect(scope.disposed).toBe(true);
});
