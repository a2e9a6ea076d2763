import { readFileSync } from 'node:fs';
import { ContainerProvider } from 'scopewell';
import { expect, test } from 'vitest';
import { panel, shadow, until } from '../../devtools/panel.js';
import { createStage } from '../../support/stage.js';
import { App } from './app.js';
import { chart } from './chart.js';
import { DevtoolsOnDemand } from './on-demand.js';

test('the app gets a button', async () => {
  await createStage().render(<App />);
  await until(() => shadow()?.querySelector('button')?.getAttribute('aria-label'), 'Open scopewell devtools');
});

test('the panel loads on demand', async () => {
  const stage = createStage();
  const app = (enabled) => (
    <ContainerProvider>
      <DevtoolsOnDemand enabled={enabled} />
    </ContainerProvider>
  );
  await stage.render(app(false));
  expect(shadow()).toBeUndefined();
  await stage.render(app(true));
  await until(panel.count, '1');
});

test('the page shows the chart that the sample draws', () => {
  expect(readFileSync('docs/devtools.md', 'utf8')).toContain(`\`\`\`mermaid\n${chart}\`\`\``);
});
