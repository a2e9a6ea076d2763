import { fireEvent, render, screen } from '@testing-library/react';
import { useState } from 'react';
import { ContainerProvider, createRootScope, defineModule, Scope, useService } from 'scopewell';
import { expect, test } from 'vitest';
import { collectUntil } from '../../support/time.js';

const built: WeakRef<object>[] = [];
const disposed: string[] = [];

class Mailer {
  dispose() {
    disposed.push('mailer');
  }
}
class Recipients {
  constructor() {
    built.push(new WeakRef(this));
  }
  dispose() {
    disposed.push('recipients');
  }
}
class InviteViewModel {
  readonly serial = built.push(new WeakRef(this));
  constructor(
    readonly recipients: Recipients,
    readonly mailer: Mailer,
  ) {}
  dispose() {
    disposed.push('invite');
  }
}
function InviteDialog({ onClose }: { onClose: () => void }) {
  useService(InviteViewModel);
  return <button onClick={onClose}>Close</button>;
}

// #region recipe
const invite = defineModule('invite', ({ bind }) => {
  bind(Recipients).toSelf();
  bind(InviteViewModel).toSelf([Recipients, Mailer]); // Mailer is the root's.
});

function InviteButton() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button onClick={() => setOpen(true)}>Invite</button>
      {open && (
        <Scope modules={[invite]}>
          <InviteDialog onClose={() => setOpen(false)} />
        </Scope>
      )}
    </>
  );
}
// #endregion

test("a closed dialog's view models are disposed and collected, and the root's services stay", async () => {
  const root = createRootScope({ modules: [defineModule('app', ({ bind }) => void bind(Mailer).toSelf())] });
  const mailer = root.get(Mailer);
  const page = () => (
    <ContainerProvider scope={root}>
      <InviteButton />
    </ContainerProvider>
  );
  const { rerender } = render(page());
  fireEvent.click(screen.getByText('Invite'));
  expect(built).toHaveLength(2);
  fireEvent.click(screen.getByText('Close'));
  // React holds on to the previous render of a component until its next one.
  rerender(page());

  expect(await collectUntil(() => built.every((reference) => !reference.deref()))).toBe(true);
  expect(disposed).toEqual(['invite', 'recipients']);
  expect(root.get(Mailer)).toBe(mailer);

  fireEvent.click(screen.getByText('Invite'));
  expect(built).toHaveLength(4);
});
