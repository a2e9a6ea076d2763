import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { projectRoot } from '../browser/support/servers.ts';

/** Vite's `build` settings for a test that counts warnings. The bundler adds one to any build that takes three seconds. */
export const NO_TIMING_WARNING = { rolldownOptions: { checks: { bundlerTimings: false } } };

/** A throwaway app, given as file contents by path, that uses this checkout's installed packages. */
export function createProject(files) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'scopewell-app-')));
  symlinkSync(join(projectRoot, 'node_modules'), join(parent, 'node_modules'));
  const root = join(parent, 'app');
  const project = {
    root,
    write(path, text) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    },
    replace(path, before, after) {
      const text = readFileSync(join(root, path), 'utf8');
      if (!text.includes(before)) throw new Error(`${path} does not contain ${before}`);
      project.write(path, text.replace(before, after));
    },
    delete: (path) => rmSync(join(root, path)),
    remove: () => rmSync(parent, { recursive: true }),
  };
  for (const [path, text] of Object.entries(files)) project.write(path, text);
  return project;
}

/** The files below `folder`, as `createProject` takes them. */
export function readFiles(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

export const BIND_API = 'bind(Api).toValue({});';

/** An app with sound wiring that only `src/wiring.ts` imports. Without `BIND_API`, `Page → Repository → Api` is missing. */
export const wiredApp = {
  'index.html': '<link rel="icon" href="data:,"><script type="module" src="/src/main.ts"></script>',
  'src/main.ts': `import './style.css'; document.body.append('The app');`,
  'src/style.css': 'body { color: rgb(0, 0, 0) }',
  'src/module.ts': `
    import { defineModule, token } from 'scopewell/core';
    export const Api = token<object>('Api');
    class Repository {}
    class Page {}
    export const app = defineModule('app', ({ bind }) => {
      ${BIND_API}
      bind(Repository).toSelf([Api]);
      bind(Page).toSelf([Repository]);
    });`,
  'src/wiring.ts': `
    import { verify } from 'scopewell/core';
    import { app } from './module';
    export default () => verify({ modules: [app] });`,
};

/** A React app that binds `Api` alone. Its page has to export `Page`. */
export const hookApp = {
  'index.html':
    '<link rel="icon" href="data:,"><div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': `
    import { createRoot } from 'react-dom/client';
    import { ContainerProvider } from 'scopewell';
    import { app } from './module';
    import { Page } from './page';
    createRoot(document.getElementById('root')).render(<ContainerProvider modules={[app]}><Page /></ContainerProvider>);`,
  'src/ids.ts': `
    import { strategy, token } from 'scopewell/core';
    export const Api = token('Api');
    export const Cart = token('Cart');
    export const Lost = token('Lost');
    export const Viewer = strategy('Viewer');
    export class Editor {}`,
  'src/module.ts': `
    import { defineModule } from 'scopewell/core';
    import { Api } from './ids';
    export const app = defineModule('app', ({ bind }) => {
      ${BIND_API}
    });`,
  'src/wiring.ts': wiredApp['src/wiring.ts'],
};
