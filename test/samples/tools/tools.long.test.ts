import { build, mergeConfig } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { sourceAliases } from '../../../vite.config.ts';
import { createProject, readFiles } from '../../vite/project.ts';
import config from './vite.config.ts';

test('the config builds sound wiring, and refuses it with a binding removed', { timeout: 120_000 }, async () => {
  const project = createProject({ ...readFiles(import.meta.dirname), 'index.html': '<p>An app</p>' });
  onTestFinished(project.remove);
  const inProject = { root: project.root, configFile: false, logLevel: 'silent', resolve: { alias: sourceAliases } };

  await expect(build(mergeConfig(config, inProject))).resolves.toHaveProperty('output');

  project.replace('src/modules.ts', "bind(ApiUrl).toValue('/api');", '');
  await expect(build(mergeConfig(config, inProject))).rejects.toThrow(
    'src/wiring.ts found 1 wiring problem.\n\nMISSING: No binding for ApiUrl. Path: OrderRepository → ApiUrl.',
  );
});
