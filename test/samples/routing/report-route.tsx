import { data } from 'react-router';
import { useService } from 'scopewell';
import { fromParam, type RouteScope, type ScopedLoaderArgs } from 'scopewell/react-router';
import { report, Report, Year } from './services.js';

// #region parse
function parseYear(raw: string): number {
  if (!/^\d{4}$/.test(raw)) throw data('No such year', { status: 404 });
  return Number(raw);
}
// #endregion

// #region lazy
export const scope = { modules: [report], values: [fromParam(Year, 'year', parseYear)] } satisfies RouteScope;

export function loader({ scope }: ScopedLoaderArgs) {
  return { title: `Report ${scope.get(Report).year}` };
}

export function Component() {
  return <h1>Sales in {useService(Report).year}</h1>;
}
// #endregion
