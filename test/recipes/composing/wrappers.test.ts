import { createRootScope, defineModule, intercept, provide, token } from 'scopewell';
import { expect, test } from 'vitest';

type Log = (line: string) => void;
const Log = token<Log>('Log');

class Rates {
  #lookUps = 0;
  get lookUps() {
    return this.#lookUps;
  }
  rateOf(currency: string) {
    this.#lookUps++;
    return currency.length;
  }
}

// #region recipe
function cached<T extends object>(inner: T): T {
  const results = new Map<string, unknown>();
  return intercept((call) => {
    const key = JSON.stringify([call.method, call.args]);
    if (!results.has(key)) results.set(key, call.proceed());
    return results.get(key);
  })(inner);
}

const validated = intercept((call) => {
  if (call.args.includes('')) throw new RangeError('An argument is empty.');
  return call.proceed();
});

function logged<T extends object>(inner: T, log: Log): T {
  return intercept((call) => {
    log(`${String(call.method)}(${call.args.join()})`);
    return call.proceed();
  })(inner);
}

const rates = defineModule('rates', ({ bind, wrap }) => {
  bind(Rates).toSelf();
  wrap(Rates, cached); // innermost
  wrap(Rates, validated);
  wrap(Rates, logged, [Log]); // outermost: sees cache hits and refused calls
});
// #endregion

test('wrappers apply in order, and the result is still its class', () => {
  const lines: string[] = [];
  const root = createRootScope({ modules: [rates], values: [provide(Log, (line) => void lines.push(line))] });
  const service = root.get(Rates);

  expect([service.rateOf('EUR'), service.rateOf('EUR')]).toEqual([3, 3]);
  expect(() => service.rateOf('')).toThrow(RangeError);
  expect(lines).toEqual(['rateOf(EUR)', 'rateOf(EUR)', 'rateOf()']);
  expect(service.lookUps).toBe(1);
  expect(service).toBeInstanceOf(Rates);
});
