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

/** The aim for the essentials, in bytes, minified and gzipped. React is never counted. */
export const SIZE_TARGETS = { lean: 17_500 };

/** These are what fail a run. Lower them whenever the library gets lighter. */
export const SIZE_LIMITS = { lean: 19_700, main: 25_500 };

export const gzippedSize = (code) => gzipSync(code, { level: 9 }).length;

/** Bundles `names` from an entry, or all of it, without React. */
async function weigh(library, { entry = 'index.js', names, withInversify = false }) {
  const input = join(library, 'weighed.js');
  await writeFile(input, `export ${names ? `{ ${names.join(', ')} }` : '*'} from './${entry}';`);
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
    // With nothing but React left out, so that an import of inversify would count.
    lean: await weigh(library, { entry: 'lean/index.js', names: ESSENTIALS, withInversify: true }),
    main: await weigh(library, { names: ESSENTIALS }),
    withInversify: await weigh(library, { names: ESSENTIALS, withInversify: true }),
    everythingLean: await weigh(library, { entry: 'lean/index.js', withInversify: true }),
    everything: await weigh(library, { withInversify: true }),
  };
}
