import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const inProject = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** What the compiler says about a module with these lines, one text for each error. */
function compile(lines: string): string[] {
  const directory = mkdtempSync(join(tmpdir(), 'scopewell-types-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const source = `
    import { defineModule } from 'scopewell/core';
    import { Api, Count, Order, OrderId } from ${JSON.stringify(inProject('test/types/services.js'))};
    defineModule('order', ({ bind }) => { ${lines} });`;
  const config = { extends: inProject('tsconfig.json'), compilerOptions: { types: [] }, include: ['wiring.mts'] };
  writeFileSync(join(directory, 'wiring.mts'), source);
  writeFileSync(join(directory, 'tsconfig.json'), JSON.stringify(config));
  const command = [inProject('node_modules/typescript/bin/tsc'), '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, command, { cwd: directory, encoding: 'utf8' });
  return stdout.split(/^\S+ error TS\d+: /m).slice(1);
}

test('a wrong deps list gets a short error that says what was given and what is needed', () => {
  const errors = compile(`
    bind(Order).toSelf([Count, OrderId]);
    bind(Order).toSelf([Api]);
    bind(Order).toResultOf((api: Api, id: string) => new Order(api, id), [Api, Count]);`);
  expect(errors).toEqual([
    expect.stringContaining("Type 'Token<number>' is not assignable to type 'DependencyOf<Api>'"),
    expect.stringContaining('[api: DependencyOf<Api>, id: DependencyOf<string>]'),
    expect.stringContaining("Type 'number' is not assignable to type 'string'"),
  ]);
  expect(errors.filter((error) => error.length > 320 || error.includes('overload'))).toEqual([]);
}, 60_000);

test('a forgotten deps list, and an async function in toResultOf, are told what to write', () => {
  const errors = compile(`
    bind(Order).toSelf();
    bind(Order).to(Order);
    bind(Order).toResultOf(async (api: Api) => new Order(api, 'id'), [Api]);
    bind(Count).toResultOf(() => Promise.resolve(1));`);
  const hints = ['toSelf([Api, …])', 'to(Class, [Api, …])', 'toAsync', 'toAsync'];
  expect(errors).toEqual(hints.map((hint) => expect.stringContaining(hint)));
}, 60_000);
