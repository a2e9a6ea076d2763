import * as first from 'scopewell/lean';
import { expect, test, vi } from 'vitest';
import { Boundary, createStage } from '../support/stage.js';

async function messageOf(ui) {
  const boundary = { current: null };
  await createStage({ acting: true }).render(<Boundary ref={boundary}>{ui}</Boundary>);
  return boundary.current.state.error.message;
}

test('errors name a second copy of scopewell and the fix, once there is one', async () => {
  const Id = first.token('Id');
  const Reader = ({ copy }) => copy.useService(Id);
  expect(await messageOf(<Reader copy={first} />)).not.toMatch(/copies/);

  vi.resetModules();
  const second = await import('scopewell/lean');
  expect(await messageOf(<Reader copy={second} />)).not.toMatch(/copies/);
  const twoCopies = /Two copies of scopewell.*dedupe/;
  const mixed = (
    <first.ContainerProvider>
      <Reader copy={second} />
    </first.ContainerProvider>
  );
  expect(await messageOf(mixed)).toMatch(twoCopies);
  expect(await messageOf(<first.ContainerProvider scope={second.createRootScope()} />)).toMatch(twoCopies);
  for (const use of [
    () => first.createRootScope({ modules: [second.defineModule('other', () => {})] }),
    () => first.createRootScope({ values: [second.provide(Id, 1)] }),
    () => first.createRootScope().get(second.optional(Id)),
    () => first.createRootScope().get(second.strategy('Viewer')),
  ]) {
    expect(use).toThrow(twoCopies);
  }
  for (const wrong of ['app', new Map(), first.optional(Id)]) {
    expect(() => first.createRootScope({ modules: [wrong] })).toThrow(/but got .*["}]\.$/);
  }

  const nested = (
    <second.ContainerProvider>
      <first.ContainerProvider values={[first.provide(Id, 1)]}>
        <Reader copy={second} />
      </first.ContainerProvider>
    </second.ContainerProvider>
  );
  expect(await messageOf(nested)).toMatch(/No binding for Id.*Two copies of scopewell/s);
});
