import type { ReactElement } from 'react';
import { Form } from 'react-router';
import { Brand } from '../../ui/brand.tsx';
import { Icon } from '../../ui/icon.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { ROLES } from './roles.ts';
import './role-page.css';

export function RolePage(): ReactElement {
  return (
    <main className="role-page">
      <Brand />
      <Form method="post" action="/role" className="card">
        <PageHeader title="Choose a role">
          The pages are the same for both. The repository behind them is not.
        </PageHeader>
        {Object.entries(ROLES).map(([role, { label, storage }]) => (
          <button key={role} name="role" value={role} className="option">
            <span className="option-text">
              <strong>Continue as {label}</strong>
              <small>{storage}</small>
            </span>
            <Icon name="forward" />
          </button>
        ))}
      </Form>
    </main>
  );
}
