import { render, screen } from '@testing-library/react';
import { useContainer } from 'scopewell/inversify-react';
import { expect, test } from 'vitest';
import { App, BillingArea, BillingPage } from './app.js';
import { Billing } from './services.js';

test('hooks and class components get their services', () => {
  render(<App />);
  expect(screen.getByText('Ada')).toBeVisible();
  expect(screen.getByText('Signed in as Ada')).toBeVisible();
});

test('a container that is made with its parent resolves through it by itself', () => {
  const Account = () => useContainer().get(Billing).account;
  render(
    <App>
      <BillingArea>
        <Account />
      </BillingArea>
    </App>,
  );
  expect(document.body).toHaveTextContent("Ada's account");
});

test('moved and unmoved components share a scope', () => {
  render(
    <App>
      <BillingPage />
    </App>,
  );
  expect(screen.getByText('Invoices for Ada')).toBeVisible();
  expect(screen.getByText("Ada's account")).toBeVisible();
});
