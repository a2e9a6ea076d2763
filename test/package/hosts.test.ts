import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { bundlers } from './bundlers.ts';
import { evaluate, run } from './workbench.ts';

const TOOLS = [
  ...['@babel/core', '@babel/preset-env', '@babel/preset-react'].map((name) => `${name}@7`),
  'jest@30',
  'jest-environment-jsdom@30',
  'ts-jest@29',
  // Later versions have no moduleResolution: node10.
  'typescript@5',
  'esbuild@0.28',
  'webpack@5',
  ...['react', 'react-dom', '@types/react', 'react-router', '@tanstack/react-router'].map(withRange),
  ...['@testing-library/dom', '@testing-library/react'].map(withRange),
];

function withRange(name) {
  return `${name}@${manifest.devDependencies[name]}`;
}

const bench = inject('bench');
const app = join(bench.folder, 'hosts');
const tool = (name, ...args) => run(app, join(app, 'node_modules/.bin', name), ...args);
const scriptsIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.js'));

beforeAll(async () => {
  cpSync(join(import.meta.dirname, 'hosts'), app, { recursive: true });
  writeFileSync(join(app, 'package.json'), '{}');
  await run(app, 'npm', 'install', bench.tarball, ...TOOLS);
});

test('the types of every entry resolve under moduleResolution: node10', async () => {
  const source = readFileSync(join(app, 'src/types.ts'), 'utf8');
  const entries = Object.keys(manifest.exports).filter((entry) => entry !== './package.json');
  expect(entries.filter((entry) => !source.includes(`from '${join('scopewell', entry)}'`))).toEqual([]);
  expect(await tool('tsc', '-p', 'tsconfig.node10.json')).toBe('');
});

describe('Jest', () => {
  const jest = (files, ...args) => tool('jest', '-i', '--json', '--testMatch', `**/${files}.check.jsx`, ...args);

  test('fails without the documented line', async () => {
    const failing = jest('scopes', '--transformIgnorePatterns', '/node_modules/');
    await expect(failing).rejects.toThrow(/node_modules\/scopewell\/dist\/index\.js/);
  });

  test.each(['jest.config.js', 'ts-jest.config.js'])('passes with %s, on real and fake timers', async (config) => {
    const result = JSON.parse(await jest('{scopes,imports}', '--config', config));
    expect(result).toMatchObject({ success: true, numPassedTests: 16 });
  });

  test('fails a test whose disposer fails, on real and fake timers', async () => {
    await expect(jest('failing-disposer')).rejects.toThrow(/still open[^]*Tests: +2 failed/);
  });

  test('can hold back no microtask of the library', () => {
    const dist = join(app, 'node_modules/scopewell/dist');
    const calls = (path) => readFileSync(join(dist, path), 'utf8').includes('queueMicrotask(');
    expect(scriptsIn(dist).filter(calls)).toEqual([]);
  });
});

/** Prints how many warnings a misspelt option gets from `specifier`, which is imported with no `process`. */
const warningsFrom = (specifier) => `
  const { stdout } = process;
  await Promise.all(['react', 'react/jsx-runtime'].map((name) => import(name)));
  delete globalThis.process;
  let warnings = 0;
  console.warn = () => warnings++;
  (await import('${specifier}')).createRootScope({ modles: [] });
  stdout.write(String(warnings));`;

describe('where nothing defines process', () => {
  test('the entries for browsers load and render', async () => {
    const source = `
      const { stdout } = process;
      const { createElement } = await import('react');
      const { renderToString } = await import('react-dom/server');
      const peers = ['react/jsx-runtime', 'react-dom/client', 'react-router', '@tanstack/react-router'];
      await Promise.all(peers.map((name) => import(name)));
      delete globalThis.process;
      for (const entry of ['core', 'lean', 'react-router', 'tanstack-router', 'devtools', 'inversify-react']) {
        await import('scopewell/' + entry);
      }
      const { ContainerProvider, provide, Scope, token, useService } = await import('scopewell');
      const Answer = token('Answer');
      const scope = createElement(Scope, { values: [provide(Answer, 'works')] }, createElement(() => useService(Answer)));
      stdout.write(renderToString(createElement(ContainerProvider, null, scope)) + ', process is ' + typeof process);`;
    expect(await evaluate(app, source)).toBe('works, process is undefined');
  });

  test('the library acts as in production', async () => {
    expect(await evaluate(app, warningsFrom('scopewell'))).toBe('0');
  });
});

describe.each(Object.keys(bundlers))('%s', (name) => {
  const bundle = (input, mode) => bundlers[name](app, join(app, input), mode);

  test('keeps the warnings in a development bundle', async () => {
    writeFileSync(join(app, `${name}.mjs`), await bundle('src/essentials.js', 'development'));
    expect(await evaluate(app, warningsFrom(`./${name}.mjs`))).toBe('1');
  });

  test('drops them in production, and with them the guard against a missing process', async () => {
    const code = await bundle('src/essentials.js', 'production');
    expect(code).not.toMatch(/console\.warn|process\.env|SCOPEWELL_DEVELOPMENT/);

    const unguarded = join(app, name, 'node_modules/scopewell');
    cpSync(join(app, 'node_modules/scopewell'), unguarded, { recursive: true });
    cpSync(join(app, 'src/essentials.js'), join(app, name, 'essentials.js'));
    for (const file of scriptsIn(unguarded).map((path) => join(unguarded, path))) {
      const guard = /typeof __SCOPEWELL_DEVELOPMENT__ === "boolean" && (.*?"production")(?: \? true : false)?/g;
      writeFileSync(
        file,
        readFileSync(file, 'utf8')
          .replaceAll(guard, '$1')
          .replace(/import ".*development\.js";/, ''),
      );
    }
    const { length } = await bundle(`${name}/essentials.js`, 'production');
    // webpack's minifier stops a pass short in a few places.
    expect(code.length - length).toBeLessThanOrEqual(name === 'webpack' ? 60 : 0);
  });
});
