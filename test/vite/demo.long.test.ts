import { join, posix } from 'node:path';
import { scopewell } from 'scopewell/vite';
import { build } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fixtureConfig, projectRoot } from '../browser/support/servers.ts';
import { reportsIn } from './hook-app.ts';
import { createProject, readFiles } from './project.ts';

vi.setConfig({ testTimeout: 120_000 });

const HOOK = /\buse(Service|ViewModel|Instance|Factory|Strategy)\(/;
const demo = Object.fromEntries(
  Object.entries(readFiles(join(projectRoot, 'demo')))
    .filter(([path]) => !path.startsWith('dist/'))
    .map(([path, text]) => [`demo/${path}`, text]),
);

/** Builds a copy of an app without its packages, and without running its wiring. */
async function reportsFor(files, input) {
  const project = createProject({ ...files, 'wiring.ts': 'export default () => [];' });
  onTestFinished(project.remove);
  const settings = { write: false, rolldownOptions: { input, external: (id) => /^[@a-z]/.test(id) && id !== input } };
  const plugins = [scopewell({ verify: './wiring.ts', hooks: true })];
  const building = build(fixtureConfig(project.root, { logLevel: 'silent', plugins, build: settings }));
  return reportsIn(
    await building.then(
      () => '',
      (error) => error.message,
    ),
  );
}

/** Each component that a route of the demo shows, and that has a hook in its file. */
const pages = Object.entries(demo).flatMap(([routeFile, text]) =>
  Array.from(text.matchAll(/\bComponent: (\w+)|export \{ (\w+) as Component \}.*/g), ([written, plain, exported]) => {
    const name = plain ?? exported;
    const specifier = new RegExp(`\\b${name}\\b.* from '(.*)'`).exec(text)[1];
    return { name, routeFile, written, file: posix.join(posix.dirname(routeFile), specifier), isLazy: !plain };
  }),
);

test('the demo reports nothing, and its pages are all found', async () => {
  expect(await reportsFor(demo, 'demo/main.tsx')).toEqual([]);
  expect(pages.length).toBeGreaterThanOrEqual(9);
});

test.each(pages)("the demo's $name, moved out of its scopes, fails the build on its own lines", async (page) => {
  const { name, routeFile, written, file, isLazy } = page;
  const files = { ...demo, [routeFile]: demo[routeFile].replace(written, isLazy ? '' : 'Component: null') };
  const routes = 'demo/app/routes.tsx';
  files[routes] = `import { ${name} as Moved } from '/${file}';\n${files[routes]}`.replace(
    /export const routes.* = \[/,
    `$& { path: 'moved', Component: Moved },`,
  );
  const reports = await reportsFor(files, 'demo/main.tsx');

  expect(reports.filter((report) => report.file === file)).not.toEqual([]);
  for (const { id, file, line, way } of reports) {
    const text = demo[file].split('\n')[line - 1];
    expect(text).toMatch(HOOK);
    expect(text).toContain(id);
    expect(way).toMatch(/at the route \/moved\. Only the route \//);
  }
});
