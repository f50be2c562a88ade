import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../../../electron/library/random-access.js';
import { debianPackage } from '../../../support/layered.js';
import { needs } from '../../../support/needs.js';
import { file, tar } from '../../../support/raw-tar.js';
import { inPieces, readAll } from '../../../support/reading.js';
import { makeTree, scratch, treeOf } from '../../../support/scratch.js';
import { extracted, sh } from './support.js';

const CONTROL =
  'Package: x\nVersion: 1\nArchitecture: all\nMaintainer: a <a@b.c>\nDescription: d\n';
const PARTS = { 'control.tar': tar(file('./control', 'c')), 'data.tar': tar(file('./a', 'a')) };

test.for(['none', 'gzip', 'xz', 'zstd'])(
  'a package with %s is laid out as by dpkg-deb -R',
  async (kind) => {
    needs('dpkg-deb');
    const cwd = makeTree(scratch(), {
      'p/DEBIAN/control': CONTROL,
      'p/usr/x': 'one',
      'p/usr/l': '-> x',
    });
    sh(
      cwd,
      `ln p/usr/x p/usr/h; chmod -R go=rX p; dpkg-deb -Z${kind} -b p x.deb; dpkg-deb -R x.deb expected`,
    );
    expect((await extracted(join(cwd, 'x.deb'))).tree).toEqual(treeOf(join(cwd, 'expected')));
    const opened = await open(join(cwd, 'x.deb'));
    const read = [await opened.read('DEBIAN/control'), await opened.read('usr/h')];
    await opened.close();
    expect(read.map(String)).toEqual([CONTROL, 'one']);
  },
);

test('a package comes through a stream, and a signature in it is mentioned', async () => {
  const signed = debianPackage({ ...PARTS, _gpgorigin: Buffer.from('odd') });
  expect(await readAll(inPieces(signed, [100]))).toMatchObject({
    entries: [{ path: './a', archive: 'data.tar' }, { path: './DEBIAN/control' }],
    notices: [{ kind: 'note', message: expect.stringContaining('_gpgorigin') }],
  });
});

test.for([
  ['cut off', debianPackage(PARTS).subarray(0, -100), /cut off.*inside “data.tar”/],
  ['without files', debianPackage({ 'control.tar': tar() }), /before its data archive/],
  [
    'that holds another',
    debianPackage({ ...PARTS, 'data.tar': debianPackage(PARTS) }),
    /should be a tar/,
  ],
] as const)('a package %s is refused', async ([, bytes, message]) => {
  expect((await readAll(bytes)).error?.message).toMatch(message);
});
