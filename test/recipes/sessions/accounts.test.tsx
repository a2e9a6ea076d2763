import { createMemoryRouter, Outlet, redirect, useLoaderData } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { ContainerProvider, createRootScope, defineModule, token, useViewModel, ViewModel } from 'scopewell';
import { createScopedRouter, fromStore, type ScopedRouteObject } from 'scopewell/react-router';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createStage } from '../../support/stage.js';

// #region auth
interface Account {
  readonly name: string;
  readonly token: string;
}

class Auth extends ViewModel<{ account: Account | null }> {
  constructor() {
    super({ account: null });
  }

  switchTo(account: Account | null): void {
    this.setState({ account });
  }
}

const CurrentAccount = token<Account>('CurrentAccount');

class Api {
  constructor(private readonly account: Account) {}

  async get(path: string): Promise<unknown> {
    const headers = { Authorization: `Bearer ${this.account.token}` };
    return (await fetch(path, { headers })).json();
  }
}

const app = defineModule('app', ({ bind }) => {
  bind(Auth).toSelf();
});

const session = defineModule('session', ({ bind }) => {
  bind(Api).toSelf([CurrentAccount]);
});
// #endregion

function Header() {
  const [state] = useViewModel(Auth);
  return (
    <>
      {state.account?.name ?? 'nobody'}: <Outlet />
    </>
  );
}

const SignIn = () => 'sign in';
const Projects = () => useLoaderData<string>();

async function checkPassword(form: FormData): Promise<Account> {
  const name = form.get('name') as string;
  return { name, token: name };
}

// #region routes
function signedIn({ account }: { account: Account | null }): Account {
  if (!account) throw redirect('/sign-in');
  return account;
}

const routes = [
  {
    Component: Header,
    hydrateFallbackElement: <p>Loading…</p>,
    children: [
      {
        path: 'sign-in',
        async action({ scope, request }) {
          scope.get(Auth).switchTo(await checkPassword(await request.formData()));
          return redirect('/projects');
        },
        Component: SignIn,
      },
      {
        scope: { modules: [session], values: [fromStore(CurrentAccount, Auth, signedIn)] },
        children: [
          { path: 'projects', loader: ({ scope }) => scope.get(Api).get('/api/projects'), Component: Projects },
        ],
      },
    ],
  },
] satisfies ScopedRouteObject[];
// #endregion

test('signing in, switching and signing out never mix two users', async () => {
  const senders: string[] = [];
  vi.stubGlobal('fetch', async (_: string, { headers }: { headers: { Authorization: string } }) => {
    senders.push(headers.Authorization.replace('Bearer ', ''));
    return Response.json(`projects of ${senders.at(-1)}`);
  });
  const root = createRootScope({ modules: [app] });
  const router = createScopedRouter(root, routes, createMemoryRouter, { initialEntries: ['/projects'] });
  const stage = createStage({});
  const shown = new Set<string>();
  const observer = new MutationObserver(() => shown.add(stage.text()));
  observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  onTestFinished(() => {
    observer.disconnect();
    router.dispose();
    vi.unstubAllGlobals();
  });
  await stage.render(
    <ContainerProvider scope={root}>
      <RouterProvider router={router} />
    </ContainerProvider>,
  );
  await stage.shows('nobody: sign in');

  await router.navigate('/sign-in', { formMethod: 'post', body: { name: 'ann' } });
  await stage.shows('ann: projects of ann');
  root.get(Auth).switchTo({ name: 'bob', token: 'bob' });
  await stage.shows('bob: projects of bob');
  root.get(Auth).switchTo(null);
  await stage.shows('nobody: sign in');

  expect(senders).toEqual(['ann', 'bob']);
  expect([...shown].filter((text) => text.includes('projects'))).toEqual([
    'ann: projects of ann',
    'bob: projects of bob',
  ]);
});
