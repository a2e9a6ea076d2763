import { stripVTControlCharacters } from 'node:util';
import { scopewell } from 'scopewell/vite';
import { build, mergeConfig } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { fixtureConfig } from '../browser/support/servers.ts';
import { createProject, hookApp } from './project.ts';

/** Builds `hookApp` with these files on top, and gives the error's message, or `''` if the build passes. */
export async function buildHookApp(files, options = { hooks: true }, config = {}) {
  const project = createProject({ ...hookApp, 'src/wiring.ts': 'export default () => [];', ...files });
  const plugins = [scopewell({ verify: './src/wiring.ts', ...options })];
  // The check does not read packages, so bundling them would only take time.
  const rolldownOptions = { external: /^(scopewell|react|inversify|@tanstack)/ };
  const settings = fixtureConfig(project.root, {
    logLevel: 'silent',
    plugins,
    build: { rolldownOptions, write: false },
  });
  // Vite and React Router colour the message in a terminal, and wherever `CI` is set.
  return build(mergeConfig(settings, config))
    .then(() => '')
    .catch((error) => stripVTControlCharacters(error.message))
    .finally(project.remove);
}

/** Each request that a build reports. A build that fails for another reason throws. */
export function reportsIn(message) {
  const pattern = /MISSING: (.+?) is not in scope in (.+?), at (\S+):(\d+)\.\n(.*)/g;
  const found = Array.from(message.matchAll(pattern), ([, id, by, file, line, way]) => ({
    id,
    by,
    file,
    line: Number(line),
    way,
  }));
  if (message && !message.includes(`found ${found.length} wiring problem`)) throw new Error(message);
  return found;
}

/** One line. Each case gets its own copy, and so its own ids. */
const PRELUDE = `
  import * as React from 'react';
  import { createRoot } from 'react-dom/client';
  import { Container, ContainerModule } from 'inversify';
  import { all, callback, createRootScope, defineModule, defineScope, factory, optional, provide, provideLive } from 'scopewell';
  import { ContainerProvider, Scope, strategy, token, useFactory, useInstance, useService, useStrategy, useViewModel } from 'scopewell';
  export const Api = token('Api'), Cart = token('Cart'), Report = token('Report'), Lost = token('Lost');
  export class Editor {}
  export const app = defineModule('app', ({ bind }) => { bind(Api).toValue(1); });
  export const cart = defineModule('cart', ({ bind }) => { bind(Cart).toValue(1); });
  export const report = defineModule('report', ({ bind }) => { bind(Report).toResultOf(Date.now).eager(); });
  const root = createRootScope({ modules: [app] });
  createRoot(document.body).render(<ContainerProvider scope={root}><Page /></ContainerProvider>);`.replaceAll('\n', '');

/**
 * Tests each case, a file that declares `Page`, with one build for all. Just the lines that end in `// missing: Id`
 * must be reported, and the words after a further colon must be in that report.
 */
export function testCases(cases, { files = {}, imports = '', config = {} } = {}) {
  const sources = Object.entries(cases).map(([name, source], at) => [
    name,
    `src/case-${at}.tsx`,
    imports + PRELUDE + source,
  ]);
  let reports;
  beforeAll(async () => {
    const main = sources.map(([, file]) => `import '/${file}';`).join('');
    const own = Object.fromEntries(sources.map(([, file, source]) => [file, source]));
    reports = reportsIn(await buildHookApp({ ...own, ...files, 'src/main.tsx': main }, { hooks: true }, config));
  }, 60_000);

  test.each(sources)('%s', (_, file, source) => {
    const expected = source.split('\n').flatMap((text, at) => {
      const [, ids = '', way = ''] = /\/\/ missing: ([^:]+)(?:: (.*))?/.exec(text) ?? [];
      return ids ? ids.split(', ').map((id) => ({ id, line: at + 1, way: expect.stringContaining(way) })) : [];
    });
    // A case that expects nothing could not tell a check that has stopped looking.
    expect(expected).not.toEqual([]);
    expect(reports.filter((each) => each.file === file)).toMatchObject(expected);
  });
}
