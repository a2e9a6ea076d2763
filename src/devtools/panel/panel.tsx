import { useEffect, useReducer, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { Inspector } from '../inspect/inspector.js';
import { ChoicesTab } from './choices-tab.js';
import { Grip, useRoomBelowPage } from './height.js';
import { Icon } from './icon.js';
import { LogTab } from './log-tab.js';
import { ScopesTab, useScopesState } from './scopes-tab.js';
import { Tabs } from './tabs.js';

export interface PanelProps {
  readonly inspector: Inspector;
  readonly defaultOpen: boolean;
  readonly theme: string;
}

const TABS = ['Scopes', 'Strategies', 'Log'] as const;
/** The panel reads the app on a timer: it then sees changes inside instances too, and no burst of events slows it. */
const REFRESH_MS = 250;

interface SheetProps {
  readonly inspector: Inspector;
  readonly height: number;
  readonly onResize: (height: number) => void;
  readonly onClose: () => void;
}

function Sheet({ inspector, height, onResize, onClose }: SheetProps): ReactElement {
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  const [tab, setTab] = useState<(typeof TABS)[number]>('Scopes');
  const scopesState = useScopesState();
  useRoomBelowPage(height);
  const log = inspector.log();
  const failures = log.filter(({ kind }) => kind === 'failed').length;

  useEffect(() => {
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);

  function closeOnEscape({ key, target }: KeyboardEvent): void {
    // In a search field with text, Escape clears the field.
    if (key === 'Escape' && !(target instanceof HTMLInputElement && target.value)) onClose();
  }

  function clearLog(): void {
    inspector.clearLog();
    refresh();
  }

  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions
    <section
      className="sheet"
      aria-label="scopewell devtools"
      style={{ height: `${height}dvh` }}
      onKeyDown={closeOnEscape}
    >
      <Grip height={height} onResize={onResize} />
      <div className="bar">
        <span className="brand">
          <Icon name="logo" />
          <span className="wide">scopewell</span>
        </span>
        <Tabs names={TABS} current={tab} onChange={setTab} alerts={{ Log: failures }} />
        <span className="count">
          <span className="wide" aria-hidden>
            Live scopes
          </span>
          <output aria-label="Live scopes" aria-live="off" title="Live scopes">
            {inspector.countScopes()}
          </output>
        </span>
        <button className="tool" aria-label="Close devtools" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      <div className="content" role="tabpanel" id="content" aria-labelledby={`tab-${tab}`}>
        {tab === 'Scopes' && <ScopesTab inspector={inspector} state={scopesState} />}
        {tab === 'Strategies' && <ChoicesTab choices={inspector.choices()} />}
        {tab === 'Log' && <LogTab entries={log} onClear={clearLog} />}
      </div>
    </section>
  );
}

/** The button, or the open panel. While it is closed it reads nothing and never renders. */
export function Panel({ inspector, defaultOpen, theme }: PanelProps): ReactElement {
  const [toggled, setToggled] = useState<boolean>();
  const [height, setHeight] = useState(50);
  const frame = useRef<HTMLDivElement>(null);

  // The control that had the focus has just gone. A panel that opens by itself takes no focus.
  useEffect(() => {
    if (toggled !== undefined) frame.current?.querySelector<HTMLElement>('[role=tab], .launcher')?.focus();
  }, [toggled]);

  return (
    <div className="frame" data-theme={theme} lang="en" ref={frame}>
      {(toggled ?? defaultOpen) ? (
        <Sheet inspector={inspector} height={height} onResize={setHeight} onClose={() => setToggled(false)} />
      ) : (
        <section aria-label="Developer tools">
          <button
            className="launcher"
            aria-label="Open scopewell devtools"
            title="scopewell devtools"
            onClick={() => setToggled(true)}
          >
            <Icon name="logo" />
          </button>
        </section>
      )}
    </div>
  );
}
