import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linkEnd } from '../../../electron/engine/read/indexed/lookup.js';
import { archiveAt, indexed, onDisk, outline } from '../../support/indexing.js';
import { file, folder, hardlink, symlink, tar } from '../../support/raw-tar.js';

describe('the tree', () => {
  test.for([
    ['implied folders', [file('a/b/c')], ['a/ implied', 'a/b/ implied', 'a/b/c 0']],
    ['a folder after its content', [file('a/b'), folder('a')], ['a/ 1', 'a/b 0']],
    ['a leading ./', [folder('.'), file('./a')], ['a 1']],
    ['duplicates', [file('a'), file('./a'), file('a')], ['a 2', 'a 0', 'a 1']],
    ['a file, then a folder', [file('a'), file('a/b')], ['a/ implied', 'a/b 1', 'a 0']],
    ['a folder, then a file', [file('a/b'), file('a')], ['a/ implied', 'a/b 0', 'a 1']],
    ['no name', [file('')], [' 0']],
    ['unsafe names', [file('/a'), file('../b')], ['a 0', '../ implied', '../b 1']],
  ])('%s', async ([, entries, expected]) => {
    expect(outline(await indexed(tar(...entries)))).toEqual(expected);
  });

  test('holds every entry once, under its stored name, and sums each folder', async () => {
    const path = fc.array(fc.constantFrom('a', 'b', '.', '', '..'), { maxLength: 3 });
    const entry = fc.tuple(
      path.map((names) => names.join('/').replace(/\/+$/, '')),
      fc.nat(4),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(entry, { minLength: 1, maxLength: 12 }), async (entries) => {
        const parts = entries.map(([name, size]) =>
          size ? file(name, 'x'.repeat(size)) : folder(name),
        );
        const { index } = await indexed(tar(...parts));
        const held = (node: number): number[] => {
          const own = index.entryOf(node);
          const all = [
            ...(own === undefined ? [] : [own]),
            ...[...index.childrenOf(node)].flatMap(held),
          ];
          expect(index.countOf(node)).toBe(all.length);
          expect(index.sizeOf(node)).toBe(all.reduce((sum, at) => sum + entries[at][1], 0));
          if (own !== undefined) expect(index.nodeOf(own)).toBe(node);
          return all;
        };
        expect(held(0).sort((a, b) => a - b)).toEqual([...entries.keys()]);
        expect(entries.map((_, at) => index.storedPath(at))).toEqual(entries.map(([name]) => name));
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('finds the last of many duplicates, however the table has grown', async () => {
    const others = Array.from({ length: 600 }, (_, at) => [file('same'), file(`other${at}`)]);
    const { index } = await indexed(tar(...others.flat()));
    expect(index.entryOf(index.find('same'))).toBe(1198);
    expect(index.versionsOf(index.find('same'))).toHaveLength(600);
  });

  test('stops at the limit, and keeps the entries before it', async () => {
    const archive = archiveAt(onDisk(tar(file('a'), file('b'), file('c'))));
    await expect(archive.fill({ maxEntries: 2 })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining('at most 2 entries'),
    });
    expect(outline(archive)).toEqual(['a 0', 'b 1']);
  });
});

test.for([
  ['lib/up', 'bin/tool'],
  ['lib/chain', 'bin/tool'],
  ['through', 'bin/tool'],
  ['folder', 'bin'],
  ['hard', 'bin/tool'],
  ['early', 'bin/tool'],
  ['lib/hard-to-symlink', 'bin/tool'],
  ['bin/tool', 'bin/tool'],
  ['out', 'outside'],
  ['absolute', 'outside'],
  ['dangling', 'missing'],
  ['under-file', 'missing'],
  ['itself', 'missing'],
  ['ping', 'loop'],
  ['tick', 'loop'],
])('the link %s leads to %s', async ([from, to]) => {
  const { index } = await indexed(
    tar(
      hardlink('early', 'bin/tool'),
      file('bin/tool'),
      symlink('lib/up', '../bin/tool'),
      symlink('lib/chain', './up'),
      symlink('folder', 'bin/'),
      symlink('through', 'folder/../bin/tool'),
      hardlink('hard', './bin/tool'),
      hardlink('lib/hard-to-symlink', 'lib/up'),
      symlink('out', 'bin/../..'),
      symlink('absolute', '/bin/tool'),
      symlink('dangling', 'bin/none'),
      symlink('under-file', 'bin/tool/..'),
      hardlink('itself', 'itself'),
      ...[symlink('ping', 'pong'), symlink('pong', 'ping')],
      ...[hardlink('tick', 'tock'), hardlink('tock', 'tick')],
    ),
  );
  const target = linkEnd(index, index.find(from));
  expect(typeof target === 'number' ? index.pathOf(target) : target).toBe(to);
});

describe('findings', () => {
  test('come in archive order, also those that only the end of the scan reveals', async () => {
    const absolute = Array.from({ length: 700 }, (_, at) => symlink(`r/${at}`, `/target${at}`));
    const { findings } = await indexed(tar(symlink('r/late', '0/x'), ...absolute));
    const list = findings.listOf({ code: 'link-escapes', severity: 'error' });
    expect(list.page(0, 1000).map(({ entryIndex }) => entryIndex)).toEqual([...Array(701).keys()]);
    expect(list.page(300, 1)).toMatchObject([
      { check: 'security', path: 'r/299', message: expect.stringContaining('/target299') },
    ]);
  });

  test('mark their rows and the folders above, the gravest first', async () => {
    const { index, findings } = await indexed(
      tar(file('r/a/.DS_Store'), file('r/b/aux.c'), symlink('r/b/out', '/'), file('r/c/fine')),
    );
    const at = (path) => findings.kindsAt(index.find(path)).map(({ code }) => code);
    expect(at('r')).toEqual(['link-escapes', 'windows-name', 'mac-metadata']);
    expect(at('r/b/aux.c')).toEqual(['windows-name']);
    expect(at('r/c')).toEqual([]);
  });
});
