import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle } from './build.js';

/** What a typical application imports. */
export const ESSENTIALS = [
  'ContainerProvider',
  'Scope',
  'token',
  'defineModule',
  'provide',
  'useService',
  'useFactory',
  'useStrategy',
  'useViewModel',
];

/** The aim for the essentials: bytes, minified and gzipped, without React and inversify. */
export const SIZE_TARGET = 9000;

/** The target is not met, so this is what fails a run. Lower it whenever the library gets lighter. */
export const SIZE_LIMIT = 15_800;

export const gzippedSize = (code) => gzipSync(code, { level: 9 }).length;

/** Bundles `names` from the main entry, or all of it, without React. */
async function weigh(library, { names, withInversify = false }) {
  const input = join(library, 'weighed.js');
  await writeFile(input, `export ${names ? `{ ${names.join(', ')} }` : '*'} from 'scopewell';`);
  const external = withInversify ? /^react(\/|$)/ : /^(react|inversify)(\/|$)/;
  const { code, modules } = await bundle(input, { library, external });
  return {
    code,
    gzipped: gzippedSize(code),
    minified: Buffer.byteLength(code),
    modules: Object.entries(modules)
      .filter(([id, module]) => id.startsWith(library) && module.renderedLength)
      .map(([id, module]) => ({ file: id.slice(library.length + 1), code: module.code })),
  };
}

/** The bundles whose sizes are reported. */
export async function weighAll(library) {
  return {
    essentials: await weigh(library, { names: ESSENTIALS }),
    withInversify: await weigh(library, { names: ESSENTIALS, withInversify: true }),
    everything: await weigh(library, {}),
    everythingWithInversify: await weigh(library, { withInversify: true }),
  };
}
