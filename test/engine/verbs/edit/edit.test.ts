import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { storedSourceOf } from '../../../../electron/engine/read/archive-source.js';
import { editArchive, type EditOptions } from '../../../../electron/engine/verbs/edit/edit.js';
import type { Edit } from '../../../../shared/edit.js';
import { needs, UNIX } from '../../../support/needs.js';
import {
  file,
  folder,
  GNU,
  hardlink,
  longName,
  pax,
  symlink,
  tar,
  utf8,
  V7,
} from '../../../support/raw-tar.js';
import { readAll } from '../../../support/reading.js';
import { makeTree, modeOf, scratch, treeOf } from '../../../support/scratch.js';

const remove = (path: string): Edit => ({ type: 'remove', path });
const rename = (path: string, newPath: string): Edit => ({ type: 'rename', path, newPath });
const add = (path: string, source: string): Edit => ({ type: 'add', path, source });

function saved(bytes: Buffer) {
  const path = join(scratch(), 'a.tar');
  fs.writeFileSync(path, bytes);
  return path;
}

async function edited(bytes: Buffer, edits: Edit[], options?: EditOptions) {
  const path = saved(bytes);
  await editArchive(storedSourceOf(path, options), edits, options);
  expect(fs.readdirSync(join(path, '..'))).toEqual(['a.tar']);
  return fs.readFileSync(path);
}

function untarred(bytes: Buffer) {
  const root = scratch();
  execFileSync('tar', ['xf', '-', '-C', root], { input: bytes });
  return root;
}

const namesIn = async (bytes: Buffer) => (await readAll(bytes)).entries.map(({ path }) => path);

test('untouched entries keep their exact bytes, and the records between them', async () => {
  const before = [pax({ comment: 'commit' }, 'g'), file('old', 'v7', { magic: V7, mode: '644 ' })];
  const after = [
    longName('n'.repeat(150)),
    file('short', 'gnu', { magic: GNU }),
    pax({ 'GNU.sparse.size': 9000, 'GNU.sparse.map': '512,4', 'SCHILY.xattr.user.k': '\0\xff' }),
    file('sparse', 'data'),
    file('padded', 'abc').fill('junk', 600),
    hardlink('twin', './old'),
  ];
  expect(await edited(tar(...before, file('gone', 'x'), ...after), [remove('gone')])).toEqual(
    tar(...before, ...after),
  );
});

test('GNU tar extracts what the same changes make of the extracted tree', async () => {
  needs(UNIX);
  const original = tar(
    folder('d'),
    file('d/a', 'A'),
    hardlink('d/b', 'd/a'),
    file('e/c', 'C'),
    hardlink('f', 'd/b'),
    hardlink('e/g', 'e/c'),
    symlink('s', 'f'),
    file('v', 'first'),
    hardlink('w', 'v'),
    file('v', 'second'),
  );
  const source = join(makeTree(scratch(), { new: 'N' }), 'new');
  const path = fc.constantFrom(
    'd',
    'd/a',
    'd/b',
    'e',
    'e/c',
    'e/g',
    'e/d',
    'f',
    'n',
    'n/a',
    'v',
    'w',
  );
  const edit = fc.oneof(
    path.map(remove),
    fc.tuple(path, path).map(([a, b]) => rename(a, b)),
    path.map((at) => add(at, source)),
  );

  /** Says whether the file system allows it. */
  const apply = (root: string, edit: Edit) => {
    const at = join(root, edit.path);
    const target = edit.type === 'rename' ? join(root, edit.newPath) : at;
    const parent = fs.statSync(join(target, '..'), { throwIfNoEntry: false });
    if (parent?.isDirectory() !== true) return false;
    if (edit.type === 'add') {
      if (fs.existsSync(at) && fs.statSync(at).isDirectory()) return false;
      fs.rmSync(at, { force: true });
      fs.copyFileSync(source, at);
    } else if (!fs.existsSync(at)) return false;
    else if (edit.type === 'remove') fs.rmSync(at, { recursive: true });
    else if (fs.existsSync(target) || target.startsWith(`${at}/`)) return false;
    else fs.renameSync(at, target);
    return true;
  };
  const filesIn = (root: string) =>
    Object.entries(treeOf(root))
      .filter(([, what]) => what !== '/')
      .map(([name, what]) => [name, what, fs.lstatSync(join(root, name)).nlink]);

  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 2, maxLength: 8 }), async (wanted) => {
      const model = untarred(original);
      const edits = wanted.filter((edit) => apply(model, edit));
      expect(filesIn(untarred(await edited(original, edits)))).toEqual(filesIn(model));
    }),
    { seed: 11, numRuns: 60 },
  );
});

describe('a hard link survives', () => {
  test.each([
    [
      'its file coming after it',
      [hardlink('b', 'a'), file('a', 'A'), hardlink('c', 'b')],
      'a',
      { b: 'A', c: 'A' },
    ],
    [
      'an earlier entry of its own name',
      [file('a', 'A'), file('b', 'old'), hardlink('b', 'a')],
      'a',
      { b: 'A' },
    ],
    [
      'its file being replaced before it',
      [file('a', 'A'), hardlink('b', 'a'), file('a', 'new'), hardlink('c', 'b')],
      'b',
      { a: 'new', c: 'A' },
    ],
    [
      'the loss of a sparse file',
      [
        pax({ 'GNU.sparse.numblocks': 1, 'GNU.sparse.size': 4, 'GNU.sparse.map': '3,1' }),
        file('a', 'x'),
        hardlink('b', 'a'),
      ],
      'a',
      { b: '\0\0\0x' },
    ],
    [
      'the loss of a symbolic link',
      [symlink('a', 'there'), hardlink('b', 'a')],
      'a',
      { b: '-> there' },
    ],
  ])('%s', async (_, entries, gone, expected) => {
    needs(UNIX);
    expect(treeOf(untarred(await edited(tar(...entries), [remove(gone)])))).toEqual(expected);
  });
});

test('a renamed entry keeps all but its name, and an added one is not changed by global records', async () => {
  const source = join(makeTree(scratch(), { new: 'N' }), 'new');
  const entry = [
    pax({ mtime: '5.25', 'SCHILY.xattr.user.k': 'v' }),
    file('./d/a', 'A', { mode: 0o4711, uid: 7 }),
  ];
  const archive = tar(pax({ uname: 'global' }, 'g'), ...entry);
  const long = 'l'.repeat(200);
  const { entries } = await readAll(await edited(archive, [rename('d', long), add('n', source)]));
  const [{ mode, uid, mtime, uname }] = (await readAll(archive)).entries;
  expect(entries).toMatchObject([
    {
      path: `./${long}/a`,
      content: 'A',
      mode,
      uid,
      mtime,
      uname,
      pax: { 'SCHILY.xattr.user.k': 'v' },
    },
    { path: './n', content: 'N', uname: '' },
  ]);
});

test('an added folder merges with the one that is there, and never holds the archive', async () => {
  needs(UNIX);
  const path = saved(tar(folder('d', { mode: 0o700 }), file('d/kept', 'K'), file('d/same', 'old')));
  await editArchive(storedSourceOf(path), [
    add('d', makeTree(join(path, '..'), { same: 'new', 'sub/x': 'X' })),
  ]);
  expect(await namesIn(fs.readFileSync(path))).toEqual([
    'd',
    'd/kept',
    'd/same',
    'd/sub',
    'd/sub/x',
  ]);
  const root = untarred(fs.readFileSync(path));
  expect([treeOf(root)['d/same'], modeOf(join(root, 'd'))]).toEqual(['new', 0o700]);
});

test('new names are written in the encoding of the old ones', async () => {
  needs(UNIX);
  const archive = tar(file('\xc4/a'), file('\xc4/b'));
  const result = await edited(archive, [rename(utf8('д/a'), utf8('д/я'))], { encoding: 'KOI8-R' });
  expect(Object.keys(treeOf(untarred(result)))).toEqual(['\xc4', '\xc4/b', '\xc4/\xd1']);
  await expect(
    edited(archive, [rename(utf8('д'), utf8('中'))], { encoding: 'KOI8-R' }),
  ).rejects.toThrow('cannot be written in KOI8-R');
});

test('keeps the compression whatever the name says, the permissions, and a symlink to the archive', async () => {
  needs(UNIX);
  const path = saved(gzipSync(gzipSync(tar(file('a'), file('b')))));
  fs.chmodSync(path, 0o640);
  fs.symlinkSync(path, `${path}.xz`);
  await editArchive(storedSourceOf(`${path}.xz`), [remove('a')]);
  expect(gunzipSync(gunzipSync(fs.readFileSync(path)))).toEqual(tar(file('b')));
  expect([modeOf(path), fs.readlinkSync(`${path}.xz`)]).toEqual([0o640, path]);
});

describe('leaves the archive as it was', () => {
  const sound = tar(file('d/a', 'A'), file('f'));
  const refused = async (
    bytes: Buffer,
    edits: Edit[],
    message: string,
    options?: (path: string) => EditOptions,
  ) => {
    const path = saved(bytes);
    const source = storedSourceOf(path);
    await expect(editArchive(source, edits, options?.(path))).rejects.toThrow(message);
    expect(fs.readFileSync(path).subarray(0, bytes.length)).toEqual(bytes);
    expect(fs.readdirSync(join(path, '..'))).toEqual(['a.tar']);
  };

  test.each([
    [remove('d/b'), 'Cannot remove “d/b”: it is not in the archive.'],
    [remove('./'), 'Cannot remove the top level'],
    [rename('f', 'd/a'), 'that name is taken'],
    [rename('d', 'd/e'), 'cannot go inside itself'],
    [rename('d', 'f/d'), '“f” is not a folder'],
    [rename('f', '../f'), 'no entry can safely have that name'],
    [add('d', import.meta.filename), 'a folder has that name'],
    [add('f', import.meta.dirname), 'a file has that name'],
    [add('x', '/no/such/file'), 'there is no such file or folder'],
  ])('for a change that cannot be made: %j', (edit, message) => refused(sound, [edit], message));

  test('where it is cut off', () => refused(sound.subarray(0, 1100), [remove('d')], 'cut off'));

  test('where only its CRC shows damage', () => {
    const bytes = gzipSync(sound);
    bytes[bytes.length - 6] ^= 1;
    return refused(bytes, [remove('f')], 'corrupt');
  });

  test('where entries follow its end marker', () =>
    refused(Buffer.concat([sound, sound]), [remove('f')], 'more entries follow its end marker'));

  test('where it changed after it was opened', () =>
    refused(sound, [remove('f')], 'has changed on disk', (path) => {
      fs.appendFileSync(path, Buffer.alloc(512));
      return {};
    }));

  test('where it changes during the save', () =>
    refused(sound, [remove('f')], 'has changed on disk', (path) => ({
      onProgress: () => fs.appendFileSync(path, Buffer.alloc(512)),
    })));

  test('when it is cancelled while writing', () =>
    refused(sound, [remove('f')], 'cancelled', (path) => ({
      signal: {
        get aborted() {
          return fs.readdirSync(join(path, '..')).length > 1;
        },
      },
    })));
});

test('saving under another name says that hidden entries stay behind', async () => {
  const joined = Buffer.concat([tar(file('a'), file('b')), tar(file('hidden'))]);
  const saveAs = join(scratch(), 'b.tgz');
  const notices: string[] = [];
  expect(
    await edited(joined, [remove('a')], { saveAs, onNotice: ({ kind }) => notices.push(kind) }),
  ).toEqual(joined);
  expect(gunzipSync(fs.readFileSync(saveAs))).toEqual(tar(file('b')));
  expect(notices).toEqual(['skipped']);
});
