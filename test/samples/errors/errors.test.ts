import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import {
  choose,
  createRootScope,
  defineModule,
  provide,
  ServiceError,
  strategy,
  token,
  useService,
  verify,
  type Binder,
  type Problem,
} from 'scopewell';
import { expect, test } from 'vitest';
import { read } from '../../docs/pages.js';

const Page = token<unknown>('OrderViewModel');
const Orders = token<unknown>('OrderRepository');
const OrderId = token<string>('OrderId');
const Api = token<unknown>('Api');
const Viewer = strategy<string, { type: string; large?: boolean }>('Viewer');

const make = () => ({});
const rootOf = (define: (binder: Binder) => void) => createRootScope({ modules: [defineModule('app', define)] });

function thrownBy(action: () => unknown): ServiceError {
  try {
    action();
  } catch (error) {
    if (error instanceof ServiceError) return error;
    throw error;
  }
  throw new Error('Nothing was thrown.');
}

const order = defineModule('order', ({ bind }) => {
  bind(Page).toResultOf(make, [Orders]);
  bind(Orders).toResultOf(make, [OrderId]);
});

const viewers = defineModule('viewers', ({ bind }) => {
  bind(Viewer).toValue('pdf').when({ type: 'pdf' });
  bind(Viewer).toValue('png').when({ type: 'png' });
});

/** The compiler makes this list complete. */
const examples: Record<Problem['code'], () => Problem | undefined> = {
  MISSING: () =>
    thrownBy(() =>
      createRootScope()
        .createScope({ modules: [order] })
        .get(Page),
    ),
  AMBIGUOUS() {
    const modules = ['http', 'offline'].map((name) => defineModule(name, ({ bind }) => void bind(Api).toValue(name)));
    return thrownBy(() => createRootScope({ modules }).get(Api));
  },
  NO_MATCH: () => thrownBy(() => createRootScope({ modules: [viewers] }).get(choose(Viewer, { type: 'zip' }))),
  CYCLE() {
    const Session = token<unknown>('Session');
    const root = rootOf(({ bind }) => {
      bind(Api).toResultOf(make, [Session]);
      bind(Session).toResultOf(make, [Api]);
    });
    return thrownBy(() => root.get(Api));
  },
  CAPTIVE() {
    const scope = createRootScope({ modules: [order] }).createScope({ name: 'page', values: [provide(OrderId, '7')] });
    return thrownBy(() => scope.get(Orders));
  },
  CONSTRUCTION() {
    const root = rootOf(({ bind }) => {
      bind(Orders).toResultOf(make, [Api]);
      bind(Api).toResultOf(() => {
        throw new Error('API_URL is not set');
      });
    });
    return thrownBy(() => root.get(Orders));
  },
  ASYNC() {
    const Database = token<unknown>('Database');
    const root = rootOf(({ bind }) => {
      bind(Orders).toResultOf(make, [Database]);
      bind(Database).toAsync(async () => make());
    });
    return thrownBy(() => root.get(Orders));
  },
  DISPOSED() {
    const root = rootOf(({ bind }) => void bind(Api).toResultOf(make));
    void root.dispose();
    return thrownBy(() => root.get(Api));
  },
  NO_PROVIDER() {
    const Stray = () => String(useService(Api));
    return thrownBy(() => renderToString(createElement(Stray)));
  },
  INVALID: () => thrownBy(() => rootOf(({ bind }) => void bind(Orders).toResultOf(make, [undefined as never]))),
  LIMIT() {
    const steps = Array.from({ length: 300 }, (_, index) => token<unknown>(`S${index}`));
    const root = rootOf(({ bind }) => {
      steps.forEach((step, index) => bind(step).toResultOf(make, steps.slice(index + 1, index + 2)));
    });
    return thrownBy(() => root.get(steps[0]!));
  },
  UNREACHABLE() {
    const large = defineModule('large', ({ bind }) => {
      bind(Viewer).toValue('paged').when({ type: 'pdf', large: true });
    });
    return verify({ modules: [viewers, large] })[0];
  },
};

// After a change of wording: run this file with `vitest -u`, then `node test/docs/sync.js docs/errors.md`.
test.each(Object.entries(examples))('the page shows a real %s message under that heading', async (code, provoke) => {
  const problem = provoke();
  expect(problem?.code).toBe(code);
  const file = `messages/${code.toLowerCase()}.txt`;
  await expect(`${problem?.message}\n`).toMatchFileSnapshot(file);
  const section = read('docs/errors.md')
    .split('\n## ')
    .find((text: string) => text.startsWith(`${code}\n`));
  expect(section).toContain(file);
});

test('a failure has its code, its path and its cause', () => {
  expect(examples.CONSTRUCTION()).toMatchObject({
    code: 'CONSTRUCTION',
    path: ['OrderRepository', 'Api'],
    cause: new Error('API_URL is not set'),
  });
});
