import { createRootScope, defineModule, provide, token } from 'scopewell';
import { expect, test } from 'vitest';

const built: string[] = [];
class Http {
  constructor(readonly baseUrl: string) {
    built.push('http');
  }
}
class Auth {
  constructor(readonly http: Http) {
    built.push('auth');
  }
}
class Profile {
  constructor(
    readonly http: Http,
    readonly auth: Auth,
  ) {
    built.push('profile');
  }
}

// #region recipe
const Config = token<{ apiUrl: string }>('Config');

const app = defineModule('app', ({ bind }) => {
  bind(Http).toResultOf((config) => new Http(config.apiUrl), [Config]);
  bind(Auth).toSelf([Http]);
  bind(Profile).toSelf([Http, Auth]);
});

const root = createRootScope({ modules: [app], values: [provide(Config, { apiUrl: '/api' })] });
// #endregion

test('each service is built once, on first use', () => {
  expect(built).toEqual([]);
  expect(root.get(Auth).http.baseUrl).toBe('/api');
  expect(built).toEqual(['http', 'auth']);
  expect(root.createScope().get(Profile)).toBe(root.get(Profile));
  expect(built).toEqual(['http', 'auth', 'profile']);
});

// @ts-expect-error A misspelt setting does not compile.
provide(Config, { apiURL: '/api' });
