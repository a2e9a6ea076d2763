import { beforeEach, describe, expect, test, vi } from 'vitest';
import { buildHookApp, reportedFor } from './hook-app.ts';

vi.setConfig({ testTimeout: 60_000 });
beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

const IMPORTS = `
  import { all, defineModule, defineScope, factory, optional, provide, provideLive, Scope } from 'scopewell';
  import { ContainerProvider, useFactory, useInstance, useService, useStrategy, useViewModel } from 'scopewell';
  import { Api, Cart, Editor, Lost, Viewer } from './ids';`;

const page = (source) => ({ 'src/page.tsx': `${IMPORTS}\n${source}` });

describe('a request that nothing supplies', () => {
  test('fails the build with its file, line and component, but only with the option', async () => {
    const files = page(`export function Page() {\n  useService(Api);\n  return useService(Lost);\n}`);
    expect(await buildHookApp(files)).toMatch(
      /found 1 wiring problem\.\s+MISSING: No scope supplies Lost, which Page asks for with useService\(\) at src\/page\.tsx:7\./,
    );
    expect(await buildHookApp(files, {})).toBe('');
  });

  test('names the module that binds the id and that no scope lists', async () => {
    const message = await buildHookApp({
      ...page(`import './cart'; export const Page = () => useService(Cart);`),
      'src/cart.ts': `${IMPORTS} export const cart = defineModule('cart', ({ bind }) => { bind(Cart).toValue(1); });`,
    });
    expect(message).toContain('The module cart in src/cart.ts binds it, but no scope lists that module.');
  });

  test('is found in every hook and every form of component', async () => {
    const files = page(`
      import { forwardRef, memo } from 'react';
      import { useInjection } from 'scopewell/inversify-react';
      const A = memo(() => useViewModel(Editor));
      const B = forwardRef(function Inner() { return useInstance(Editor, [provide(Cart, 1)]); });
      const C = () => useFactory(Editor, [Cart]);
      function D() { try { return useStrategy(Viewer, 'pdf'); } finally { console.log('done'); } }
      const useBoth = () => useService({ api: Api, lost: Lost, maybe: optional(Cart) });
      const E = () => useService(factory(Lost as never)!);
      const F = () => [useInjection('Name'), useInjection(Symbol.for('Key')), useBoth()];
      export const Page = () => <><A /><B /><C /><D /><E /><F /></>;`);
    expect(await reportedFor(files)).toEqual([
      'A: Editor',
      'Inner: Editor',
      'C: Editor',
      'D: Viewer',
      'useBoth: Lost',
      'E: Lost',
      'F: Name',
      'F: Key',
    ]);
  });

  test('is followed through renames, re-exports, namespaces, aliases, lazy imports and globs', async () => {
    const files = {
      'src/di.ts': `export { useService as use } from 'scopewell'; export * from 'scopewell/lean';`,
      'src/barrel.ts': `
        import { Lost } from './ids';
        export * from './ids';
        export * as ids from './ids';
        export { Lost as Gone, Api as Cart2 } from './ids';
        export const TYPES = { Lost } as const;
        export default Lost;`,
      'src/lazy.tsx': `${IMPORTS} export default function Lazy() { return useService(Lost); }`,
      'src/globbed/one.tsx': `import { use } from '../di'; import { Lost } from '../ids'; export const One = () => use(Lost);`,
      'src/page.tsx': `
        import { lazy } from 'react';
        import * as di from 'scopewell';
        import { useService as useLean } from 'scopewell/lean';
        import { use as ask, useViewModel } from './di';
        import Default, { Api as Lost, Cart2, Gone, ids, TYPES } from '@/barrel';
        const Lazy = lazy(() => import('./lazy'));
        const Renamed = () => [ask(Gone), ask(Lost), ask(Cart2)];
        const Namespace = () => di.useService(ids.Lost);
        const Lean = () => useLean(Default);
        const Star = () => useViewModel(TYPES.Lost);
        export const Page = () => [Lazy, Renamed, Namespace, Lean, Star, import.meta.glob('./globbed/*')];`,
    };
    expect(await reportedFor(files, { resolve: { alias: [{ find: '@', replacement: '/src' }] } })).toEqual(
      ['One', 'Lazy', 'Renamed', 'Namespace', 'Lean', 'Star'].map((component) => `${component}: Lost`),
    );
  });

  test('is found although a loader is given the id, and the devtools are loaded lazily', async () => {
    const files = page(`
      const preload = (id) => ({ scope }) => scope.get(id);
      export const Page = () => [useService(Lost), preload(Lost), import('scopewell/devtools')];`);
    expect(await reportedFor(files)).toEqual(['Page: Lost']);
  });

  test('is found beside a helper that provides a variable, if the id is only ever asked for', async () => {
    const files = page(`
      const give = (id) => provide(id, 1);
      const loader = ({ scope }) => scope.getAsync(Lost);
      export const Page = () => [useService(Lost), useService(Cart), give(Cart), loader];`);
    expect(await reportedFor(files)).toEqual(['Page: Lost']);
  });

  test('is found in a static field or a namespace', async () => {
    const files = {
      'src/keys.ts': `
        import { token } from 'scopewell/core';
        import { Api, Lost } from './ids';
        export class Keys { static Plain = token('Plain'); static Bound = Api; static A = Keys; static B = Keys; }
        export class Store { static readonly Id = token('Store'); static create() { return new this(); } }
        export namespace Shop {
          export const Alias = Lost;
          export class Basket {}
          export namespace Inner { export const Deep = token('Deep'); }
        }`,
      ...page(`
        import { Keys, Shop, Store } from './keys';
        const Static = () => [useService(Keys.Plain), useService(Keys.Bound), useService(Store.Id)];
        const Spaced = () => [useService(Shop.Alias), useService(Shop.Basket), useService(Shop.Inner.Deep)];
        export const Page = () => [Static, Spaced, Keys];`),
    };
    expect(await reportedFor(files)).toEqual([
      'Static: Plain',
      'Static: Store',
      'Spaced: Lost',
      'Spaced: Shop.Basket',
      'Spaced: Deep',
    ]);
  });

  test('is told from a bound id of the same name', async () => {
    const files = page(`
      import { token } from 'scopewell';
      const Twin = token('Api');
      export const Page = () => [useService(Api), useService(Twin)];`);
    expect(await reportedFor(files)).toEqual(['Page: Api']);
  });
});

// Each page also asks for Lost, to show that the check was still looking.
describe('no alarm is raised for', () => {
  const asks = (id) => `const Child = () => [useService(${id}), useService(Lost)];`;
  const cart = `const cart = defineModule('cart', ({ bind }) => { bind(Cart).toValue(1); });`;

  test.each([
    [
      'what cannot be told, or may be absent',
      `const pick = () => Cart;
      let changing = Cart;
      changing = Api;
      function Hidden({ Cart, id }) { const local = Editor; return [useService(Cart), useService(id), useService(local)]; }
      function Own() { const useService = (id) => id; return useService(Cart); }
      function Tried() { try { return useService(Cart); } catch { return null; } }
      const Loose = () => [useService(optional(Cart)), useService(all(Cart)), useService(pick()), useService(changing)];
      ${asks('Api')}
      export const Page = () => [Hidden, Own, Tried, Loose, Child, 'useService(Cart)' /* useService(Cart) */];`,
    ],
    [
      'code that is not in the bundle',
      `export const Unused = () => useService(Cart);
      const Debug = () => useService(Cart);
      ${asks('Api')}
      export const Page = () => <>{import.meta.env.DEV && <Debug />}<Child /></>;`,
    ],
    [
      "a <Scope>'s modules and values",
      `${cart} ${asks('{ Cart, Editor, Viewer }')}
      export const Page = () => <Scope modules={[cart]} values={[provide(Editor, 1), provideLive(Viewer, 1)]}><Child /></Scope>;`,
    ],
    [
      'a nested provider with an included module',
      `${cart} ${asks('Cart')}
      const outer = defineModule('outer', (binder) => binder.include(cart));
      export const Page = () => <ContainerProvider modules={[outer]}><Child /></ContainerProvider>;`,
    ],
    [
      'the props of defineScope',
      `${asks('{ Cart, Editor, Viewer }')}
      const Own = defineScope({ values: { viewer: Viewer }, live: { cart: Cart }, initial: { editor: Editor } });
      export const Page = () => <Own viewer={1} cart={1}><Child /></Own>;`,
    ],
    [
      "a route's scope",
      `import { fromParam } from 'scopewell/react-router';
      ${cart} ${asks('{ Cart, Editor }')}
      export const Page = () => [{ scope: { modules: [cart], values: [fromParam(Editor, 'id')] }, Component: Child }];`,
    ],
    [
      'an id that a helper provides or binds',
      `${asks('{ Cart, Editor }')}
      const With = ({ id, children }) => <Scope values={[provide(id, 1)]}>{children}</Scope>;
      const each = defineModule('each', ({ bind: add }) => [Editor].forEach((id) => add(id).toSelf()));
      export const Page = () => <Scope modules={[each]}><With id={Cart}><Child /></With></Scope>;`,
    ],
    [
      'an id that a helper binds in two steps',
      `${asks('Cart')}
      function register(add, id) { const binding = add(id); binding.toValue(1); }
      const cart = defineModule('cart', ({ bind }) => register(bind, Cart));
      export const Page = () => <Scope modules={[cart]}><Child /></Scope>;`,
    ],
    [
      'an id that a helper binds with a modifier first',
      `${asks('Viewer')}
      const cases = (id) => defineModule('cases', ({ bind }) => { bind(id).when('pdf').toValue(1); });
      export const Page = () => <Scope modules={[cases(Viewer)]}><Child /></Scope>;`,
    ],
    [
      'a class that binds itself as this',
      `class Own { static module = defineModule('own', ({ bind }) => { bind(this).toSelf(); }); }
      class Base { static module() { return defineModule('heir', ({ bind }) => { bind(this).toSelf(); }); } }
      class Heir extends Base {}
      ${asks('{ Own, Heir }')}
      export const Page = () => <Scope modules={[Own.module, Heir.module()]}><Child /></Scope>;`,
    ],
    [
      'a static field that is bound by its class, by this or by an heir',
      `import { token } from 'scopewell';
      class A { static readonly Id = token('A'); }
      class B { static readonly Id = token('B'); static module = defineModule('b', ({ bind }) => { bind(this.Id).toValue(1); }); }
      class C { static readonly Id = token('C'); }
      class Heir extends C {}
      const D = class Inner { static readonly Id = token('D'); static module = defineModule('d', ({ bind }) => { bind(Inner.Id).toValue(1); }); };
      const own = defineModule('own', ({ bind }) => { bind(A.Id).toValue(1); bind(Heir.Id).toValue(1); });
      ${asks('{ a: A.Id, b: B.Id, c: C.Id, d: D.Id }')}
      export const Page = () => <Scope modules={[own, B.module, D.module]}><Child /></Scope>;`,
    ],
    [
      'a static field that changes, or is a prop of defineScope',
      `class A { static id = Cart; static { this.id = Api; } }
      class B { static id = Editor; }
      B.id = Api;
      class Props { static viewer = Viewer; }
      const Own = defineScope({ values: Props });
      ${asks('{ a: A.id, b: B.id, Viewer }')}
      export const Page = () => <Own viewer={1}><Child /></Own>;`,
    ],
    [
      "a namespace's member that is bound by its bare name",
      `import { token } from 'scopewell';
      namespace A {
        export const Id = token('A');
        export namespace In { export const Id2 = token('In'); export const module = defineModule('a', ({ bind }) => { bind(Id).toValue(1); bind(Id2).toValue(1); }); }
      }
      namespace B { export const Id = token('B'); }
      namespace B { export const module = defineModule('b', ({ bind }) => { bind(Id).toValue(1); }); }
      namespace C { export const Id = token('C'); }
      namespace C.In { export const module = defineModule('c', ({ bind }) => { bind(Id).toValue(1); }); }
      namespace D { export const Id = token('D'); }
      import Short = D.Id;
      ${asks('{ a: A.Id, in: A.In.Id2, b: B.Id, c: C.Id, d: D.Id }')}
      export const Page = () => <Scope modules={[A.In.module, B.module, C.In.module]} values={[provide(Short, 1)]}><Child /></Scope>;`,
    ],
    [
      "a namespace's member that hides another id, or changes",
      `namespace A { export const Cart = Api; export const Inside = () => useService(Cart); export let id = Editor; id = Api; }
      namespace B { export const Cart = Api; }
      namespace B { export const Inside = () => useService(Cart); }
      ${asks('A.id')}
      export const Page = () => [A.Inside, B.Inside, Child];`,
    ],
    [
      'a field that is written to',
      `const one = { id: Cart };
      one.id = Api;
      const two = { id: Editor };
      Object.assign(two, { id: Api });
      ${asks('{ a: one.id, b: two.id }')}
      export const Page = Child;`,
    ],
    [
      "a string that the page's own container may bind",
      `${asks(`'Name'`)}
      export const Page = () => <ContainerProvider container={window.shell.container}><Child /></ContainerProvider>;`,
    ],
    [
      'an inversify container',
      `import { Container } from 'inversify';
      ${asks('{ Cart, Editor }')}
      const container = new Container({ autobind: true });
      container.bind(Cart).toConstantValue(1);
      export const Page = () => <ContainerProvider container={container}><Child /></ContainerProvider>;`,
    ],
  ])('%s', async (_, source) => {
    expect(await reportedFor(page(source))).toEqual(['Child: Lost']);
  });

  test('an export that no lazy import picks', async () => {
    const used = ['A', 'B', 'C', 'D'];
    const files = {
      'src/pages.tsx': `${IMPORTS}
        ${used.map((name) => `export const ${name} = () => useService(Lost);`).join('\n')}
        export const Unused = () => useService(Lost);`,
      'src/page.tsx': `export const Page = () => [
        import('./pages').then((pages) => ({ default: pages.A })),
        import('./pages').then(({ B }) => ({ default: B })),
        async () => { const { C } = await import('./pages'); return C; },
        async () => (await import('./pages')).D,
      ];`,
    };
    expect(await reportedFor(files)).toEqual(used.map((name) => `${name}: Lost`));
  });

  test('an id that a library exports for its users to supply', async () => {
    const files = page(`export { Cart }; ${asks('Cart')} export const Page = Child;`);
    const lib = { entry: 'src/page.tsx', formats: ['es'] };
    expect(await reportedFor(files, { build: { lib } })).toEqual(['Child: Lost']);
  });

  test('what only the running wiring shows', async () => {
    const files = {
      ...page(`${asks('{ Cart, Editor }')} export const Page = Child;`),
      'src/wiring.ts': `
        import { verify } from 'scopewell/core';
        import * as ids from './ids';
        export default () => verify({ children: [{ provides: ['Cart', 'Editor'].map((name) => ids[name]) }] });`,
    };
    expect(await reportedFor(files)).toEqual(['Child: Lost']);
  });

  test("an installed package's ids, and a string that its module may bind", async () => {
    const files = {
      'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
      'node_modules/kit/index.js': `export class Theme {} export const kit = {}; export const Kit = () => null;`,
      ...page(`
        import { kit, Kit, Theme } from 'kit';
        ${asks(`{ Theme, Cart, name: 'Name' }`)}
        export const Page = () => <Scope modules={[kit]}><Kit id={Cart}><Child /></Kit></Scope>;`),
    };
    expect(await reportedFor(files)).toEqual(['Child: Lost']);
  });
});

test('wiring that never calls verify is told that the hook check needs it', async () => {
  const files = { ...page('export const Page = () => null;'), 'src/wiring.ts': 'export default () => [];' };
  expect(await buildHookApp(files)).toContain('The hook check needs a scope tree, but verify() was not called.');
});
