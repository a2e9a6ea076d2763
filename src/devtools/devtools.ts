import { useContext, useEffect, useRef, useState } from 'react';
import { wrongArgument } from '../core/internal.js';
import { ScopeContext, useCaller, warnOfUnknownProps } from '../react/internal.js';
import { Inspector } from './inspect/inspector.js';
import { startRecording } from './inspect/recorder.js';
import { mountPanel, type MountedPanel } from './panel/mount.js';

/** The props of `<Devtools>`. */
export interface DevtoolsProps {
  /** Starts with the panel open instead of as a button. */
  readonly defaultOpen?: boolean | undefined;
  /** The default, `'system'`, follows `prefers-color-scheme`. */
  readonly theme?: 'system' | 'light' | 'dark' | undefined;
}

function ScopewellDevtools(props: DevtoolsProps): null {
  const { defaultOpen = false, theme = 'system' } = props;
  const caller = useCaller();
  if (process.env.NODE_ENV !== 'production') warnOfUnknownProps('<Devtools>', props, ['defaultOpen', 'theme'], caller);
  if (!['system', 'light', 'dark'].includes(theme)) {
    throw wrongArgument('<Devtools theme>', '"system", "light" or "dark"', theme);
  }
  const owner = useContext(ScopeContext)?.owner;
  const [inspector] = useState(() => new Inspector());
  const panel = useRef<MountedPanel>(undefined);

  useEffect(() => {
    startRecording();
    const mounted = (panel.current = mountPanel());
    return () => mounted.remove();
  }, []);

  useEffect(() => {
    if (owner) inspector.follow(owner);
    panel.current?.render({ inspector, defaultOpen, theme });
  }, [inspector, owner, defaultOpen, theme]);

  return null;
}

function recordedFromImport<T>(component: T): T {
  if (typeof document !== 'undefined') startRecording();
  return component;
}

/**
 * A panel in the page with the live scopes, their services and dependency graphs, strategy choices and a log.
 * Inside a provider it shows that provider's root; outside any, every root that it has seen.
 *
 * @example
 * <ContainerProvider modules={[app]}>
 *   <App />
 *   {import.meta.env.DEV && <Devtools />}
 * </ContainerProvider>
 */
export const Devtools: (props: DevtoolsProps) => null =
  // Recording starts before the app's first render, and a bundler keeps or drops it together with the component.
  /* @__PURE__ */ recordedFromImport(ScopewellDevtools);
