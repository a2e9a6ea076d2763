import { useState, type ReactElement, type ReactNode } from 'react';
import { useService, useView } from 'scopewell';
import { Choice } from '../../ui/choice.tsx';
import { ConfirmDialog } from '../../ui/dialog.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { Switch } from '../../ui/switch.tsx';
import { LOCALES } from '../locale/formats.ts';
import { useFormats } from '../locale/use-formats.ts';
import { OutageSwitch } from '../outage/outage-switch.tsx';
import { SaveFailure } from '../outage/save-failure.tsx';
import { RoleSwitch } from '../session/role-switch.tsx';
import { ROLES } from '../session/roles.ts';
import { SessionRole } from '../session/session-role.ts';
import { Preferences, THEMES } from './preferences.ts';
import { SampleDataViewModel } from './sample-data-view-model.ts';
import './settings.css';

export function SettingsPage(): ReactElement {
  const preferences = useView(useService(Preferences));
  const { locale, theme, devtools } = preferences.state;
  const role = ROLES[useService(SessionRole)];
  const formats = useFormats();
  return (
    <>
      <PageHeader title="Settings">Changes apply at once, and are kept in this browser.</PageHeader>
      {!preferences.isStored && (
        <p className="notice" role="alert">
          This browser’s storage is blocked or full, so your changes last only until you reload.
        </p>
      )}
      <div className="card settings">
        <Setting title="Role" hint={`You are working as ${role.label}. ${role.storage}`}>
          <RoleSwitch />
        </Setting>
        <Setting
          title="Numbers and dates"
          hint={`For example ${formats.money(123456)} on ${formats.day('2026-03-14')}.`}
        >
          <Choice
            label="Locale"
            options={LOCALES}
            value={locale}
            onChange={(to) => preferences.change({ locale: to })}
          />
        </Setting>
        <Setting title="Appearance" hint="Follow the device, or stay light or dark.">
          <Choice label="Theme" options={THEMES} value={theme} onChange={(to) => preferences.change({ theme: to })} />
        </Setting>
        <Setting
          title="Failure"
          hint="Makes the order repository reject every read and write, to show errors and retry."
        >
          <OutageSwitch />
        </Setting>
        <Setting
          title="Developer tools"
          hint="A panel with the live scopes and their services. It loads when you turn it on."
        >
          <Switch label="Show devtools" checked={devtools} onChange={(to) => preferences.change({ devtools: to })} />
        </Setting>
        <SampleData />
      </div>
    </>
  );
}

function SampleData(): ReactElement {
  const sampleData = useView(useService(SampleDataViewModel));
  const { restored, failure } = sampleData.state;
  const [asking, setAsking] = useState(false);
  const restore = (): void => {
    setAsking(false);
    void sampleData.restore();
  };
  return (
    <Setting title="Sample data" hint="Every order and customer here is generated.">
      <output>{restored && 'Restored.'}</output>
      <button className="button" onClick={() => setAsking(true)}>
        Restore sample data
      </button>
      <SaveFailure message={failure} />
      {asking && (
        <ConfirmDialog
          title="Restore the sample data?"
          action="Restore"
          onConfirm={restore}
          onCancel={() => setAsking(false)}
        >
          Your edits, notes and attached files will be deleted.
        </ConfirmDialog>
      )}
    </Setting>
  );
}

function Setting({ title, hint, children }: { title: string; hint: string; children: ReactNode }): ReactElement {
  return (
    <section className="setting">
      <div className="setting-text">
        <h2>{title}</h2>
        <p className="muted">{hint}</p>
      </div>
      {children}
    </section>
  );
}
