import { scopewell } from 'scopewell/vite';
import { build, mergeConfig } from 'vite';
import { onTestFinished } from 'vitest';
import { fixtureConfig } from '../browser/support/servers.ts';
import { createProject, hookApp } from './project.ts';

/** Builds `hookApp` with these files on top, and gives the error's message, or `''` if the build passes. */
export async function buildHookApp(files, options = { hooks: true }, config = {}) {
  const project = createProject({ ...hookApp, ...files });
  onTestFinished(project.remove);
  const plugins = [scopewell({ verify: './src/wiring.ts', ...options })];
  return build(mergeConfig(fixtureConfig(project.root, { logLevel: 'silent', plugins }), config)).then(
    () => '',
    (error) => error.message,
  );
}

/** Each request that a build reports, as `Component: Id`. A build that fails for another reason throws. */
export async function reportedFor(files, config) {
  const message = await buildHookApp(files, { hooks: true }, config);
  const found = Array.from(
    message.matchAll(/No scope supplies (.+?), which (.+?) asks/g),
    ([, id, by]) => `${by}: ${id}`,
  );
  if (message && !message.includes(`found ${found.length} wiring problem`)) throw new Error(message);
  return found;
}
