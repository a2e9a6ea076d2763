// The demo's build with more or less of the check, for cost.js.
import { defineConfig } from 'vite';
import { demo } from '../../demo/vite.ts';
import { scopewell } from '../../src/vite/index.ts';
import { sourceAliases } from '../../vite.config.ts';

const { CHECK } = process.env;
const others = demo.plugins.filter((plugin) => plugin.name !== 'scopewell');
const check = CHECK !== 'none' && scopewell({ verify: './demo/wiring.ts', hooks: CHECK === 'hooks' });

export default defineConfig({
  ...demo,
  plugins: [others, check],
  resolve: { alias: sourceAliases },
  logLevel: 'error',
  build: { ...demo.build, write: false },
});
