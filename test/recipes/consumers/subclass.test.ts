import { inject, injectable, injectFromBase } from 'inversify';
import { all, createRootScope, defineModule, token } from 'scopewell';
import { expect, test } from 'vitest';

interface Archive {
  readonly encrypted: boolean;
}
class PlainArchive {
  encrypted = false;
}
class EncryptedArchive {
  encrypted = true;
}

// #region recipe
const Archive = token<Archive>('Archive');

@injectable()
abstract class Job {
  @inject(Archive) archive!: Archive;
}

@injectFromBase()
class SalesJob extends Job {}

@injectFromBase()
class PayrollJob extends Job {}

const jobs = defineModule('jobs', ({ bind }) => {
  bind(Archive).to(PlainArchive);
  bind(Archive).to(EncryptedArchive).whenInjectedInto(PayrollJob);
  bind(Job).toInjectable(SalesJob);
  bind(Job).toInjectable(PayrollJob);
});
// #endregion

test('an inherited, decorated property follows the concrete class', () => {
  const [sales, payroll] = createRootScope({ modules: [jobs] }).get(all(Job));
  expect(sales?.archive).toBeInstanceOf(PlainArchive);
  expect(payroll?.archive).toBeInstanceOf(EncryptedArchive);
});

test('so does an inherited constructor parameter', () => {
  class Task {
    constructor(readonly archive: Archive) {}
  }
  class SecretTask extends Task {}
  const tasks = defineModule('tasks', ({ bind }) => {
    bind(Archive).to(PlainArchive);
    bind(Archive).to(EncryptedArchive).whenInjectedInto(SecretTask);
    bind(Task).to(SecretTask, [Archive]);
    bind(Task).toSelf([Archive]);
  });
  const built = createRootScope({ modules: [tasks] }).get(all(Task));
  expect(built.map(({ archive }) => archive.encrypted)).toEqual([true, false]);
});
