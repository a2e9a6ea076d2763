import { choose, createRootScope, defineModule, strategy, token, verify } from 'scopewell';
import { expect, test } from 'vitest';
import deployment from './deployment.json';

interface Search {
  readonly remote: boolean;
}
class InMemorySearch {
  remote = false;
}
class HostedSearch {
  remote = true;
}

// #region recipe
const Search = token<Search>('Search');
const SearchEngine = strategy<Search, string>('SearchEngine');

const search = defineModule('search', ({ bind }, settings: { search: string }) => {
  bind(SearchEngine).to(InMemorySearch).when('memory');
  bind(SearchEngine).to(HostedSearch).when('hosted');
  bind(Search).toAlias(choose(SearchEngine, settings.search));
});

const modules = [search.with(deployment)];
// #endregion

test('the file chooses the implementation', () => {
  expect(createRootScope({ modules }).get(Search)).toBeInstanceOf(HostedSearch);
  expect(verify({ modules })).toEqual([]);
});

test.each(['hostd', 'constructor', '__proto__', 'HostedSearch'])('the key %s is refused and named', (key) => {
  const modules = [search.with({ search: key })];
  const problem = { code: 'NO_MATCH', message: expect.stringMatching(`"${key}"[^]*"memory", "hosted"`) };
  expect(verify({ modules })).toMatchObject([problem]);
  expect(() => createRootScope({ modules }).get(Search)).toThrow(expect.objectContaining(problem));
});
