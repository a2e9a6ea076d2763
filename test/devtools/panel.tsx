import { fireEvent, within } from '@testing-library/react';
import { ContainerProvider, createRootScope } from 'scopewell';
import { Devtools } from 'scopewell/devtools';
import { expect, onTestFinished, vi } from 'vitest';
import { createStage } from '../support/stage.js';

export const shadow = () => document.querySelector('scopewell-devtools')?.shadowRoot;
const all = (selector) => [...(shadow()?.querySelectorAll(selector) ?? [])];

/** Waits until `read` gives `expected`: the panel follows the app by a timer. */
export const until = (read, expected) => vi.waitFor(() => expect(read()).toEqual(expected), { timeout: 10_000 });

async function click(selector, text) {
  fireEvent.click(
    await vi.waitFor(
      () => all(selector).find((element) => element.textContent.includes(text)) ?? expect.fail(`No ${text}`),
      { timeout: 10_000 },
    ),
  );
}

/** What a user can see and do in the open panel. */
export const panel = {
  count: () => all('[aria-label="Live scopes"]')[0]?.textContent,
  /** The rows of the tree, indented, without their numbers. */
  tree: () =>
    all('[role=treeitem]').map((item) => {
      const [name, summary] = ['.name', '.summary'].map((part) => item.querySelector(part).textContent);
      return `${'  '.repeat(item.getAttribute('aria-level') - 1)}${name} ${summary}`.trimEnd();
    }),
  table: (name, columns?) =>
    all(`table[aria-label="${name}"] tbody tr`).map((row) =>
      [...row.cells].slice(0, columns).map((cell) => cell.textContent),
    ),
  /** The log, oldest first, as "kind service". */
  log: () =>
    panel
      .table('Log')
      .map(([, kind, service]) => `${kind} ${service}`)
      .reverse(),
  nodes: () => all('.node').map((node) => node.getAttribute('aria-label')),
  instances: () => all('.instance').map((instance) => instance.textContent),
  text: () => shadow()?.textContent,
  tab: (name) => click('[role=tab]', name),
  scope: (text) => click('[role=treeitem]', text),
  service: (text) => click('[aria-label=Services] button', text),
  press: (text) => click('button', text),
  fill: (label, value) => fireEvent.change(within(all('.sheet')[0]).getByLabelText(label), { target: { value } }),
};

/** Opens the panel on a new root scope, which the test drives without React. */
export async function inspect(options) {
  const root = createRootScope(options);
  onTestFinished(() => root.dispose());
  await createStage().render(
    <ContainerProvider scope={root}>
      <Devtools defaultOpen />
    </ContainerProvider>,
  );
  await until(panel.count, '1');
  return root;
}
