import { token } from 'scopewell/core';
import type { Role } from './roles.ts';

/** The role of a workspace. Another role is another workspace, with services of its own. */
export const SessionRole = token<Role>('SessionRole');
