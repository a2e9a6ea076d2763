import { defineModule, token } from 'scopewell/core';
import { Preferences } from '../settings/preferences.ts';
import type { Role } from './roles.ts';

/** The role that this session began with. Another role is another session, with services of its own. */
export const SessionRole = token<Role>('SessionRole');

export const sessionModule = defineModule('session', ({ bind }) => {
  bind(SessionRole).toResultOf((preferences) => preferences.state.role, [Preferences]);
});
