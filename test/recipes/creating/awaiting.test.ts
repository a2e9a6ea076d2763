import { createRootScope, defineModule, factory, provide, token, type Factory } from 'scopewell';
import { expect, test } from 'vitest';

interface Files {
  read(path: string): Promise<string>;
}
const Files = token<Files>('Files');

// #region recipe
const Path = token<string>('Path');
const Contents = token<string>('Contents');

class Editor {
  constructor(
    readonly path: string,
    readonly contents: string,
  ) {}
}

class Workspace {
  constructor(private readonly createEditor: Factory<[path: string], Editor>) {}

  open(path: string): Promise<Editor> {
    return this.createEditor.async(path);
  }
}

const editing = defineModule('editing', ({ bind }) => {
  bind(Contents)
    .toAsync((files, path) => files.read(path), [Files, Path])
    .transient();
  bind(Editor).toSelf([Path, Contents]).transient();
  bind(Workspace).toSelf([factory(Editor, [Path])]);
});
// #endregion

function setUp() {
  const reads = new Map<string, { resolve(text: string): void; reject(error: Error): void }>();
  const files: Files = { read: (path) => new Promise((resolve, reject) => reads.set(path, { resolve, reject })) };
  return { reads, workspace: createRootScope({ modules: [editing], values: [provide(Files, files)] }).get(Workspace) };
}

test('calls that finish out of order keep their own arguments', async () => {
  const { reads, workspace } = setUp();
  const [first, second] = [workspace.open('a.txt'), workspace.open('b.txt')];
  reads.get('b.txt')?.resolve('B');
  expect(await second).toEqual(new Editor('b.txt', 'B'));
  reads.get('a.txt')?.resolve('A');
  expect(await first).toEqual(new Editor('a.txt', 'A'));
});

test('a failure rejects that call alone, with its cause', async () => {
  const { reads, workspace } = setUp();
  const [failing, other] = [workspace.open('a.txt'), workspace.open('b.txt')];
  const cause = new Error('locked');
  reads.get('a.txt')?.reject(cause);
  reads.get('b.txt')?.resolve('B');
  await expect(failing).rejects.toMatchObject({ code: 'CONSTRUCTION', path: ['Editor', 'Contents'], cause });
  expect((await other).contents).toBe('B');
});
