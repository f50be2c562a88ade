import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromText } from '../../../../electron/engine/base/byte-string.js';
import { sourceOf } from '../../../../electron/engine/read/archive-source.js';
import { extractArchive } from '../../../../electron/engine/verbs/extract/extract.js';
import { recordPath } from '../../../../electron/engine/verbs/extract/record.js';
import {
  keepFiles,
  pendingRollbacks,
  rollBack,
} from '../../../../electron/engine/verbs/extract/rollback.js';
import { CLI, startTarsier } from '../../../support/command.js';
import { needs, UNIX } from '../../../support/needs.js';
import { file, folder, hardlink, symlink, tar, TIME } from '../../../support/raw-tar.js';
import { inPieces } from '../../../support/reading.js';
import { makeTree, scratch, treeOf } from '../../../support/scratch.js';

afterEach(() => vi.restoreAllMocks());

// Enough files for each way of writing them: one by one, in batches, and on the second thread.
const COUNT = 2500;
const nameOf = (at: number) => `top/d${at % 7}/f${at}`;
const contentOf = (at: number) => `${at}`.repeat(at % 600 === 20 ? 700_000 : 50);
const PARTS = Array.from({ length: COUNT }, (_, at) => file(nameOf(at), contentOf(at)));
const HEAD = [
  folder('top', { mode: 0o555 }),
  file('top/first', '1'),
  symlink('top/s', 'first'),
  hardlink('top/h', 'top/first'),
];
const ARCHIVE = tar(...HEAD, ...PARTS);
/** Part of the way through the content of a file. */
const offsetIn = (at: number) =>
  [...HEAD, ...PARTS.slice(0, at)].reduce(
    (sum, part) => sum + part.length,
    512 + contentOf(at).length / 2,
  );
const POINTS = [3, 20, 300, 1820, COUNT - 1];

const start = (source: Parameters<typeof extractArchive>[0], out: string, options = {}) =>
  extractArchive(sourceOf(source, options), { into: out }, { undoable: true, ...options });

function expectOnlyWholeFiles(out: string) {
  const wrong = Object.entries(treeOf(out)).filter(([path, content]) => {
    const at = /f(\d+)$/.exec(path)?.[1];
    return at !== undefined && content !== contentOf(Number(at));
  });
  expect(wrong.map(([path]) => path)).toEqual([]);
}

function writeRecord(version: number, folder: string, lines: string[]) {
  const head = { version, folder, firstMade: null, folderBornAt: 0, archive: '', startedAt: 0 };
  const record = recordPath(fromText(folder));
  fs.mkdirSync(join(record, '..'), { recursive: true });
  fs.writeFileSync(record, [JSON.stringify({ ...head, pid: 1, bootedAt: 0 }), ...lines].join('\n'));
  return record;
}

/** Each leaves an unfinished extraction in `out`. */
const MISHAPS: Record<string, (out: string, at: number) => Promise<void>> = {
  async 'a damaged archive'(out, at) {
    const result = await start(ARCHIVE.subarray(0, offsetIn(at)), out);
    expect(result).toMatchObject({ error: { code: 'truncated' }, canRollBack: true });
    expectOnlyWholeFiles(out);
  },

  async 'a cancel'(out, at) {
    const stop = new AbortController();
    const cut = offsetIn(at);
    async function* source() {
      yield ARCHIVE.subarray(0, cut);
      stop.abort();
      yield* inPieces(ARCHIVE.subarray(cut), [10]);
    }
    expect(await start(source(), out, { signal: stop.signal })).toMatchObject({
      error: { code: 'cancelled' },
    });
    expectOnlyWholeFiles(out);
  },

  async 'a full disk'(out, at) {
    // Once the input has come this far, this thread can write neither files nor the record.
    const cut = offsetIn(at);
    async function* source() {
      yield ARCHIVE.subarray(0, cut);
      vi.spyOn(fs, 'writeSync').mockImplementation(() => {
        throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', errno: -28 });
      });
      yield ARCHIVE.subarray(cut);
    }
    const { error } = await start(source(), out);
    vi.restoreAllMocks();
    expect(error?.message).toContain('the disk is full');
    expectOnlyWholeFiles(out);
  },

  async 'a write error'(out, at) {
    const input = tar(...HEAD, ...PARTS.slice(0, at), file('top/huge', Buffer.alloc(9e6)));
    const limited = ['-c', 'ulimit -f 8000; exec "$@"', 'bash', process.execPath, CLI];
    const { status, stderr } = spawnSync('bash', [...limited, 'extract', '-', '-C', out], {
      input,
    });
    expect([status, stderr.toString()]).toEqual([
      2,
      expect.stringContaining('“top/huge”: the file is too large'),
    ]);
    expect(fs.existsSync(join(out, 'top/huge'))).toBe(false);
  },

  async 'a kill'(out, at) {
    const child = startTarsier(['extract', '-', '-C', out]);
    await new Promise((resolve) => child.stdin.write(ARCHIVE.subarray(0, offsetIn(at)), resolve));
    const sign = join(out, nameOf(at < 128 ? at : Math.max(126, at - 600)));
    await vi.waitFor(() => fs.accessSync(sign), { timeout: 30_000, interval: 2 });
    expect(pendingRollbacks()).toEqual([]);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(pendingRollbacks()).toMatchObject([{ folder: out }]);
  },
};

describe.each(Object.entries(MISHAPS))('after %s', (_name, mishap) => {
  test.each(POINTS)('at file %i, rollback leaves the place as it was', async (at) => {
    const place = makeTree(scratch(), { neighbour: 'mine' });
    const out = join(place, 'new/out');
    await mishap(out, at);
    expect((await rollBack(out)).kept).toEqual([]);
    expect(treeOf(place)).toEqual({ neighbour: 'mine' });
    expect(fs.existsSync(recordPath(fromText(out)))).toBe(false);
  });

  test('rollback spares what the user added or changed', async () => {
    const out = scratch();
    await mishap(out, 300);
    fs.writeFileSync(join(out, 'top/d1/notes'), 'added');
    fs.appendFileSync(join(out, nameOf(2)), 'more');
    expect((await rollBack(out)).kept.toSorted()).toEqual(['top/d1/notes', nameOf(2)]);
    expect(Object.keys(treeOf(out)).sort()).toEqual([
      'top',
      'top/d1',
      'top/d1/notes',
      'top/d2',
      nameOf(2),
    ]);
  });
});

test('keeping the files after a kill removes only the half-written one', async () => {
  needs(UNIX);
  const out = scratch();
  await MISHAPS['a kill']!(out, 20);
  await keepFiles(out);
  expectOnlyWholeFiles(out);
  expect(fs.existsSync(join(out, nameOf(19)))).toBe(true);
  await expect(rollBack(out)).rejects.toMatchObject({ code: 'not-found' });
});

describe('after a kill among thousands of small files', () => {
  const SMALL = tar(...Array.from({ length: 8000 }, (_, at) => file(`f${at}`, 'original')));
  const EDITS = [
    (path: string) => fs.appendFileSync(path, ' and more'),
    (path: string) => fs.writeFileSync(path, 'short'),
    (path: string) => fs.writeFileSync(path, 'Original'),
  ];

  test.each([rollBack, keepFiles])('%o spares every file that was edited', async (settle) => {
    const out = scratch();
    const child = startTarsier(['extract', '-', '-C', out]);
    child.stdin.on('error', () => undefined).write(SMALL.subarray(0, -1024));
    await vi.waitFor(() => fs.accessSync(join(out, 'f1700')), { timeout: 30_000, interval: 1 });
    child.kill('SIGKILL');
    await once(child, 'exit');
    const finished = fs
      .readdirSync(out)
      .filter((name) => fs.statSync(join(out, name)).mtimeMs === TIME * 1000);
    finished.forEach((name, at) => EDITS[at % EDITS.length]!(join(out, name)));
    await settle(out);
    expect(fs.readdirSync(out)).toEqual(expect.arrayContaining(finished));
  });
});

describe('of a batch that a kill interrupted', () => {
  const PLANS = ['a', 'b', 'c', 'd'].map((name) => [name, 8192, TIME]);
  const bytes = (length: number) => 'x'.repeat(length);

  /** The first file is finished, and the others are as given. It gives what rollback keeps. */
  async function keptOf(
    tree: Record<string, string>,
    secondsSinceKill: number,
    ...lines: unknown[]
  ) {
    const out = makeTree(scratch(), { a: bytes(8192), ...tree });
    fs.utimesSync(join(out, 'a'), TIME, TIME);
    const record = writeRecord(
      2,
      out,
      [['files', PLANS], ...lines].map((line) => JSON.stringify(line)),
    );
    if (secondsSinceKill > 0) {
      const killedAt = Date.now() / 1000 - secondsSinceKill;
      fs.utimesSync(record, killedAt, killedAt);
      fs.rmSync(join(out, 'a'));
    }
    return (await rollBack(out)).kept.toSorted();
  }

  test.each([
    ['an empty file goes', { b: '' }, 60, []],
    ['a file without its time goes', { b: bytes(8192) }, 0, []],
    ['a file cut at a page goes', { b: bytes(4096) }, 0, []],
    ['a later edit of the same size stays', { b: bytes(8192) }, 60, ['b']],
    ['an edit at once stays, if it has another size', { b: bytes(10) }, 0, ['b']],
    ['or if the next file had been begun', { b: bytes(8192), c: '' }, 0, ['b']],
    ['a new file under a planned name stays', { d: 'mine' }, 60, ['d']],
  ])('%s', async (_name, tree, seconds, kept) => {
    expect(await keptOf(tree, seconds)).toEqual(kept);
  });

  test('a large file goes as it was left, and stays if it has grown since', async () => {
    expect(await keptOf({ d: bytes(100) }, 60, ['filling', 100])).toEqual([]);
    expect(await keptOf({ d: bytes(101) }, 0, ['filling', 100])).toEqual(['d']);
  });
});

test('rollback does not follow a link that has replaced a folder', async () => {
  needs(UNIX);
  const [out, elsewhere] = [scratch(), scratch()];
  await MISHAPS['a damaged archive']!(out, 3);
  fs.renameSync(join(out, 'top/d1'), join(elsewhere, 'd1'));
  fs.symlinkSync(join(elsewhere, 'd1'), join(out, 'top/d1'));
  expect((await rollBack(out)).kept).toEqual(['top/d1']);
  expect(Object.keys(treeOf(elsewhere))).toEqual(['d1', 'd1/f1']);
});

test('a finished extraction leaves no record, so rollback touches nothing', async () => {
  const out = scratch();
  await start(tar(file('a', 'x')), out);
  await expect(rollBack(out)).rejects.toMatchObject({ code: 'not-found' });
  expect(treeOf(out)).toEqual({ a: 'x' });
});

test('a record of version 1 is rolled back', async () => {
  const out = makeTree(scratch(), {
    'd/done': 'abc',
    'd/half': 'a',
    'd/edited': 'abcd',
    'd/grown': 'abc and more',
    s: '-> d',
  });
  fs.utimesSync(join(out, 'd/done'), 1e9, 1e9);
  writeRecord(1, out, [
    '["folder","d"]',
    '["file","d/done",3,1000000000]',
    '["file","d/edited",3,1000000000]',
    '["settled",0,2]',
    '["symlink","s","d"]',
    '["file","d/grown",3,1000000000]',
    '["file","d/half",3,1000000000]',
    '["file","d/to',
  ]);
  await rollBack(out);
  expect(treeOf(out)).toEqual({ d: '/', 'd/edited': 'abcd', 'd/grown': 'abc and more' });
});
