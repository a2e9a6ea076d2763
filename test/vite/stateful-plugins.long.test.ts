import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scopewell } from 'scopewell/vite';
import { build, createLogger } from 'vite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sourceAliases } from '../../vite.config.ts';
import { createProject, NO_TIMING_WARNING, readFiles, wiredApp } from './project.ts';

vi.setConfig({ testTimeout: 60_000 });
beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

/** Counts its calls, and puts the count in the output at every stage. The wiring needs it for ANSWER and its module. */
const COUNTER = `
  import { writeFileSync } from 'node:fs';
  export function counter({ writesLate = true } = {}) {
    let calls = 0, config, answer;
    return {
      name: 'counter',
      enforce: 'post',
      apply: 'build',
      configResolved(resolved) { calls++; config = resolved; },
      buildStart() { calls++; answer = config.command === 'build' ? '42' : '0'; },
      resolveId(id) { calls++; if (id === 'virtual:answer') return '\\0answer'; },
      load(id) { calls++; if (id === '\\0answer') return 'export default ' + answer; },
      transform(code, id) {
        calls++;
        if (!id.endsWith('.ts')) return;
        this.emitFile({ type: 'asset', fileName: id.split('/').pop() + '.txt', source: 'seen' });
        return code.replace('"ANSWER"', answer);
      },
      renderChunk: (code) => code + '\\nconsole.log(' + calls + ');',
      generateBundle: {
        order: 'post',
        handler() { this.emitFile({ type: 'asset', fileName: 'calls.txt', source: String(calls) }); },
      },
      closeBundle() { if (writesLate) writeFileSync(config.root + '/late.txt', String(calls)); },
    };
  }`;

const IMPORTS_VIRTUAL = `import answer from 'virtual:answer'; export default () => (answer === 42 ? [] : [{ message: 'no' }]);`;
const NEEDS_TRANSFORM = `export default () => (Number("ANSWER") === 42 ? [] : [{ message: 'no' }]);`;

function setUp(wiring, listed?: string) {
  const project = createProject({
    ...wiredApp,
    'src/wiring.ts': wiring,
    'node_modules/counter/package.json': '{ "name": "counter", "type": "module", "main": "index.js" }',
    'node_modules/counter/index.js': COUNTER,
    'vite.config.mjs': `import { counter } from 'counter'; export default { plugins: [${listed}] };`,
  });
  onTestFinished(project.remove);
  const { root } = project;
  const warn = vi.fn();
  return {
    root,
    warn,
    counter: async () => (await import(pathToFileURL(join(root, 'node_modules/counter/index.js')).href)).counter,
    /** Gives every file of the project after the build. */
    async build(isChecked, plugins = []) {
      await build({
        root,
        ...(!listed && { configFile: false }),
        logLevel: 'warn',
        customLogger: { ...createLogger('silent'), warn },
        build: NO_TIMING_WARNING,
        resolve: { alias: sourceAliases },
        plugins: [isChecked && scopewell({ verify: './src/wiring.ts' }), plugins],
      });
      const files = readFiles(root);
      rmSync(join(root, 'dist'), { recursive: true });
      return files;
    },
  };
}

describe('a plugin from the config file', () => {
  test.each([
    ['a virtual module', IMPORTS_VIRTUAL],
    ['a transform', NEEDS_TRANSFORM],
  ])('gives the wiring %s, and writes what it does without the check', async (_, wiring) => {
    const project = setUp(wiring, 'counter()');
    expect(await project.build(true)).toEqual(await project.build(false));
    expect(project.warn).not.toHaveBeenCalled();
  });

  test('spares the inline plugins a call', async () => {
    const project = setUp(IMPORTS_VIRTUAL, 'counter()');
    const transform = vi.fn();
    await project.build(true, [{ name: 'inline', transform }]);
    expect(transform.mock.calls.filter(([, id]) => id.includes('wiring'))).toEqual([]);
  });

  test('does not hide a problem', async () => {
    const project = setUp(
      `import answer from 'virtual:answer'; export default () => [{ message: 'saw ' + answer }];`,
      'counter()',
    );
    await expect(project.build(true)).rejects.toThrow('saw 42');
    expect(existsSync(join(project.root, 'dist'))).toBe(false);
  });

  test('that cannot start twice leaves the problems to be reported', async () => {
    const once = `{ name: 'once', load() {}, buildStart() { if (this.environment.mode === 'dev') throw new Error('again'); } }`;
    await expect(setUp(NEEDS_TRANSFORM, once).build(true)).rejects.toThrow(/1 wiring problem\.\s+no/);
  });
});

describe('a plugin that cannot be made again', () => {
  test('is called only once the output is made, and named in a warning', async () => {
    const project = setUp(IMPORTS_VIRTUAL);
    const counter = await project.counter();
    const run = (isChecked) => project.build(isChecked, [counter({ writesLate: false })]);
    expect(await run(true)).toEqual(await run(false));
    expect(project.warn).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining('own instances of counter.'),
      expect.anything(),
    );
  });

  test('may still transform the wiring, with the warning', async () => {
    const project = setUp(NEEDS_TRANSFORM);
    await project.build(true, [(await project.counter())()]);
    expect(project.warn).toHaveBeenCalledOnce();
  });
});

test('a plugin that clears its folder when it starts is not started for a module that it serves anyway', async () => {
  const keepsNotes = `((fs, notes) => ({
    name: 'notes',
    configResolved: ({ root }) => void (notes = root + '/notes'),
    buildStart() { fs.rmSync(notes, { recursive: true, force: true }); fs.mkdirSync(notes); },
    resolveId: (id) => (id === 'virtual:answer' ? '\\0answer' : undefined),
    load: (id) => (id === '\\0answer' ? 'export default 42' : undefined),
    buildEnd() { fs.writeFileSync(notes + '/ended.txt', 'yes'); },
  }))(await import('node:fs'))`;
  const project = setUp(IMPORTS_VIRTUAL, keepsNotes);
  const without = await project.build(false);
  expect(Object.keys(without).join()).toContain('ended.txt');
  expect(await project.build(true)).toEqual(without);
});
