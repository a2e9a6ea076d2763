import { createLogger } from 'vite';
import { describe, expect, test, vi } from 'vitest';
import { buildHookApp, reportsIn, testCases } from './hook-app.ts';
import { NO_TIMING_WARNING } from './project.ts';

vi.setConfig({ testTimeout: 60_000 });

const IMPORTS = `import { defineModule, useService } from 'scopewell'; import { Api, Cart, Lost } from './ids';`;
const reported = async (files, config) =>
  reportsIn(await buildHookApp(files, { hooks: true }, config)).map(({ by, id }) => `${by}: ${id}`);

describe('a hook is reported', () => {
  testCases({
    'in a table of components that is mapped to elements': `
      const Tab = () => useService(Report); // missing: Report
      const tabs = [{ id: 'a', Tab }];
      const Page = () => [
        tabs.map((tab) => <div key={tab.id} title={tab.id}><tab.Tab key={tab.id} /></div>),
        <Scope modules={[report]} />,
      ];`,
    'in every hook and every form of component': `
      import { useInjection } from 'scopewell/inversify-react';
      const OnSaved = callback('OnSaved'), Viewer = strategy('Viewer');
      const A = React.memo(() => useViewModel(Editor)); // missing: Editor: It is rendered by Page. Bind it in a module
      const B = React.forwardRef(function Inner() { return useInstance(Editor, [provide(Cart, 1)]); }); // missing: Editor
      const C = () => useFactory(Editor, [Cart]); // missing: Editor
      function D() { try { return useStrategy(Viewer, 'pdf'); } finally { console.log('done'); } } // missing: Viewer
      const useBoth = () => useService({ api: Api, lost: Lost, maybe: optional(Cart) }); // missing: Lost: It is called by F, in Page.
      const E = () => [useService(factory(Lost as never)!), useService(OnSaved)]; // missing: Lost, OnSaved
      const F = () => [useInjection('Name'), useInjection(Symbol.for('Key')), useBoth()]; // missing: Name, Key
      class G extends React.Component { render() { return <H />; } }
      const H = () => useService(Lost); // missing: Lost: It is rendered by G, in Page.
      const Page = () => <><A /><B /><C /><D /><E /><F /><G /></>;`,
    'in a wrapped component that has a display name, or passes on its ref or a handler': `
      const A = React.memo(React.forwardRef((props, ref) => <p ref={ref}>{useService(Report)}</p>)); // missing: Report
      const B = React.memo(({ onClose }) => <p onClick={onClose}>{useService(Report)}</p>); // missing: Report
      const C = () => useService(Report); // missing: Report
      const D = () => useService(Report); // missing: Report
      C.displayName = 'C';
      const Modal = (props) => <p onClick={() => props.onClose()}>{props.children}</p>;
      const Page = ({ rows }) => <div>
        <A /><B /><Modal><C /></Modal>{rows.map((row) => <p id={row}><D /></p>)}<Scope modules={[report]} />
      </div>;`,
    'above the scope that its own component renders': `
      const Own = defineScope({ modules: [report], values: { cart: Cart } });
      const useCart = () => useService(Cart); // missing: Cart
      const Inner = () => useService({ Report, Cart });
      function Page() {
        const own = useService(Report); // missing: Report: A hook sees only the scopes above its component.
        const cart = useCart();
        return <Own cart={1}><Inner own={own} cart={cart} /></Own>;
      }`,
    'beside the scope that has its id': `
      const Inside = () => useService(Report);
      const Beside = () => useService(Report); // missing: Report: Only the <Scope> at src/case-4.tsx:4 binds it.
      const Page = () => <div><Scope modules={[report]}><Inside /></Scope><Beside /></div>;`,
    'through wrappers that are also used inside that scope': `
      const Card = ({ title, children, onClose }) => <section onClick={onClose}>{title}{children}</section>;
      const Box = React.memo((props) => <Card {...props} />);
      const Theme = React.createContext();
      const framed = (Inner) => (props) => <Box><Inner {...props} /></Box>;
      const Moved = framed(() => useService(Report)); // missing: Report
      const Stays = framed(() => useService(Report));
      const Page = () => <Theme.Provider value={1}><React.Suspense>
        <Scope modules={[report]}><Box><Stays /></Box></Scope>
        <Box>{[1].map(() => <Moved />)}</Box>
      </React.Suspense></Theme.Provider>;`,
    'inside an error boundary, below a root that is kept in state': `
      class Boundary extends React.Component {
        constructor(props) { super(props); this.state = {}; }
        componentDidCatch(error) { this.props.onError(error); }
        render() { const { children } = this.props; return this.state.error ? this.props.onError() : children; }
      }
      const Child = () => [useService(Cart), useService(Report)]; // missing: Report
      function Page() {
        const [own] = React.useState(() => createRootScope({ modules: [cart] }));
        return <ContainerProvider scope={own}><Boundary><Child /></Boundary><Scope modules={[report]} /></ContainerProvider>;
      }`,
    'in the slot of a layout that scopes only another slot': `
      const Layout = ({ side, children }) => <><Scope modules={[report]}>{side}</Scope>{children}</>;
      const Side = () => useService(Report);
      const Main = () => useService(Report); // missing: Report
      const Page = () => <Layout side={<Side />}><Main /></Layout>;`,
    'in a local variable, a render prop and a table of components': `
      const A = () => useService(Report); // missing: Report
      const B = () => useService(Report); // missing: Report
      const C = () => useService(Report); // missing: Report
      const D = () => useService(Report);
      const pages = { c: C, d: D };
      const List = ({ row }) => row(1);
      function Page() {
        const body = <A />;
        return <>{body}<List row={() => <B />} /><pages.c /><Scope modules={[report]}><pages.d /></Scope></>;
      }`,
    'below a provider, which hides the scopes above it': `
      const Child = () => [useService(Api), useService(Cart)]; // missing: Api
      const Page = () => <ContainerProvider modules={[cart]}><Child /></ContainerProvider>;`,
    'behind a condition on an ordinary constant': `
      const LOADING = 'loading', Status = { Done: 2 }, LIMIT = 3;
      const A = () => useService(Lost); // missing: Lost
      function Page({ status, count }) {
        if (status === LOADING) return null;
        if ((count ?? 0) > LIMIT || location.hash) return null;
        switch (status) { case Status.Done: return useService(Lost); } // missing: Lost
        return status !== Status.Done && <A />;
      }`,
    'behind constants that let it run': `
      const ENABLED = true, LOADING = 'loading', useStatus = () => 'ready';
      function Page() {
        const status = useStatus();
        if (!ENABLED || status === LOADING) return useService(Cart);
        return ENABLED && useService(Lost); // missing: Lost
      }`,
    'if its service needs one whose module the app has dropped': `
      class Orders {} class List {} class Twice {} class Row {}
      const orders = defineModule('orders', ({ bind }) => {
        bind(Orders).transient().toSelf([Api, { cart: Cart, maybe: optional(Lost) }]);
        bind(List).toAsync(List.load, [Orders]);
        bind(Twice).toSelf([Cart]);
        bind(Row).toSelf([Report]).given(Report);
      });
      const Child = () => useService(List); // missing: Cart: binds it, but no scope of the app lists that module.
      const Others = () => [useService(Twice), useFactory(Row, [Report]), useService(factory(Row, [Report]))];
      const Page = () => <Scope modules={[orders]}><Child /><Scope values={[provide(Twice, 1)]}><Others /></Scope></Scope>;`,
    'in a static field or a namespace, and told from an id of the same name': `
      class Keys { static Plain = token('Plain'); static Bound = Api; static A = Keys; }
      class Store { static readonly Id = token('Store'); static create() { return new this(); } }
      namespace Shop { export const Alias = Lost; export class Basket {} export namespace In { export const Deep = token('Deep'); } }
      const Twin = token('Api');
      const Page = () => [
        useService(Keys.Plain), useService(Keys.Bound), useService(Store.Id), useService(Twin), // missing: Plain, Store, Api
        useService(Shop.Alias), useService(Shop.Basket), useService(Shop.In.Deep), // missing: Lost, Basket, Deep
      ];`,
  });

  test('through renames, re-exports, namespaces, aliases, lazy imports and globs', async () => {
    const picked = ['A', 'B', 'C', 'D'];
    const files = {
      'src/di.ts': `export { useService as use } from 'scopewell'; export * from 'scopewell/lean';`,
      'src/barrel.ts': `
        import { Lost } from './ids';
        export * from './ids';
        export * as ids from './ids';
        export { Lost as Gone, Api as Cart2 } from './ids';
        export const TYPES = { Lost } as const;
        export default Lost;`,
      'src/lazy.tsx': `${IMPORTS}
        export default function Lazy() { return useService(Lost); }
        export const Unused = () => useService(Lost);`,
      'src/picked.tsx': `${IMPORTS} ${[...picked, 'Unused'].map((name) => `export const ${name} = () => useService(Lost);`).join('\n')}`,
      'src/globbed/one.tsx': `import { use } from '../di'; import { token } from 'scopewell'; const Own = token('Lost'); export const One = () => use(Own);`,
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
        export const Page = () => [Lazy, Renamed, Namespace, Lean, Star, import.meta.glob('./globbed/*'),
          import('./picked').then((pages) => ({ default: pages.A })),
          import('./picked').then(({ B }) => ({ default: B })),
          async () => { const { C } = await import('./picked'); return C; },
          async () => (await import('./picked')).D,
        ];`,
    };
    expect(await reported(files, { resolve: { alias: [{ find: '@', replacement: '/src' }] } })).toEqual(
      ['One', 'Lazy', 'Renamed', 'Namespace', 'Lean', 'Star', ...picked].map((component) => `${component}: Lost`),
    );
  });

  test('if the app drops a module that the wiring file still lists, but only with the option', async () => {
    const files = {
      'src/page.tsx': `${IMPORTS}\nexport const Page = () => useService(Cart);`,
      'src/cart.ts': `${IMPORTS}\nexport const cart = defineModule('cart', ({ bind }) => { bind(Cart).toValue(1); });`,
      'src/wiring.ts': `import { verify } from 'scopewell/core'; import { cart } from './cart'; export default () => verify({ modules: [cart] });`,
    };
    expect(await buildHookApp(files)).toContain(
      'MISSING: Cart is not in scope in Page, at src/page.tsx:2.\n' +
        'The module cart at src/cart.ts:2 binds it, but no scope of the app lists that module.',
    );
    expect(await buildHookApp({ 'src/page.tsx': files['src/page.tsx'] }, {})).toBe('');
  });

  test('on its line, whatever marks and line ends the file has', async () => {
    const source = (end) => ['\uFEFF// é 😀', IMPORTS, '', 'export default () =>', 'useService(Lost);'].join(end);
    const files = {
      'src/page.tsx': `import a from './a'; import b from './b'; import c from './c'; export const Page = () => [a, b, c];`,
      'src/a.ts': source('\n'),
      'src/b.ts': source('\r\n'),
      'src/c.ts': source('\r'),
    };
    expect(reportsIn(await buildHookApp(files)).map(({ line }) => line)).toEqual([5, 5, 5]);
  });
});

// Each case also asks for Lost, to show that the check was still looking.
describe('no alarm is raised for', () => {
  const asks = (id) => `const Child = () => [useService(${id}), useService(Lost)]; // missing: Lost\n`;
  testCases(
    {
      'a component that is in scope on one way of two': `${asks('Report')}
        const Page = () => <><Child /><Scope modules={[report]}><Child /></Scope></>;`,
      'what cannot be told, or may be absent': `${asks('Api')}
        const pick = () => Cart;
        let changing = Cart;
        changing = Api;
        function Hidden({ Cart, id }) { return [useService(Cart), useService(id)]; }
        function Own() { const useService = (id) => id; return useService(Cart); }
        const useCart = () => useService(Cart);
        function Tried() { try { return [useService(Cart), useCart()]; } catch { return null; } }
        const Loose = () => [useService(optional(Cart)), useService(all(Cart)), useService(pick()), useService(changing)];
        const Page = () => [Hidden, Own, Tried, Loose, Child, 'useService(Cart)' /* useService(Cart) */];`,
      'code that is not in the bundle': `${asks('Api')}
        export const Unused = React.memo(() => useService(Cart));
        Unused.displayName = 'Unused';
        const Debug = () => useService(Cart);
        const OFF = false, flags = { beta: import.meta.env.MODE === 'beta' }, isDev = () => import.meta.env.DEV;
        function Early() { if (process.env.NODE_ENV === 'production') return null; return useService(Cart); }
        const Page = ({ open }) => <>
          {import.meta.env.DEV && <Debug />}{open && OFF && <Debug />}{flags.beta ? <Debug /> : null}
          {__DEBUG__ && <Debug />}{isDev() && <Debug />}<Early /><Child />
        </>;`,
      "a <Scope>'s modules and values": `${asks('{ Cart, Editor, Report }')}
        function Page({ on }) {
          const values = React.useMemo(() => [provide(Editor, 1), ...(on ? [provideLive(Report, 1)] : [])], []);
          return <Scope modules={[cart]} values={values}><Child /></Scope>;
        }`,
      'included modules, and one with options': `${asks('{ Cart, Report }')}
        const outer = defineModule('outer', (binder, { on }) => { binder.include(cart); if (on) binder.include(report); });
        const Page = () => <ContainerProvider modules={[outer.with({ on: true })]}><Child /></ContainerProvider>;`,
      'the props of defineScope': `${asks('{ Cart, Editor, Report }')}
        const Own = defineScope({ values: { report: Report }, live: { cart: Cart }, initial: { editor: Editor } });
        const Page = () => <Own report={1} cart={1}><Child /></Own>;`,
      'a scope that a wrapper puts around its children': `${asks('{ Cart, Report }')}
        const Inner = (props) => <Scope modules={[cart]}>{props.children}</Scope>;
        const Outer = React.memo(({ title, ...rest }) => <Scope modules={[report]}><Inner {...rest} /></Scope>);
        const Page = () => <Outer><Child /></Outer>;`,
      'a scope that a function puts around a component or a render prop': `${asks('{ Cart, Report }')}
        const withCart = (Inner) => () => <Scope modules={[cart]}><Inner /></Scope>;
        const Wrapped = withCart(Child);
        const With = ({ render }) => { const shown = render(); return <Scope modules={[report]}>{shown}</Scope>; };
        const Page = () => <With render={() => <Wrapped />} />;`,
      'children that are mapped, or folded into providers': `${asks('Report')}
        const B = () => useService(Cart);
        const Each = ({ children }) => React.Children.map(children, (child) => <Scope modules={[report]}>{child}</Scope>);
        const Compose = ({ list, children }) => list.reduce((inner, Outer) => <Outer>{inner}</Outer>, children);
        const WithCart = ({ children }) => <Scope modules={[cart]}>{children}</Scope>;
        const Page = () => [<Each><Child /></Each>, <Compose list={[WithCart]}><B /></Compose>];`,
      'an element that is made outside the scope and shown inside': `${asks('Report')}
        const useDialog = () => ({ dialog: <Child /> });
        function Page() {
          const { dialog } = useDialog();
          let body;
          body = [dialog].filter(Boolean);
          return <Scope modules={[report]}>{body.map((each) => <p>{each}</p>)}</Scope>;
        }`,
      'an element that goes through a store, a context or state': `${asks('Report')}
        const ByContext = () => useService(Report), ByState = () => useService(Report), Bound = () => useService(Report);
        const Slots = React.createContext(), dialogs = [];
        const views = defineModule('views', ({ bind }) => { bind(Editor).toValue(Bound); });
        function Page() {
          const [shown, show] = React.useState();
          return <Slots value={ByContext}>
            <button onClick={() => dialogs.push(<Child />)} onBlur={() => show(<ByState />)} />
            <Scope modules={[report, views]}>{dialogs}{shown}</Scope>
          </Slots>;
        }`,
      'a wrapper that is a class, is chosen at run time, or is made by createElement': `${asks('Report')}
        const B = () => useService(Report), C = () => useService(Report);
        class Frame extends React.Component { render() { return <Scope modules={[report]}>{this.props.children}</Scope>; } }
        const D = () => useService(Report);
        class Later extends React.Component { body() { return this.props.children; } render() { return <Scope modules={[report]}>{this.body()}</Scope>; } }
        const Page = ({ Any }) => [<Later><D /></Later>, <Frame><Child /></Frame>, <Any><B /></Any>, React.createElement(Scope, { modules: [report] }, <C />)];`,
      'a class that keeps its children, or a function that reads its arguments': `${asks('Report')}
        const B = () => useService(Report), C = () => useService(Report), D = () => useService(Report);
        class Rest extends React.Component {
          constructor(...all) { super(...all); this.kept = all[0].children; }
          render() { return <Scope modules={[report]}>{this.kept}</Scope>; }
        }
        class Keeps extends React.Component {
          constructor(props) { super(props); this.kept = props.children; }
          render() { return <Scope modules={[report]}>{this.kept}</Scope>; }
        }
        class Derives extends React.Component {
          static getDerivedStateFromProps({ children }) { return { children }; }
          render() { return <Scope modules={[report]}>{this.state.children}</Scope>; }
        }
        function Compiled() { return <Scope modules={[report]}>{arguments[0].children}</Scope>; }
        const Page = () => [<Keeps><Child /></Keeps>, <Derives><B /></Derives>, <Compiled><C /></Compiled>, <Rest><D /></Rest>];`,
      'a component that is assigned to a table': `${asks('Report')}
        const views = {};
        Object.assign(views, { Child });
        const Page = () => <Scope modules={[report]}><views.Child /></Scope>;`,
      'a component that is shown only if its id is there': `${asks('Report')}
        const B = () => useService(Cart);
        const useHasCart = () => !!useService(optional(Cart));
        function Page() { return [useService(optional(Report)) && <Child />, useHasCart() && <B />]; }`,
      "children that go through a package's tunnel": `${asks('Report')}
        import { tunnel } from 'kit';
        const ends = tunnel();
        const Page = () => [<ends.In><Child /></ends.In>, <Scope modules={[report]}><ends.Out /></Scope>];`,
      'modules in a prop, or in a list that grows': `${asks('Report')}
        const B = () => useService(Cart), C = () => useService(Cart);
        const With = ({ modules, children }) => <Scope modules={modules}>{children}</Scope>;
        const grown = [], filled = [];
        grown.push(cart);
        ((list) => list.push(cart))(filled);
        const Page = () => [<With modules={[report]}><Child /></With>, <Scope modules={grown}><B /></Scope>, <Scope modules={filled}><C /></Scope>];`,
      'an id that a helper provides or binds': `${asks('{ Cart, Editor, Report }')}
        const With = ({ id, children }) => <Scope values={[provide(id, 1)]}>{children}</Scope>;
        const each = defineModule('each', ({ bind: add }) => [Editor].forEach((id) => add(id).toSelf()));
        function register(add, id) { const binding = add(id); binding.toValue(1); }
        const handed = defineModule('handed', ({ bind }) => register(bind, Report));
        const Page = () => <Scope modules={[each, handed]}><With id={Cart}><Child /></With></Scope>;`,
      'a class that binds itself, or a static field, as this': `${asks('{ Own, Heir, b: B.Id, c: C.Id }')}
        class Own { static module = defineModule('own', ({ bind }) => { bind(this).toSelf(); }); }
        class Base { static module() { return defineModule('heir', ({ bind }) => { bind(this).toSelf(); }); } }
        class Heir extends Base {}
        class B { static readonly Id = token('B'); static module = defineModule('b', ({ bind }) => { bind(this.Id).toValue(1); }); }
        class C { static readonly Id = token('C'); }
        class D extends C {}
        const own = defineModule('own', ({ bind }) => { bind(D.Id).toValue(1); });
        const Page = () => <Scope modules={[Own.module, Heir.module(), B.module, own]}><Child /></Scope>;`,
      'a field that changes': `${asks('{ a: A.id, b: B.id, one: one.id, two: two.id, n: N.id }')}
        class A { static id = Cart; static { this.id = Api; } }
        class B { static id = Editor; }
        B.id = Api;
        const one = { id: Cart }, two = { id: Editor };
        one.id = Api;
        Object.assign(two, { id: Api });
        namespace N { export let id = Editor; id = Api; }
        const Page = Child;`,
      "a namespace's member that is used by its bare name": `${asks('{ a: A.Id, b: B.Id, d: D.Id }')}
        namespace A { export const Id = token('A'); export namespace In { export const module = defineModule('a', ({ bind }) => { bind(Id).toValue(1); }); } }
        namespace B { export const Id = token('B'); export const Cart = Api; }
        namespace B.In { export const module = defineModule('b', ({ bind }) => { bind(Id).toValue(1); }); }
        namespace B { export const Inside = () => useService(Cart); }
        namespace D { export const Id = token('D'); }
        import Short = D.Id;
        const Page = () => [<B.Inside />, <Scope modules={[A.In.module, B.In.module]} values={[provide(Short, 1)]}><Child /></Scope>];`,
      "a string or a class that the page's own container may bind": `${asks(`{ name: 'Name', Editor }`)}
        const Page = () => <ContainerProvider container={window.shell.container}><Child /></ContainerProvider>;`,
      'what an inversify container or module binds': `${asks(`{ Cart, Report, name: Symbol.for('Bound') }`)}
        const container = new Container();
        container.bind(Cart).toConstantValue(1);
        container.bind(Symbol.for('Bound')).toConstantValue(1);
        const legacy = new ContainerModule(({ bind }) => { bind(Report).toConstantValue(1); });
        const Page = () => <ContainerProvider container={container} modules={[legacy]}><Child /></ContainerProvider>;`,
      "a scope that an installed package puts around a component, given the app's own wrapper": `
        import { compose, Kit } from 'kit';
        const A = () => useService({ Report, Lost }); // missing: Lost
        const B = () => useService({ Report, Lost }); // missing: Lost
        const C = () => useService({ Report, Lost }); // missing: Lost
        const D = () => useService(Report); // missing: Report
        const Reports = ({ children }) => <Scope modules={[report]}>{children}</Scope>;
        const withReports = (Inner) => () => <Reports><Inner /></Reports>;
        const Composed = compose(React.memo, withReports)(A);
        const Plain = compose(React.memo, (Inner) => Inner)(D);
        const Page = () => [<Composed />, <Kit as={Reports}><B /></Kit>, <Kit all={[<Reports />]}><C /></Kit>, <Kit icon={<i />}><Plain /></Kit>];`,
      'code behind a list of modes': `${asks('Api')}
        const Debug = () => useService(Cart);
        const Page = () => [<Child />, ['qa', 'staging'].includes(import.meta.env.MODE) && <Debug />];`,
      "an installed package's ids, and what its modules and components may supply": `${asks(`{ Theme, Cart, name: 'Name' }`)}
        import { kit, Kit, Theme, toast } from 'kit';
        const Toast = () => useService(Report);
        const Page = () => <Scope modules={[kit]}>
          <Kit id={Cart} onClick={() => toast(<Toast />)}><Child /></Kit><Scope modules={[report]} />
        </Scope>;`,
    },
    {
      config: { define: { __DEBUG__: 'false' } },
      files: {
        'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
        'node_modules/kit/index.js': `export class Theme {} export const kit = {}, compose = () => {}, Kit = () => null, toast = () => {}, tunnel = () => ({});`,
      },
    },
  );

  describe('an app that has', () => {
    testCases({
      autobind: `${asks('Editor')}
        const Page = () => <ContainerProvider container={new Container({ autobind: true })}><Child /></ContainerProvider>;`,
    });
  });

  test('an id that a library exports for its users to supply', async () => {
    const files = {
      'src/page.tsx': `${IMPORTS} export { Cart }; export const Page = () => [useService(Cart), useService(Lost)];`,
    };
    expect(await reported(files, { build: { lib: { entry: 'src/page.tsx', formats: ['es'] } } })).toEqual([
      'Page: Lost',
    ]);
  });

  test('an app with a script that only a plugin can parse, which is named in a warning', async () => {
    const files = {
      'src/page.tsx': `${IMPORTS} import './odd'; export const Page = () => useService(Lost);`,
      'src/odd.ts': 'a |> b',
    };
    const customLogger = { ...createLogger('silent'), warn: vi.fn() };
    const plugins = [{ name: 'odd', load: (id) => (id.endsWith('odd.ts') ? '' : undefined) }];
    expect(await reported(files, { plugins, customLogger, logLevel: 'warn', build: NO_TIMING_WARNING })).toEqual([]);
    expect(customLogger.warn.mock.calls[0][0]).toContain(
      'Hooks were not checked, because src/odd.ts could not be parsed',
    );
  });
});
