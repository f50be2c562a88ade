import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { open } from '../../electron/library/random-access.js';
import { onDisk } from '../support/indexing.js';
import { file, folder, symlink, tar } from '../support/raw-tar.js';

const SAMPLE = tar(
  folder('./p'),
  file('./p/a', 'old'),
  symlink('./p/s', 'a'),
  file('./p/a', '0123456789'),
);

test('looks paths up, and reads any range', async () => {
  const archive = await open(onDisk(gzipSync(SAMPLE)));
  expect([...archive.paths()]).toEqual(['./p', './p/a', './p/s', './p/a']);
  const ranges = [[], [4], [4, 2], [8, 9], [99, 1], [0, 0]];
  const found = await Promise.all(ranges.map((range) => archive.read('p/s', ...range)));
  expect(found.map(String)).toEqual(['0123456789', '456789', '45', '89', '', '']);

  const entry = await archive.entry('p/a');
  expect(await archive.entry('./p/s')).toMatchObject({ type: 'symlink', linkTarget: 'a' });
  expect([await entry.text(), await entry.text()]).toEqual(['0123456789', '0123456789']);
  expect(await archive.entry('p/none')).toBeUndefined();
  await archive.close();
});

test('refuses with a typed error', async () => {
  const archive = await open(onDisk(SAMPLE));
  await expect(archive.read('none')).rejects.toMatchObject({ code: 'not-found' });
  for (const args of [['p'], ['p/a', -1], ['p/a', 0, 0.5]]) {
    await expect(archive.read(...args)).rejects.toMatchObject({ code: 'invalid-argument' });
  }
  await archive.close();
  await expect(open(onDisk(SAMPLE.subarray(0, 700)))).rejects.toMatchObject({ code: 'truncated' });
  await expect(open(onDisk(SAMPLE), { signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: 'cancelled',
  });
});
