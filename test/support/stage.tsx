import * as React from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { retryServices } from 'scopewell';
import { unstable_IdlePriority, unstable_scheduleCallback } from 'scheduler';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { sleep } from './time.js';

export const { Activity } = { ...React };

/** What test/react/vitest.config.ts has set up. */
export const isProduction = process.env.NODE_ENV === 'production';
// A production build has no act(), and StrictMode does nothing there.
export const actModes = isProduction ? [false] : [false, true];
export const strictModes = isProduction ? [false] : [false, true];

export class Boundary extends React.Component {
  state = { error: undefined };
  static getDerivedStateFromError(error) {
    return { error };
  }
  retry = () => {
    retryServices(this.state.error);
    this.setState({ error: undefined });
  };
  render() {
    const { error } = this.state;
    return error ? <button onClick={this.retry}>failed:{error.code}</button> : this.props.children;
  }
}

/** Waits for React's scheduler to run dry, however slow the machine, without changing how it works. */
export async function reactIsIdle(pause = sleep) {
  for (let round = 0; round < 3; round++) {
    await pause();
    await new Promise((resolve) => unstable_scheduleCallback(unstable_IdlePriority, resolve));
  }
}

/** React 18 logs each error that a boundary catches, and only a test renders one context on a server and in a browser. */
export function isNoise(message) {
  return isProduction ? message instanceof Error : /^The above error occurred|multiple renderers/.test(message);
}

function visibleText(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.textContent;
  return node.style?.display === 'none' ? '' : [...node.childNodes].map(visibleText).join('');
}

/** A React root that is driven either by `act()` or by React's own scheduler. The console must stay clean. */
export function createStage({ strict = false, acting = false, hydrate } = {}) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = acting;
  const element = document.body.appendChild(document.createElement('div'));
  const logged = [];
  // React 18 reports a caught error to the window and to the console.
  const silence = (event) => event.preventDefault();
  window.addEventListener('error', silence);
  const spies = ['error', 'warn'].map((level) =>
    vi.spyOn(console, level).mockImplementation((...args) => {
      if (!isNoise(args[0])) logged.push(args.join(' '));
    }),
  );

  /** Does `action`, and waits for its promise and then for React. */
  async function during(action) {
    if (acting) await React.act(async () => await action());
    else await action();
    if (!acting) await reactIsIdle();
  }
  const run = (action) => during(() => void action());
  const wrap = (ui) => (strict ? <React.StrictMode>{ui}</React.StrictMode> : ui);
  let root;
  if (hydrate) {
    element.innerHTML = hydrate.html;
    const onRecoverableError = (error) => logged.push(`${error} ${error.cause ?? ''}`);
    React.startTransition(() => void (root = hydrateRoot(element, wrap(hydrate.ui), { onRecoverableError })));
  } else {
    root = createRoot(element, { onCaughtError() {} });
  }
  const stage = {
    element,
    logged,
    run,
    during,
    text: () => visibleText(element),
    render: (ui) => run(() => root.render(wrap(ui))),
    transition: (ui) => run(() => React.startTransition(() => root.render(wrap(ui)))),
    unmount: () => run(() => root.unmount()),
    async shows(text) {
      await vi.waitFor(() => expect(stage.text()).toBe(text), { timeout: 10_000, interval: 10 });
      if (!acting) await reactIsIdle();
    },
  };
  onTestFinished(async () => {
    await stage.unmount();
    element.remove();
    window.removeEventListener('error', silence);
    for (const spy of spies) spy.mockRestore();
    expect(logged).toEqual([]);
  });
  return stage;
}

/** Runs a suite with and without StrictMode, and with and without `act()`. */
export function inEveryMode(suite) {
  for (const strict of strictModes) {
    for (const acting of actModes) {
      describe(`${strict ? 'StrictMode' : 'plain'}, ${acting ? 'act' : 'scheduler'}`, () => {
        suite(() => createStage({ strict, acting }), { strict, acting });
      });
    }
  }
}
