import type { ReactElement } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration, useNavigation } from 'react-router';
import { useService } from 'scopewell';
import { OutageSwitch } from '../features/outage/outage-switch.tsx';
import { ROLES } from '../features/session/roles.ts';
import { SessionRole } from '../features/session/session-role.ts';
import { LeaveGuard } from '../features/unsaved/leave-guard.tsx';
import { Brand } from '../ui/brand.tsx';
import { focusHeading } from '../ui/focus.ts';
import { Icon } from '../ui/icon.tsx';
import './shell.css';

export function Shell(): ReactElement {
  const role = ROLES[useService(SessionRole)];
  const busy = useNavigation().state !== 'idle';
  return (
    <div className="shell">
      <header className="rail">
        <button className="button skip" onClick={focusHeading}>
          Skip to content
        </button>
        <Brand />
        <nav aria-label="Main">
          <NavLink to="/" end>
            <Icon name="chart" /> Dashboard
          </NavLink>
          <NavLink to="/orders">
            <Icon name="box" /> Orders
          </NavLink>
          <NavLink to="/settings">
            <Icon name="sliders" /> Settings
          </NavLink>
        </nav>
        <div className="rail-foot">
          <OutageSwitch />
          <Link to="/settings" className="role-link">
            <strong>{role.label}</strong> <small>Switch role</small>
          </Link>
        </div>
      </header>
      <main className="page" aria-busy={busy}>
        {busy && <div className="progress" />}
        <Outlet />
      </main>
      <LeaveGuard />
      <ScrollRestoration />
    </div>
  );
}
