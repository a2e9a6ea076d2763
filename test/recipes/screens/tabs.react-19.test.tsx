import { act, fireEvent, screen } from '@testing-library/react';
import { Activity } from 'react';
import { defineModule, factory, provide, token, useService, useView, ViewModel, type Factory } from 'scopewell';
import { renderWithServices } from 'scopewell/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

interface Files {
  write(path: string, text: string): void;
}
const Files = token<Files>('Files');
const Path = token<string>('Path');

function Editor({ draft }: { draft: Draft }) {
  const view = useView(draft);
  return (
    <textarea aria-label={view.path} value={view.state.text} onChange={(event) => view.edit(event.target.value)} />
  );
}

// #region recipe
class Draft extends ViewModel<{ text: string; saved: string }> {
  constructor(
    readonly path: string,
    private readonly files: Files,
  ) {
    super({ text: '', saved: '' });
  }

  onStart(): () => void {
    const timer = setInterval(() => this.save(), 5000);
    return () => {
      clearInterval(timer);
      this.save();
    };
  }

  edit(text: string): void {
    this.setState({ text });
  }

  save(): void {
    const { text, saved } = this.state;
    if (text !== saved) this.files.write(this.path, text);
    this.setState({ saved: text });
  }
}

class Workspace extends ViewModel<{ drafts: Draft[]; active: Draft | undefined }> {
  constructor(private readonly createDraft: Factory<[path: string], Draft>) {
    super({ drafts: [], active: undefined });
  }

  open(path: string): void {
    const { drafts } = this.state;
    const active = drafts.find((draft) => draft.path === path) ?? this.createDraft(path);
    this.setState({ drafts: drafts.includes(active) ? drafts : [...drafts, active], active });
  }

  close(closed: Draft): void {
    const drafts = this.state.drafts.filter((draft) => draft !== closed);
    this.setState(({ active }) => ({ drafts, active: active === closed ? drafts.at(-1) : active }));
    this.createDraft.release(closed);
  }
}

const editing = defineModule('editing', ({ bind }) => {
  bind(Draft).toSelf([Path, Files]).transient();
  bind(Workspace).toSelf([factory(Draft, [Path])]);
});

function Tabs() {
  const { drafts, active } = useView(useService(Workspace)).state;
  return drafts.map((draft) => (
    <Activity key={draft.path} mode={draft === active ? 'visible' : 'hidden'}>
      <Editor draft={draft} />
    </Activity>
  ));
}
// #endregion

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] }));
afterEach(() => void vi.useRealTimers());

describe.each([false, true])('reactStrictMode: %s', (reactStrictMode) => {
  /** Types into a.txt, and then opens b.txt in front of it. */
  function editAndSwitch() {
    const write = vi.fn();
    const options = { modules: [editing], overrides: [provide(Files, { write })], reactStrictMode };
    const { scope, unmount } = renderWithServices(<Tabs />, options);
    const workspace = scope.get(Workspace);
    act(() => workspace.open('a.txt'));
    fireEvent.change(screen.getByLabelText('a.txt'), { target: { value: 'an edit' } });
    act(() => workspace.open('b.txt'));
    expect(screen.getByLabelText('a.txt')).not.toBeVisible();
    expect(write).not.toHaveBeenCalled();
    return { workspace, write, unmount };
  }

  test('a hidden tab goes on saving, and comes back with its text', () => {
    const { workspace, write } = editAndSwitch();
    act(() => void vi.advanceTimersByTime(10_000));
    expect(write.mock.calls).toEqual([['a.txt', 'an edit']]);
    act(() => workspace.open('a.txt'));
    expect(screen.getByRole('textbox')).toHaveValue('an edit');
    expect(workspace.state.drafts).toHaveLength(2);
  });

  test('closing a hidden tab saves its edit and stops its timer', () => {
    const { workspace, write } = editAndSwitch();
    act(() => workspace.close(workspace.state.drafts[0]!));
    expect(write.mock.calls).toEqual([['a.txt', 'an edit']]);
    expect(vi.getTimerCount()).toBe(1);
    expect(screen.getByLabelText('b.txt')).toBeVisible();
  });

  test('closing the front tab shows the one behind it', () => {
    const { workspace } = editAndSwitch();
    act(() => workspace.close(workspace.state.active!));
    expect(screen.getByLabelText('a.txt')).toBeVisible();
  });

  test("the end of the workspace's scope saves every tab", () => {
    const { write, unmount } = editAndSwitch();
    unmount();
    expect(write.mock.calls).toEqual([['a.txt', 'an edit']]);
    expect(vi.getTimerCount()).toBe(0);
  });
});
