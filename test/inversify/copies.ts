import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { onTestFinished } from 'vitest';

async function bundle(): Promise<string> {
  const entry = createRequire(import.meta.url).resolve('inversify');
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    build: { write: false, minify: false, lib: { entry, formats: ['es'] } },
  });
  return output[0].code;
}

let source: Promise<string> | undefined;

/** Imports a copy of inversify that shares nothing with the installed one, with its source changed by `edit`. */
export async function copyOfInversify(edit = (code: string) => code) {
  const directory = mkdtempSync(join(tmpdir(), 'scopewell-inversify-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  // Vitest leaves what is in node_modules to Node.
  mkdirSync(join(directory, 'node_modules'));
  const file = join(directory, 'node_modules', 'inversify.mjs');
  writeFileSync(file, edit(await (source ??= bundle())));
  return import(file);
}
