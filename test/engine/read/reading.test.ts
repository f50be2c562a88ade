import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { gather } from '../../../electron/engine/base/data-reader.js';
import { withArchive } from '../../../electron/engine/read/archive-reader.js';
import { sourceOf } from '../../../electron/engine/read/archive-source.js';
import { archiveAt, indexed, onDisk } from '../../support/indexing.js';
import { file, pax, tar } from '../../support/raw-tar.js';
import { filter, KiB, MiB, noise, prose } from '../compression/support.js';
import { QUIRKS } from '../formats/tar/quirks.js';

test('every entry of every quirk reads by the index as it does in passing', async () => {
  let ranges = 0;
  for (const [name, bytes] of QUIRKS) {
    const archive = await indexed(bytes);
    const passing = [];
    await withArchive(sourceOf(bytes), { keepBytes: true }, async (reader) => {
      for (let header; (header = await reader.next());) {
        passing.push([header, await gather(reader.content(header), Math.min(header.size, MiB))]);
      }
    });
    for (const [header, content] of passing.reverse()) {
      expect(await archive.header(header.index), name).toEqual(header);
      for (const start of [0, 1, 511, 512, 1025, content.length - 1].filter((at) => at >= 0)) {
        const expected = content.subarray(start, start + 600);
        const length = header.size > MiB ? expected.length : 600;
        expect((await archive.read(header.index, start, length)).equals(expected), name).toBe(true);
        ranges++;
      }
    }
  }
  expect(ranges).toBeGreaterThan(QUIRKS.length);
});

test('global records hold for the entries after them, in any order of reading', async () => {
  const archive = await indexed(
    tar(
      file('a'),
      pax({ uname: 'one', uid: 7 }, 'g'),
      file('b'),
      pax({ uname: 'two' }, 'g'),
      file('c'),
    ),
  );
  const owners = [];
  for (const entry of [2, 0, 1, 2]) owners.push(await archive.header(entry));
  expect(owners.map(({ uname, uid }) => `${uname} ${uid}`)).toEqual([
    'two 7',
    ' 0',
    'one 7',
    'two 7',
  ]);
});

describe('in a compressed archive', () => {
  const block = prose(MiB);
  const contents = Array.from({ length: 40 }, (_, at) => Buffer.concat([noise(KiB, at), block]));
  const parts = contents.map((content, at) => file(`f${at}`, content));
  const whole = tar(...parts);

  /** How much of the file `work` reads. */
  async function bytesRead(work: () => Promise<unknown>) {
    const spy = vi.spyOn(fs, 'readSync');
    await work();
    const total = spy.mock.results.reduce((sum, { value }) => sum + value, 0);
    spy.mockRestore();
    return total;
  }

  test.for([
    ['gzip', () => gzipSync(whole, { level: 1 })],
    ['xz', () => filter('xz -0 --block-size=2MiB', whole)],
    ['zstd', () => Buffer.concat([...parts, tar()].map((part) => filter('zstd -1', part)))],
  ])('%s is read from the nearest seek point', async ([, compress]) => {
    const archive = await indexed(compress());
    const read = await bytesRead(async () => {
      expect((await archive.read(39, 0, 2 * MiB)).equals(contents[39])).toBe(true);
    });
    expect(read).toBeGreaterThan(0);
    expect(read).toBeLessThan(archive.source.files[0].stamp.size / 3);
    const order = [20, 3, 38, 0, 21];
    const found = await Promise.all(order.map((entry) => archive.read(entry, 1000, 5000)));
    expect(found).toEqual(order.map((entry) => contents[entry].subarray(1000, 6000)));
    await archive.close();
  });

  test.for([
    ['one zstd frame', () => filter('zstd -1', whole)],
    ['two layers', () => gzipSync(filter('zstd -1', whole), { level: 1 })],
  ])(
    '%s cannot seek, and is read with progress, cancel, and one pass forward',
    async ([, compress]) => {
      const archive = await indexed(compress());
      expect(archive.layout.map.seekPoints).toEqual([]);
      // Whatever the machine's speed, every step then seems long enough to report.
      let now = performance.now();
      const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 50));
      const cancel = new AbortController();
      const onProgress = vi.fn(({ done }) => done > 10 * MiB && cancel.abort());
      const read = await bytesRead(async () => {
        await expect(
          archive.read(35, 0, 10, { signal: cancel.signal, onProgress }),
        ).rejects.toMatchObject({ code: 'cancelled' });
        for (const entry of [35, 37, 39]) {
          expect(await archive.read(entry, 0, KiB)).toEqual(noise(KiB, entry));
        }
      });
      clock.mockRestore();
      expect(onProgress.mock.lastCall[0].total).toBe(archive.index.entries.offsetOf(35));
      expect(read).toBeLessThanOrEqual(archive.source.files[0].stamp.size);
      expect(await archive.read(1, 0, KiB)).toEqual(noise(KiB, 1));
    },
  );

  test('what salvage found beyond a gap can be read', async () => {
    const members = parts.slice(0, 4).map((part) => gzipSync(part, { level: 1 }));
    members[1].fill(0xff, 10, 200);
    const archive = await indexed(Buffer.concat(members), { salvage: true });
    const found = [];
    for (const entry of [0, 1, 2]) found.push(await archive.read(entry, 0, 2 * MiB));
    expect(found.map((bytes) => contents.findIndex((it) => it.equals(bytes)))).toEqual([0, 2, 3]);
  });
});

test('a file that is cut off gives what there is, and then an error', async () => {
  const archive = archiveAt(onDisk(file('cut', 'x'.repeat(2000)).subarray(0, 1500)));
  await expect(archive.fill()).rejects.toMatchObject({ code: 'truncated' });
  expect(String(await archive.read(0, 0, 5))).toBe('xxxxx');
  await expect(archive.read(0, 0, 2000)).rejects.toMatchObject({ code: 'truncated' });
});

test('an archive that has changed is not read by its old index', async () => {
  const archive = await indexed(tar(file('a', 'old')));
  fs.writeFileSync(archive.source.files[0].path, tar(file('a', 'new')));
  fs.utimesSync(archive.source.files[0].path, 1, 1);
  await expect(archive.read(0, 0, 3)).rejects.toMatchObject({ code: 'changed' });
});
