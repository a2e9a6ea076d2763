import { useState, type ReactElement } from 'react';
import { useService, useView } from 'scopewell';
import { Switch } from '../../ui/switch.tsx';
import { Preferences } from '../settings/preferences.ts';

export function OutageSwitch(): ReactElement {
  const preferences = useView(useService(Preferences));
  return (
    <Switch
      label="Simulate outage"
      checked={preferences.state.outage}
      onChange={(outage) => preferences.change({ outage })}
    />
  );
}

/** The switch, beside a failure that it caused. It stays once it is off, so that it keeps the focus. */
export function OutageRemedy(): ReactElement | null {
  const { outage } = useView(useService(Preferences)).state;
  const [wasOn] = useState(outage);
  return wasOn ? <OutageSwitch /> : null;
}
