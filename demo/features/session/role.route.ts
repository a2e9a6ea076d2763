import { redirect } from 'react-router';
import type { ScopedRouteObject } from 'scopewell/react-router';
import { Preferences } from '../settings/preferences.ts';
import { RolePage } from './role-page.tsx';
import { isRole } from './roles.ts';

/** Stands where a sign-in page would: outside the session's route, so that coming here ends the session. */
export const roleRoute: ScopedRouteObject = {
  path: 'role',
  async action({ scope, request }) {
    const role = (await request.formData()).get('role');
    if (!isRole(role)) throw new Error('Choose one of the listed roles.');
    scope.get(Preferences).change({ role });
    return redirect('/');
  },
  Component: RolePage,
};
