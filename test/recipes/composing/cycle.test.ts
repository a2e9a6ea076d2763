import { createRootScope, deferred, defineModule, verify } from 'scopewell';
import { expect, test } from 'vitest';

// #region recipe
class Wizard {
  step = 1;
  constructor(readonly address: AddressStep) {}
}

class AddressStep {
  constructor(private readonly wizard: () => Wizard) {}

  submit(): void {
    this.wizard().step++;
  }
}

const signUp = defineModule('signUp', ({ bind }) => {
  bind(Wizard).toSelf([AddressStep]);
  bind(AddressStep).toSelf([deferred(Wizard)]);
});
// #endregion

test('the part reaches the parent that holds it', () => {
  const wizard = createRootScope({ modules: [signUp] }).get(Wizard);
  wizard.address.submit();
  expect(wizard.step).toBe(2);
  expect(verify({ modules: [signUp] })).toEqual([]);
});

test('without deferred, the whole cycle is named', () => {
  const direct = defineModule('direct', ({ bind }) => {
    bind(Wizard).toSelf([AddressStep]);
    bind(AddressStep).toResultOf((wizard) => new AddressStep(() => wizard), [Wizard]);
  });
  expect(() => createRootScope({ modules: [direct] }).get(Wizard)).toThrow(
    expect.objectContaining({ code: 'CYCLE', message: expect.stringContaining('Wizard → AddressStep → Wizard') }),
  );
});
