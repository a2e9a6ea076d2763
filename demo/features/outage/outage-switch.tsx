import { useState, type ReactElement } from 'react';
import { useViewModel } from 'scopewell';
import { Switch } from '../../ui/switch.tsx';
import { Preferences } from '../settings/preferences.ts';

export function OutageSwitch(): ReactElement {
  const [on, preferences] = useViewModel(Preferences, (state) => state.outage);
  return <Switch label="Simulate outage" checked={on} onChange={(outage) => preferences.change({ outage })} />;
}

/** The switch, beside a failure that it caused. It stays once it is off, so that it keeps the focus. */
export function OutageRemedy(): ReactElement | null {
  const [on] = useViewModel(Preferences, (state) => state.outage);
  const [wasOn] = useState(on);
  return wasOn ? <OutageSwitch /> : null;
}
