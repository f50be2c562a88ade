import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { storedSourceOf } from '../../../../electron/engine/read/archive-source.js';
import { editArchive } from '../../../../electron/engine/verbs/edit/edit.js';
import { findStaleEdits } from '../../../../electron/engine/verbs/edit/replay.js';
import type { Edit } from '../../../../shared/edit.js';
import { indexed, onDisk, outline } from '../../../support/indexing.js';
import { file, tar } from '../../../support/raw-tar.js';
import { scratch } from '../../../support/scratch.js';

const remove = (path: string): Edit => ({ type: 'remove', path });
const rename = (path: string, newPath: string): Edit => ({ type: 'rename', path, newPath });
const newFolder = (path: string): Edit => ({ type: 'folder', path });

async function reasons(names: string[], edits: Edit[]) {
  const { index } = await indexed(tar(...names.map((name) => file(name))));
  const stale = await findStaleEdits(index, edits, {}, new WeakMap());
  return edits.map((edit) => stale.get(edit));
}

test('a new folder is stored although it is empty, and cannot take a name that is in use', async () => {
  const path = onDisk(tar(file('p/a')));
  await editArchive(storedSourceOf(path), [newFolder('p/new')]);
  expect(outline(await indexed(fs.readFileSync(path)))).toEqual([
    'p/ implied',
    'p/a 0',
    'p/new/ 1',
  ]);
  for (const taken of ['p', 'p/a', 'p/new']) {
    await expect(editArchive(storedSourceOf(path), [newFolder(taken)])).rejects.toMatchObject({
      code: 'exists',
    });
  }
});

test('edits that no longer apply are told from those that do', async () => {
  expect(await reasons(['a', 'b'], [remove('gone'), rename('a', 'c'), remove('c')])).toEqual([
    'Cannot remove “gone”: it is not in the archive.',
    undefined,
    undefined,
  ]);
});

test('an edit of what a dropped edit would have made spares a namesake', async () => {
  const edits = [rename('a', 'b'), rename('b', 'c'), remove('c'), remove('other')];
  expect(await reasons(['a', 'b', 'c', 'other'], edits)).toEqual([
    expect.stringContaining('that name is taken'),
    expect.stringContaining('builds on “b”'),
    expect.stringContaining('builds on “c”'),
    undefined,
  ]);
});

test('a new folder that the archive has gained meanwhile can be filled, but not deleted', async () => {
  const edits = [newFolder('d'), rename('a', 'd/a'), remove('d')];
  expect(await reasons(['a', 'd/theirs'], edits)).toEqual([
    expect.stringContaining('that name is taken'),
    undefined,
    expect.stringContaining('builds on “d”'),
  ]);
});

test('an addition that is refused half way leaves nothing behind', async () => {
  const source = scratch();
  for (const name of ['first', 'second']) fs.writeFileSync(join(source, name), '');
  const edits: Edit[] = [{ type: 'add', path: 'd', source }, rename('a', 'z'), remove('d/first')];
  expect(await reasons(['a', 'd/second/inner'], edits)).toEqual([
    expect.stringContaining('a folder has that name'),
    undefined,
    expect.stringContaining('builds on “d”'),
  ]);
});
