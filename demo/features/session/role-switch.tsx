import { useState, type ReactElement } from 'react';
import { useService } from 'scopewell';
import { ConfirmDialog } from '../../ui/dialog.tsx';
import { Preferences } from '../settings/preferences.ts';
import { UnsavedWork } from '../unsaved/unsaved-work.ts';
import { ROLES } from './roles.ts';
import { SessionRole } from './session-role.ts';

/** Changes the role, which replaces the workspace. It asks first if anything would be lost with that. */
export function RoleSwitch(): ReactElement {
  const preferences = useService(Preferences);
  const work = useService(UnsavedWork);
  const role = useService(SessionRole) === 'admin' ? 'guest' : 'admin';
  const [losses, setLosses] = useState('');
  const label = `Switch to ${ROLES[role].label}`;

  const change = (): void => preferences.change({ role });
  const ask = (): void => {
    const lost = work.lostAt().join(' ');
    if (lost) setLosses(lost);
    else change();
  };
  return (
    <>
      <button className="button" onClick={ask}>
        {label}
      </button>
      {losses && (
        <ConfirmDialog title={`${label}?`} action="Discard" onConfirm={change} onCancel={() => setLosses('')}>
          {losses}
        </ConfirmDialog>
      )}
    </>
  );
}
