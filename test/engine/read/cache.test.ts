import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { storedSourceOf } from '../../../electron/engine/read/archive-source.js';
import { IndexCache } from '../../../electron/engine/read/indexed/cache.js';
import { archiveAt, onDisk, outline } from '../../support/indexing.js';
import { file, pax, symlink, tar } from '../../support/raw-tar.js';
import { modeOf, scratch } from '../../support/scratch.js';
import { noise } from '../compression/support.js';

function newCache(settings = {}) {
  const folder = join(scratch(), 'index');
  const cache = new IndexCache({ folder, minArchiveBytes: 0, ...settings });
  return {
    cache,
    folder,
    files: () => fs.readdirSync(folder).map((name) => join(folder, name)),
    has: (path: string, encoding?: string) => {
      const archive = archiveAt(path, encoding);
      return cache.slotFor(archive.source).load(archive);
    },
    async keep(path: string, meanwhile = () => {}) {
      const archive = archiveAt(path);
      await archive.fill({ cache });
      meanwhile();
      archive.store();
      return archive;
    },
  };
}

const small = (name = 'a') => onDisk(tar(file(name, 'text')));

test('gives back the tree, the findings and the seek points, from files that are private', async () => {
  const { cache, folder, files, keep } = newCache();
  const many = Array.from({ length: 600 }, (_, at) => file(`./r/a:${at}`));
  const members = [
    Buffer.concat([pax({ uname: 'all' }, 'g'), ...many, file('r/big', noise(600_000))]),
    tar(symlink('r//odd', '/etc'), file('r/last', 'one'), file('r/last', 'two')),
  ];
  const path = onDisk(Buffer.concat(members.map((member) => gzipSync(member))));
  const scanned = await keep(path);
  const loaded = archiveAt(path);
  expect(cache.slotFor(loaded.source).load(loaded)).toBe(true);

  const facts = ({ index, findings, layout }) => ({
    outline: outline({ index }),
    rows: [601, 603].map((entry) => [index.storedPath(entry), index.entries.linkTargetOf(entry)]),
    last: index.entryOf(index.find('r/last')),
    findings: findings.all.map((list) => list.page(0, 1000)),
    marks: findings.kindsAt(index.find('r')),
    points: layout.map.seekPoints.map(({ input, output }) => [input, output]),
  });
  expect(facts(loaded)).toEqual(facts(scanned));
  expect(facts(loaded).points).toHaveLength(1);
  expect(await loaded.header(603)).toMatchObject({ uname: 'all' });
  expect(String(await loaded.read(603, 0, 9))).toBe('two');
  expect([folder, ...files()].map(modeOf)).toEqual([0o700, 0o600]);
});

test('is not used for an archive that changed, even with its size and time put back', async () => {
  const { has, keep } = newCache();
  const around = (name) => tar(file('x', noise(100_000)), file(name), file('y', noise(100_000)));
  const path = onDisk(around('a'));
  fs.utimesSync(path, 1000, 1000);
  await keep(path);
  expect([has(path), has(path, 'GBK')]).toEqual([true, false]);
  const { ctimeMs } = fs.statSync(path);
  // The clock of a file system ticks only every few milliseconds.
  while (fs.statSync(path).ctimeMs === ctimeMs) {
    fs.writeFileSync(path, around('b'));
    fs.utimesSync(path, 1000, 1000);
  }
  expect(has(path)).toBe(false);
});

test('does not keep the scan of an archive that changed meanwhile', async () => {
  const { folder, keep } = newCache();
  const path = small();
  await keep(path, () => fs.appendFileSync(path, Buffer.alloc(512)));
  expect(fs.existsSync(folder)).toBe(false);
});

test('is not used with any byte changed or missing, and is then made anew', async () => {
  const { cache, files, has, keep } = newCache();
  const path = small();
  await keep(path);
  const [stored] = files();
  const good = fs.readFileSync(stored);
  const slot = cache.slotFor(storedSourceOf(path));
  for (let at = 0; at < good.length; at += 3) {
    const flipped = Buffer.from(good);
    flipped[at] ^= 0x40;
    for (const bytes of [flipped, good.subarray(0, at)]) {
      fs.writeFileSync(stored, bytes);
      expect(slot.load(archiveAt(path)), `at byte ${at}`).toBe(false);
    }
  }
  await keep(path);
  expect(has(path)).toBe(true);
});

test('is not used in a folder that others can write to', async () => {
  const { folder, has, keep } = newCache();
  const path = small();
  await keep(path);
  fs.chmodSync(folder, 0o777);
  expect(has(path)).toBe(false);
});

test('makes room by dropping what was used longest ago', async () => {
  const probe = newCache();
  await probe.keep(small());
  const { files, has, keep } = newCache({
    capacityBytes: fs.statSync(probe.files()[0]).size * 2.5,
  });
  const [a, b, c] = ['a', 'b', 'c'].map((name) => small(name));
  await keep(a);
  await keep(b);
  for (const stored of files()) fs.utimesSync(stored, 1000, 1000);
  has(a);
  await keep(c);
  expect([a, b, c].map((path) => has(path))).toEqual([true, false, true]);
});

test('can be cleared, and says how much that freed', async () => {
  const { cache, files, has, keep } = newCache();
  const path = small();
  await keep(path);
  const { size } = fs.statSync(files()[0]);
  expect([cache.clear(), cache.clear(), has(path)]).toEqual([size, 0, false]);
});

test('passes over small archives, and a folder that cannot be made', async () => {
  const path = small();
  expect(new IndexCache().slotFor(storedSourceOf(path))).toBeUndefined();
  const { has, keep } = newCache({ folder: join(path, 'beneath-a-file') });
  await keep(path);
  expect(has(path)).toBe(false);
});
