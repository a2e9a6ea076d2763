import { createRootScope, defineModule, factory, token, verify } from 'scopewell';
import { expect, test } from 'vitest';

interface Bucket {
  readonly isPublic: boolean;
}
class PublicBucket {
  isPublic = true;
}
class PrivateBucket {
  isPublic = false;
}
class Uploader {
  constructor(readonly bucket: Bucket) {}
}
class AvatarForm {
  constructor(readonly uploader: Uploader) {}
}
class ContractForm {
  constructor(readonly uploader: Uploader) {}
}
class UploadQueue {
  constructor(readonly uploader: Uploader) {}
}

// #region recipe
const uploads = defineModule('uploads', ({ bind }) => {
  bind(PublicBucket).toSelf();
  bind(PrivateBucket).toSelf();
  bind(Uploader).toSelf([PublicBucket]).whenInjectedInto(AvatarForm);
  bind(Uploader).toSelf([PrivateBucket]).whenInjectedInto(ContractForm);
  bind(AvatarForm).toSelf([Uploader]);
  bind(ContractForm).toSelf([Uploader]);
});
// #endregion

// #region deep
const Bucket = token<Bucket>('Bucket');
const AvatarQueue = token<UploadQueue>('AvatarQueue');
const ContractQueue = token<UploadQueue>('ContractQueue');

const queues = defineModule('queues', ({ bind }) => {
  bind(PublicBucket).toSelf();
  bind(PrivateBucket).toSelf();
  bind(Uploader).toSelf([Bucket]).transient();
  bind(UploadQueue).toSelf([Uploader]).transient();

  const createQueue = factory(UploadQueue, [Bucket]);
  bind(AvatarQueue).toResultOf((create, bucket) => create(bucket), [createQueue, PublicBucket]);
  bind(ContractQueue).toResultOf((create, bucket) => create(bucket), [createQueue, PrivateBucket]);
});
// #endregion

test.each([
  ['a direct dependency', uploads, AvatarForm, ContractForm],
  ['one further down', queues, AvatarQueue, ContractQueue],
] as const)('two consumers are alive at once and differ in %s', (_, module, Avatar, Contract) => {
  const { avatar, contract } = createRootScope({ modules: [module] }).get({ avatar: Avatar, contract: Contract });
  expect(avatar.uploader.bucket).toBeInstanceOf(PublicBucket);
  expect(contract.uploader.bucket).toBeInstanceOf(PrivateBucket);
  expect(verify({ modules: [module] })).toEqual([]);
});
