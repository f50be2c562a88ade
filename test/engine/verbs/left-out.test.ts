// What a reader cannot get from an archive, every verb that judges or copies the archive must tell.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { storedSourceOf } from '../../../electron/engine/read/archive-source.js';
import { checkArchive } from '../../../electron/engine/verbs/check/index.js';
import { convertArchive, makePortableCopy } from '../../../electron/engine/verbs/convert/index.js';
import { editArchive } from '../../../electron/engine/verbs/edit/index.js';
import type { StoredSource } from '../../../shared/archive-source.js';
import type { Notice } from '../../../shared/notice.js';
import { onDisk } from '../../support/indexing.js';
import { needs, UNIX } from '../../support/needs.js';
import { file, tar } from '../../support/raw-tar.js';
import { zip } from '../../support/raw-zip.js';
import { modeOf, scratch } from '../../support/scratch.js';

const WHOLE = tar(file('a', 'A'));
const STOPPED = Buffer.concat([WHOLE, Buffer.alloc(300_000)]);
const RENAME = [{ type: 'rename', path: 'a', newPath: 'z' }] as const;

const sourceOf = (bytes: Buffer) => storedSourceOf(onDisk(bytes));
const stackOf = (first: StoredSource, ...overlays: StoredSource[]) => ({ ...first, overlays });

function initrd() {
  needs('bsdtar');
  const cpio = execFileSync('bsdtar', ['--format=newc', '-cf', '-', `@${onDisk(WHOLE)}`]);
  return sourceOf(Buffer.concat([cpio, gzipSync(cpio)]));
}

const joinedZips = () => sourceOf(Buffer.concat([zip({ name: 'b' }), zip({ name: 'a' })]));

describe.each([
  ['a stopped download', () => sourceOf(STOPPED), /zeros follow/],
  [
    'one beneath a whole archive',
    () => stackOf(sourceOf(STOPPED), sourceOf(WHOLE)),
    /zeros follow/,
  ],
  ['an initrd', initrd, /follows the end of the cpio/],
  ['two zips joined', joinedZips, /come before this zip/],
  ['those beneath a tar', () => stackOf(joinedZips(), sourceOf(WHOLE)), /come before this zip/],
])('%s', (_, open, sign) => {
  test('gets a warning', async () => {
    const warnings: string[] = [];
    await checkArchive(open(), {
      onFinding: ({ severity, message }) => void (severity === 'warning' && warnings.push(message)),
    });
    expect(warnings).toContainEqual(expect.stringMatching(sign));
  });

  test('is told of once by each kind of copy', async () => {
    const [source, folder] = [open(), scratch()];
    const told: Notice[] = [];
    const onNotice = (notice: Notice) => void (sign.test(notice.message) && told.push(notice));
    await convertArchive(source, join(folder, 'a.tgz'), { onNotice });
    await convertArchive(source, join(folder, 'a.zip'), { onNotice });
    await makePortableCopy(source, join(folder, 'portable.tar'), { onNotice });
    await editArchive(source, RENAME, { saveAs: join(folder, 'saved.tar'), onNotice });
    expect(told.map(({ kind }) => kind !== 'note')).toEqual([true, true, true, true]);
  });
});

test('a stopped download is not saved over, which would make it look whole', async () => {
  const archive = onDisk(STOPPED);
  await expect(editArchive(storedSourceOf(archive), RENAME)).rejects.toThrow(/ends in zeros/);
  expect(fs.readFileSync(archive).equals(STOPPED)).toBe(true);
});

test.each([
  [0o644, 0o600, 0o600],
  [0o640, 0o600, 0o600],
  [0o644, 0o640, 0o640],
])('the copy of a stack is as private as each of its archives', async (first, second, mode) => {
  needs(UNIX);
  const withMode = (mode: number) => {
    const archive = onDisk(WHOLE);
    fs.chmodSync(archive, mode);
    return storedSourceOf(archive);
  };
  const source = stackOf(withMode(first), withMode(second));
  const [fresh, replaced] = [join(scratch(), 'new.tar'), join(scratch(), 'old.tar')];
  fs.writeFileSync(replaced, '');
  fs.chmodSync(replaced, 0o644);
  await convertArchive(source, fresh);
  await editArchive(source, RENAME, { saveAs: replaced });
  expect([fresh, replaced].map(modeOf)).toEqual([mode, mode]);
});
