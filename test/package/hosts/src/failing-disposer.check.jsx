import { defineModule, token } from 'scopewell';
import { createTestScope } from 'scopewell/testing';

const Api = token('Api');
const leaky = defineModule('leaky', ({ bind }) => {
  bind(Api).toResultOf(() => ({ dispose: () => Promise.reject(new Error('still open')) }));
});

// Each of these is meant to fail, in the cleanup that follows it.
test.each(['real', 'fake'])('with %s timers', (timers) => {
  if (timers === 'fake') jest.useFakeTimers();
  createTestScope({ modules: [leaky] }).get(Api);
});
