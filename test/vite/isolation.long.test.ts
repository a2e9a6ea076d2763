import { execFile } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scopewell } from 'scopewell/vite';
import { build, createLogger, mergeConfig } from 'vite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sourceAliases } from '../../vite.config.ts';
import { projectRoot } from '../browser/support/servers.ts';
import { createProject, hookApp, NO_TIMING_WARNING, readFiles, wiredApp } from './project.ts';

vi.setConfig({ testTimeout: 60_000 });
beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

const IMPORTS_VIRTUAL = `import answer from 'virtual:answer'; export default () => (answer === 42 ? [] : [{ message: 'no' }]);`;
const NEEDS_TRANSFORM = `export default () => (Number("ANSWER") === 42 ? [] : [{ message: 'no' }]);`;
const WIRINGS = [
  ['a virtual module', IMPORTS_VIRTUAL],
  ['a transform', NEEDS_TRANSFORM],
];
const TWO_OUTPUTS = {
  build: { rolldownOptions: { output: [{ entryFileNames: 'a.js' }, { entryFileNames: 'b.js' }] } },
};

/** A package whose plugin serves the wiring. It counts its transforms in `count`, and writes that at every stage. */
const pluginPackage = ({ count = 'calls', exported = 'make', top = '', hooks = '' } = {}) => `
  import * as fs from 'node:fs';
  import { spawn } from 'node:child_process';
  let calls, root;
  const inCheck = process.pid !== ${process.pid};
  ${top}
  const make = () => ({
    name: 'counter',
    configResolved(config) { root = config.root; },
    options() { ${count} = 0; },
    resolveId: (id) => (id === 'virtual:answer' ? '\\0answer' : undefined),
    load: (id) => (id === '\\0answer' ? 'export default 42' : undefined),
    transform(code) { ${count}++; return code.replace('"ANSWER"', '42'); },
    renderChunk: (code) => code + '\\nconsole.log(' + ${count} + ');',
    closeBundle() { if (fs.existsSync(root + '/dist')) fs.writeFileSync(root + '/dist/late.txt', String(${count})); },
    ${hooks}
  });
  export default ${exported};`;

function setUp(wiring, plugin = pluginPackage(), files = {}) {
  const project = createProject({
    ...wiredApp,
    'src/wiring.ts': wiring,
    'node_modules/counter/package.json': '{ "name": "counter", "type": "module", "main": "index.js" }',
    'node_modules/counter/index.js': plugin,
    'vite.config.mjs': `import it from 'counter'; export default { plugins: [typeof it === 'function' ? it() : it] };`,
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

describe.each(WIRINGS)('when the wiring needs %s, the output is the same', (_, wiring) => {
  test.each([
    ["a counter in the plugin's package", {}],
    ['a package that exports a plugin object', { exported: 'make()' }],
    ['a plugin that writes to process.env', { count: 'process.env.PLUGIN_CALLS' }],
    ['a plugin that writes to globalThis', { count: 'globalThis.pluginCalls' }],
  ])('with %s', async (_, options) => {
    const project = setUp(wiring, pluginPackage(options));
    await project.expectSameOutput();
    expect(project.warnings).toEqual([]);
  });

  test('with several outputs', async () => {
    const project = setUp(wiring);
    await project.expectSameOutput(() => TWO_OUTPUTS);
    expect(project.warnings).toEqual([]);
  });

  test('with an inline plugin and several outputs, and a warning names that plugin alone', async () => {
    const project = setUp(wiring, `export default { name: 'other', load() {} };`);
    await project.expectSameOutput(() => ({ ...TWO_OUTPUTS, plugins: [inlineCounter()] }));
    expect(project.warnings).toEqual([expect.stringContaining('own instances of inline.')]);
  });
});

function inlineCounter() {
  let calls = 0;
  return {
    name: 'inline',
    resolveId: (id) => (id === 'virtual:answer' ? '\0answer' : undefined),
    load: (id) => (id === '\0answer' ? 'export default 42' : undefined),
    transform: (code) => (calls++, code.replace('"ANSWER"', '42')),
    renderChunk: (code) => `${code}\nconsole.log(${calls});`,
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

describe("the plugins' process", () => {
  test('is not started for wiring that needs no plugin', async () => {
    const project = setUp(wiredApp['src/wiring.ts'], pluginPackage({ top: NOTES_PID }));
    await project.build();
    expect(pidsOf(project)).toEqual([process.pid]);
  });

  test('is started once for several outputs, and ends with all that a plugin left open', async () => {
    const leavesOpen = `if (inCheck) {
      setInterval(() => {}, 1000);
      const { pid } = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)'], { stdio: 'inherit' });
      fs.appendFileSync(new URL('./pids', import.meta.url), pid + ' ');
    }`;
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ top: NOTES_PID + leavesOpen }));
    await project.build(TWO_OUTPUTS);
    expect(pidsOf(project)).toHaveLength(3);
    await vi.waitFor(() => expect(pidsOf(project).filter(isRunning)).toEqual([process.pid]));
  });

  test("prints nothing again, and lets Vite's command end", async () => {
    const top = `console.log('noise'); console.error('clatter'); if (process.send) setInterval(() => {}, 1000);`;
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ top, hooks: `config() { console.log('hum'); },` }), {
      'vite.config.mjs': `import counter from 'counter';
        import { scopewell } from ${JSON.stringify(join(projectRoot, 'src/vite/index.ts'))};
        export default { plugins: [counter(), scopewell({ verify: './src/wiring.ts' })] };`,
    });
    const command = [join(projectRoot, 'node_modules/vite/bin/vite.js'), 'build'];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, command, { cwd: project.root });
    expect((stdout + stderr).match(/\b(noise|hum|clatter|own instances)\b/g)).toEqual(['noise', 'hum', 'clatter']);
  });

  test('may change its folder, and sees the command line', async () => {
    const top = `if (inCheck) process.chdir('..'); if (process.argv.join() !== ${JSON.stringify(process.argv.join())}) throw 1;`;
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ top }));
    await project.expectSameOutput();
    expect(project.warnings).toEqual([]);
  });

  test("runs the build's code with the inline settings, and hands back the failure with its stack", async () => {
    const wiring = `import answer from 'virtual:answer'; import { seen } from '@/seen';
      export default () => { throw new Error([answer, seen, __FLAG__].join()); };`;
    const project = setUp(wiring, pluginPackage(), { 'src/seen.ts': `export const seen = 'seen';` });
    const resolve = { alias: [{ find: /^@\//, replacement: `${project.root}/src/` }] };
    await expect(project.build({ resolve, define: { __FLAG__: '"flag"' } })).rejects.toThrow(
      /threw: 42,seen,flag[^]*wiring\.ts:2/,
    );
  });

  test("gets a framework's inline setting whole or not at all", async () => {
    const hooks = `config({ framework, label }) { framework?.prepare(); if (label.text !== 'plain') throw 1; },`;
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ hooks }));
    await project.expectSameOutput(() => ({ framework: { name: 'client', prepare() {} }, label: { text: 'plain' } }));
    expect(project.warnings).toEqual([]);
  });

  test('checks the hooks too', async () => {
    const project = setUp(`import 'virtual:answer'; ${wiredApp['src/wiring.ts']}`, pluginPackage(), {
      'index.html': hookApp['index.html'],
      'src/main.tsx': hookApp['src/main.tsx'],
      'src/module.ts': hookApp['src/module.ts'],
      'src/ids.ts': hookApp['src/ids.ts'],
      'src/page.tsx': `import { useService } from 'scopewell'; import { Editor } from './ids';
        export const Page = () => <p>{useService(Editor).name}</p>;`,
    });
    const building = project.build({}, { hooks: true });
    await expect(building).rejects.toThrow('No scope supplies Editor');
    await expect(building).rejects.not.toThrow('could not use');
  });

  test("finds real problems before the last build's output is touched", async () => {
    const project = setUp(`export default () => [{ message: 'real' }];`, pluginPackage(), { 'dist/last.txt': '' });
    await expect(project.build()).rejects.toThrow('real');
    expect(existsSync(join(project.dist, 'last.txt'))).toBe(true);
  });

  test('hands back the files to watch', async () => {
    const project = setUp(`import 'virtual:answer'; export default async () => (await import('./later')).default;`);
    project.write('src/later.ts', 'export default [];');
    const watcher = await project.build({ build: { watch: {} } });
    onTestFinished(() => watcher.close());
    let last;
    watcher.on('event', (event) => {
      if (event.code === 'ERROR') last = event.error.message;
      if (event.code === 'BUNDLE_END') last = 'built';
    });
    await vi.waitFor(() => expect(last).toBe('built'), { timeout: 25_000 });
    expect(project.warnings).toEqual([]);
    // The watcher may not be listening yet when a build ends, so save until it answers.
    await vi.waitFor(
      () => {
        if (last === 'built') project.write('src/later.ts', `export default [{ message: 'edited' }];`);
        expect(last).toContain('edited');
      },
      { timeout: 25_000, interval: 4000 },
    );
    expect(project.warnings[0]).toContain('own instances of counter.');
  });
});

describe("where new instances fail, the check says why and takes the build's", () => {
  test.each([
    ['throws', `throw new Error('only once');`, 'only once'],
    ['exits', `console.error('port taken'); process.exit(3);`, /ended with code 3\.\s+port taken/],
    ['is killed', `process.kill(process.pid, 'SIGKILL');`, 'ended with SIGKILL'],
    ['waits for nothing', `await new Promise(() => {});`, 'a promise that never settles'],
  ])('if a plugin %s', async (_, code, reason) => {
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ top: `if (inCheck) { ${code} }` }));
    await project.build();
    expect(project.warnings).toEqual([expect.stringContaining('own instances of counter.')]);
    expect(project.warnings[0]).toMatch(reason);
  });

  test('if the config file leaves a plugin out the second time', async () => {
    const project = setUp(NEEDS_TRANSFORM, pluginPackage({ exported: '!inCheck && make()' }));
    await project.build();
    expect(project.warnings).toEqual([expect.stringContaining('left out counter.')]);
  });

  test('if a plugin never returns', async () => {
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ top: `${NOTES_PID} while (inCheck);` }));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const building = project.build();
    await vi.waitFor(() => expect(pidsOf(project)).toHaveLength(2), { timeout: 25_000 });
    vi.advanceTimersByTime(120_000);
    await building;
    expect(project.warnings).toEqual([expect.stringContaining('no result in 120 seconds')]);
    await vi.waitFor(() => expect(pidsOf(project).filter(isRunning)).toEqual([process.pid]));
  });

  test('in the report, if the wiring still fails', async () => {
    const wiring = `export default () => [{ message: 'real' }];`;
    const project = setUp(wiring, pluginPackage({ top: `if (inCheck) throw new Error('only once');` }));
    await expect(project.build()).rejects.toThrow(/real\s+The check could not use new instances[^]*only once/);
  });

  test('if a plugin serves only what it has learnt from the build', async () => {
    const hooks = `load: (id) => (id === '\\0answer' && calls ? 'export default 42' : undefined),`;
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ hooks }));
    await project.build();
    expect(project.warnings).toEqual([expect.stringContaining('own instances of counter.')]);
  });

  test('if the wiring loads alone, but needs a transform that has learnt from the build', async () => {
    const hooks = `transform(code, id) { if (id.endsWith('main.ts')) calls = 1; return calls ? code.replace('"ANSWER"', '42') : undefined; },`;
    const project = setUp(NEEDS_TRANSFORM, pluginPackage({ hooks }));
    await project.build();
    expect(project.warnings).toEqual([expect.stringMatching(/own instances of counter\..*other output/)]);
  });

  test('if a new instance serves other code, with which the wiring has problems', async () => {
    const hooks = `load: (id) => (id === '\\0answer' ? 'export default ' + (calls ? 42 : 0) : undefined),`;
    const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ hooks }));
    await project.build();
    expect(project.warnings).toEqual([expect.stringContaining('own instances of counter.')]);
  });
});

describe('a style sheet that only the wiring imports', () => {
  const wiring = `import styles from './only.module.css'; export default () => (styles.a ? [] : [{ message: 'no' }]);`;
  /** The config counts calls, and writes the count into the bundle. */
  const configWith = (css) => `
    let calls = 0;
    export default { css: ${css}, plugins: [{ name: 'count', renderChunk: (code) => code + '\\nconsole.log(' + calls + ');' }] };`;

  test.each([
    ['a PostCSS plugin', `{ postcss: { plugins: [{ postcssPlugin: 'count', Once() { calls++; } }] } }`],
    ['a function in the css options', `{ modules: { generateScopedName: (name) => name + calls++ } }`],
  ])('is kept from %s', async (_, css) => {
    const project = setUp(wiring, undefined, {
      'src/only.module.css': '.a { top: 0 }',
      'vite.config.mjs': configWith(css),
    });
    await project.expectSameOutput();
    expect(project.warnings).toEqual([]);
  });

  test('gets a new instance of a PostCSS plugin that it needs', async () => {
    const mend = `{ postcssPlugin: 'mend', Once(root) { calls++; root.walkDecls('composes', (each) => each.remove()); } }`;
    const project = setUp(wiring, undefined, {
      'src/only.module.css': '.a { composes: nothing }',
      'vite.config.mjs': configWith(`{ postcss: { plugins: [${mend}] } }`),
    });
    await project.expectSameOutput();
    expect(project.warnings).toEqual([]);
  });
});

test('wiring that needs an inline plugin and one from the config file passes, with a warning', async () => {
  const project = setUp(`import 'virtual:inline'; ${IMPORTS_VIRTUAL}`);
  const inline = {
    name: 'inline',
    resolveId: (id) => (id === 'virtual:inline' ? '\0inline' : undefined),
    load: (id) => (id === '\0inline' ? 'export {}' : undefined),
  };
  await project.build({ plugins: [inline] });
  expect(project.warnings).toEqual([expect.stringContaining('own instances of counter, inline.')]);
});

test('a problem fails a build with an inline plugin and several outputs', async () => {
  const project = setUp(`export default () => [{ message: 'real' }];`);
  await expect(project.build({ ...TWO_OUTPUTS, plugins: [inlineCounter()] })).rejects.toThrow('real');
});

test('a plugin that keeps notes on disk has written them to the output before a new instance starts', async () => {
  const hooks = `
    buildStart() { calls = 1; fs.writeFileSync(root + '/notes.txt', ''); },
    load(id) { if (id === '\\0answer' && calls) return 'export default 42'; },
    transform(_, id) { if (id.endsWith('main.ts')) fs.appendFileSync(root + '/notes.txt', 'main'); },
    generateBundle() { this.emitFile({ type: 'asset', fileName: 'notes.txt', source: fs.readFileSync(root + '/notes.txt') }); },`;
  const project = setUp(IMPORTS_VIRTUAL, pluginPackage({ hooks }));
  await project.expectSameOutput(() => TWO_OUTPUTS);
  expect(project.warnings).toEqual([]);
});
