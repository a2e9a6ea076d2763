import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scopewell } from 'scopewell/vite';
import { build, createLogger, mergeConfig } from 'vite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sourceAliases } from '../../vite.config.ts';
import { projectRoot } from '../browser/support/servers.ts';
import { createProject, NO_TIMING_WARNING, readFiles, wiredApp } from './project.ts';

vi.setConfig({ testTimeout: 60_000 });
beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

const NEEDS_PLUGIN = `
  import answer from 'virtual:answer';
  export default () => (answer === Number("ANSWER") ? [] : [{ message: 'no' }]);`;
const TWO_OUTPUTS = {
  build: { rolldownOptions: { output: [{ entryFileNames: 'a.js' }, { entryFileNames: 'b.js' }] } },
};

/** A package whose plugin serves the wiring. It counts its transforms wherever it can, and writes that at every stage. */
const pluginPackage = ({ top = '', hooks = '' } = {}) => `
  import * as fs from 'node:fs';
  import { spawn } from 'node:child_process';
  let calls, root;
  const inCheck = process.pid !== ${process.pid};
  const counts = () => [calls, globalThis.calls, process.env.PLUGIN_CALLS].join();
  ${top}
  const make = () => ({
    name: 'counter',
    configResolved(config) { root = config.root; },
    options() { calls = globalThis.calls = process.env.PLUGIN_CALLS = 0; },
    resolveId: (id) => (id === 'virtual:answer' ? '\\0answer' : undefined),
    load: (id) => (id === '\\0answer' ? 'export default 42' : undefined),
    transform(code) { calls++; globalThis.calls++; process.env.PLUGIN_CALLS++; return code.replace('"ANSWER"', '42'); },
    renderChunk: (code) => code + '\\nconsole.log(' + counts() + ');',
    closeBundle() { if (fs.existsSync(root + '/dist')) fs.writeFileSync(root + '/dist/late.txt', String(counts())); },
    ${hooks}
  });
  export default make;`;

function setUp(wiring, plugin = pluginPackage(), files = {}) {
  const project = createProject({
    ...wiredApp,
    'src/wiring.ts': wiring,
    'node_modules/counter/package.json': '{ "name": "counter", "type": "module", "main": "index.js" }',
    'node_modules/counter/index.js': plugin,
    'vite.config.mjs': `import it from 'counter'; export default { plugins: [it()] };`,
    ...files,
  });
  onTestFinished(project.remove);
  const dist = join(project.root, 'dist');
  const warnings: string[] = [];
  const start = (extra = {}, check = {}) => {
    const settings = {
      root: project.root,
      logLevel: 'warn',
      customLogger: { ...createLogger('silent'), warn: (text) => void warnings.push(text) },
      build: NO_TIMING_WARNING,
      resolve: { alias: sourceAliases },
      plugins: [check && scopewell({ verify: './src/wiring.ts', ...check })],
    };
    return build(mergeConfig(settings, extra));
  };
  return {
    ...project,
    dist,
    warnings,
    build: start,
    /** `extra` makes the settings of each of the two builds. */
    async expectSameOutput(extra = () => ({})) {
      await start(extra(), false);
      const plain = readFiles(dist);
      rmSync(dist, { recursive: true });
      await start(extra());
      expect(readFiles(dist)).toEqual(plain);
    },
  };
}

/** Makes each process that loads the package add its id to a file. */
const NOTES_PID = `fs.appendFileSync(new URL('./pids', import.meta.url), process.pid + ' ');`;
const pidsOf = ({ root }) =>
  readFileSync(join(root, 'node_modules/counter/pids'), 'utf8').trim().split(' ').map(Number);

/** Linux lists a process that has ended until its parent, or init, collects it. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe('the output is what it would be without the check', () => {
  test('with a plugin that the wiring needs, and that keeps state in its package, a global and process.env', async () => {
    const project = setUp(NEEDS_PLUGIN);
    await project.expectSameOutput(() => TWO_OUTPUTS);
    expect(project.warnings).toEqual([]);
  });

  test('with a plugin that needs its buildStart, and clears its notes on disk there', async () => {
    const hooks = `
      buildStart() { calls = 1; fs.writeFileSync(root + '/notes.txt', ''); },
      load(id) { if (id === '\\0answer' && calls) return 'export default 42'; },
      transform(code, id) {
        if (id.endsWith('main.ts')) fs.appendFileSync(root + '/notes.txt', 'main');
        return code.replace('"ANSWER"', '42');
      },
      generateBundle() { this.emitFile({ type: 'asset', fileName: 'notes.txt', source: fs.readFileSync(root + '/notes.txt') }); },`;
    await setUp(NEEDS_PLUGIN, pluginPackage({ hooks })).expectSameOutput();
  });

  test('with a PostCSS plugin that only the wiring needs', async () => {
    const wiring = `import styles from './only.module.css'; export default () => (styles.a ? [] : [{ message: 'no' }]);`;
    const project = setUp(wiring, undefined, {
      'src/only.module.css': '.a { composes: nothing }',
      'vite.config.mjs': `
        let calls = 0;
        const mend = { postcssPlugin: 'mend', Once(root) { calls++; root.walkDecls('composes', (each) => each.remove()); } };
        const count = { name: 'count', renderChunk: (code) => code + '\\nconsole.log(' + calls + ');' };
        export default { css: { postcss: { plugins: [mend] } }, plugins: [count] };`,
    });
    await project.expectSameOutput();
  });
});

test("a failed check leaves the last build's output as it was", async () => {
  const project = setUp(`import './absent';`, pluginPackage({ hooks: 'closeBundle() {},' }), { 'dist/last.txt': '' });
  await expect(project.build(TWO_OUTPUTS)).rejects.toThrow('could not be loaded');
  expect(readFiles(project.dist)).toEqual({ 'last.txt': '' });
});

test('wiring that needs an inline plugin is told to move it to the config file', async () => {
  const resolveId = vi.fn((id) => (id === 'virtual:inline' ? '\0inline' : undefined));
  const building = setUp(`import 'virtual:inline';`).build({ plugins: [{ name: 'mine', resolveId }] });
  await expect(building).rejects.toThrow(/virtual:inline[^]*given inline: mine\. .* move it to Vite's config file/);
  expect(resolveId.mock.calls.flat()).not.toContain('virtual:inline');
});

describe("the check's process", () => {
  test('is started once for several outputs, and ends with all that a plugin left open', async () => {
    const leavesOpen = `if (inCheck) {
      setInterval(() => {}, 1000);
      const { pid } = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)'], { stdio: 'inherit' });
      fs.appendFileSync(new URL('./pids', import.meta.url), pid + ' ');
    }`;
    const project = setUp(NEEDS_PLUGIN, pluginPackage({ top: NOTES_PID + leavesOpen }));
    await project.build(TWO_OUTPUTS);
    expect(pidsOf(project)).toHaveLength(3);
    await vi.waitFor(() => expect(pidsOf(project).filter(isRunning)).toEqual([process.pid]), { timeout: 25_000 });
  });

  test("prints nothing again, and lets Vite's command end", async () => {
    const top = `console.log('noise'); console.error('clatter'); if (process.send) setInterval(() => {}, 1000);`;
    const project = setUp(NEEDS_PLUGIN, pluginPackage({ top, hooks: `config() { console.log('hum'); },` }), {
      'vite.config.mjs': `import counter from 'counter';
        import { scopewell } from ${JSON.stringify(join(projectRoot, 'src/vite/index.ts'))};
        export default { plugins: [counter(), scopewell({ verify: './src/wiring.ts' })] };`,
    });
    const command = [join(projectRoot, 'node_modules/vite/bin/vite.js'), 'build'];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, command, { cwd: project.root });
    expect((stdout + stderr).match(/\b(noise|hum|clatter)\b/g)).toEqual(['noise', 'hum', 'clatter']);
  });

  test("sees the command line, and gets a framework's inline setting whole or not at all", async () => {
    const top = `if (process.argv.join() !== ${JSON.stringify(process.argv.join())}) throw 1;`;
    const hooks = `config({ framework, label }) { framework?.prepare(); if (label.text !== 'plain') throw 1; },`;
    const settings = { framework: { name: 'client', prepare() {} }, label: { text: 'plain' } };
    await expect(setUp(NEEDS_PLUGIN, pluginPackage({ top, hooks })).build(settings)).resolves.toHaveProperty('output');
  });

  test.each([
    ['throws', `throw new Error('only once');`, /loads Vite's config again.* failed: only once/],
    ['exits', `console.error('port taken'); process.exit(3);`, /with exit code 3\.\s+port taken/],
  ])('says why, if a plugin %s there', async (_, code, reason) => {
    const project = setUp(NEEDS_PLUGIN, pluginPackage({ top: `if (inCheck) { ${code} }` }));
    await expect(project.build()).rejects.toThrow(reason);
  });

  test('is ended if a plugin never returns', async () => {
    const project = setUp(NEEDS_PLUGIN, pluginPackage({ top: `${NOTES_PID} while (inCheck);` }));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const building = project.build();
    await vi.waitFor(() => expect(pidsOf(project)).toHaveLength(2), { timeout: 25_000 });
    vi.advanceTimersByTime(120_000);
    await expect(building).rejects.toThrow('no result in 120 seconds');
    await vi.waitFor(() => expect(pidsOf(project).filter(isRunning)).toEqual([process.pid]), { timeout: 25_000 });
  });
});
