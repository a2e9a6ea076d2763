import { act, cleanup, render, screen } from '@testing-library/react';
import { ContainerProvider, defineModule, provide, Scope, token, useService } from 'scopewell';
import { createTestScope, renderWithServices } from 'scopewell/testing';

const Api = token('Api');
const Show = () => <p>{useService(Api).name}</p>;
const settle = () => act(async () => {});

function setUp(how = 'toResultOf', make = (service) => service) {
  const service = { name: 'real', dispose: jest.fn() };
  const module = defineModule('api', ({ bind }) => void bind(Api)[how](() => make(service)));
  return { modules: [module], dispose: service.dispose };
}

describe.each(['real', 'fake'])('with %s timers', (timers) => {
  beforeEach(() => {
    if (timers === 'fake') jest.useFakeTimers();
  });
  afterEach(() => void jest.useRealTimers());

  test('an override stands in for the service', () => {
    renderWithServices(<Show />, { modules: setUp().modules, overrides: [provide(Api, { name: 'fake' })] });
    expect(screen.getByText('fake')).toBeTruthy();
  });

  test('cleanup disposes a test scope', async () => {
    const { modules, dispose } = setUp();
    renderWithServices(<Show />, { scope: createTestScope({ modules }) });
    cleanup();
    await settle();
    expect(dispose).toHaveBeenCalledTimes(1);
  });

  test('a <Scope> is disposed when it unmounts', async () => {
    const { modules, dispose } = setUp();
    const { rerender } = render(
      <ContainerProvider>
        <Scope modules={modules}>
          <Show />
        </Scope>
      </ContainerProvider>,
    );
    rerender(<ContainerProvider />);
    await settle();
    expect(dispose).toHaveBeenCalledTimes(1);
  });

  test('an async service loads, and is disposed', async () => {
    const { modules, dispose } = setUp('toAsync', (service) => new Promise((done) => setTimeout(done, 50, service)));
    renderWithServices(
      <Scope modules={modules} fallback="…">
        <Show />
      </Scope>,
    );
    await screen.findByText('real', {}, { timeout: 4000 });
    cleanup();
    await settle();
    expect(dispose).toHaveBeenCalledTimes(1);
  });
});
