import { copyFile, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));
export const benchRoot = join(projectRoot, 'bench');

// Vite follows an inherited NODE_ENV, and would then bundle React's development build.
process.env.NODE_ENV = 'production';

/** Builds the library as it ships into a temporary folder, which lasts while `action` runs. */
export async function withLibrary(action) {
  const library = await mkdtemp(join(await realpath(tmpdir()), 'scopewell-bench-'));
  try {
    await build({ root: projectRoot, mode: 'library', logLevel: 'error', build: { outDir: library } });
    // A bundler reads `sideEffects` from it.
    await copyFile(join(projectRoot, 'package.json'), join(library, 'package.json'));
    return await action(library);
  } finally {
    await rm(library, { recursive: true, force: true });
  }
}

/** Bundles `input` as an application would for production, and gives the one chunk. */
export async function bundle(input, { library, alias, external, minify = true, ownInversify = false }) {
  const { output } = await build({
    root: projectRoot,
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    resolve: {
      alias: { scopewell: join(library, 'index.js'), ...alias },
      // These come from the project's root, whoever imports them.
      dedupe: ['react', 'react-dom', ...(ownInversify ? [] : ['inversify'])],
    },
    build: {
      write: false,
      minify,
      sourcemap: minify ? false : 'hidden',
      target: 'es2022',
      modulePreload: false,
      rolldownOptions: {
        input,
        external,
        preserveEntrySignatures: 'strict',
      },
    },
  });
  return output[0];
}

/** Bundles the page of one contender. */
export function bundleContender(name, library, minify) {
  return bundle(join(benchRoot, 'page/main.js'), {
    library,
    minify,
    alias: { contender: join(benchRoot, 'contenders', name) },
    // inversify-react declares inversify 6, which is installed beside it.
    ownInversify: name === 'inversify-react',
  });
}
