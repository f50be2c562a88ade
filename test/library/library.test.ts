import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test, vi } from 'vitest';
import { check, tarbombCheck } from '../../electron/library/checks.js';
import {
  directoryEntry,
  entryFromDisk,
  fileEntry,
  withChanges,
} from '../../electron/library/entries.js';
import { headerBytes, headerFields, paxValue } from '../../electron/library/headers.js';
import { type Check, type Entry, pack, read, unpack, write } from '../../electron/library/index.js';
import { entry, file, folder, GNU, longName, pax, tar } from '../support/raw-tar.js';
import { readAll } from '../support/reading.js';
import { makeTree, scratch, treeOf } from '../support/scratch.js';

const TWO = tar(file('a', 'first'), file('b', 'second'));
const first = async (archive: Buffer) => (await read(archive).next()).value!;

async function* mapped(archive: Buffer, change: (entry: Entry) => Entry[] | Promise<Entry[]>) {
  for await (const entry of read(archive)) yield* await change(entry);
}

describe('reading', () => {
  test('takes a path, bytes, a Node stream or a web stream', async () => {
    const path = join(scratch(), 'a.tar');
    fs.writeFileSync(path, TWO);
    for (const source of [
      path,
      new Uint8Array(TWO),
      fs.createReadStream(path),
      Readable.toWeb(Readable.from([TWO])),
    ]) {
      expect((await readAll(source)).entries).toMatchObject([
        { content: 'first' },
        { content: 'second' },
      ]);
    }
  });

  test('refuses what is none of those', async () => {
    for (const source of [undefined, 7, Readable.from(['text'])]) {
      expect((await readAll(source as never)).error?.code).toBe('invalid-argument');
    }
  });

  test('content is gone once the next entry is asked for', async () => {
    const entries = read(TWO);
    const { value } = await entries.next();
    expect(await (await entries.next()).value!.text()).toBe('second');
    await expect(value!.text()).rejects.toMatchObject({ code: 'stale-content' });
  });

  test('a read that is left running does not disturb the next entry', async () => {
    const entries = read(tar(file('a', Buffer.alloc(3e6)), file('b', 'second')));
    const abandoned = (await entries.next()).value!.bytes().catch((error) => error.code);
    expect(await (await entries.next()).value!.text()).toBe('second');
    expect(await abandoned).toBe('stale-content');
  });

  test('chunks are the caller’s to keep', async () => {
    const content = Buffer.from(Array.from({ length: 5e6 }, (_, at) => at % 251));
    const path = join(scratch(), 'a.tar');
    fs.writeFileSync(path, tar(file('a', content)));
    const chunks = [];
    for await (const entry of read(path))
      for await (const chunk of entry.chunks()) chunks.push(chunk);
    expect(Buffer.concat(chunks).equals(content)).toBe(true);
  });

  test('leaving the loop closes the stream', async () => {
    const stream = Readable.from([TWO, TWO]);
    for await (const entry of read(stream)) if (entry.path === 'a') break;
    expect(stream.destroyed).toBe(true);
  });

  test('an entry cannot be changed by assignment', async () => {
    const entry = await first(TWO);
    expect(() => Object.assign(entry, { path: 'b' })).toThrow(TypeError);
    await expect(buffer(write([{ ...entry }]))).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});

test('streamed content that was said to be empty is not dropped', async () => {
  const understated = () => [fileEntry('a', { size: 0, chunks: [Buffer.from('x')] })];
  await expect(buffer(write(understated()))).rejects.toThrow('“a”');
  await expect(unpack(scratch(), understated())).rejects.toThrow('“a”');
});

describe('rewriting', () => {
  const LABEL = entry({ name: 'label', type: 'V', magic: GNU });
  const GLOBAL = pax({ uname: 'all', comment: 'kept' }, 'g');

  test('a global record among the headers of a dropped entry still reaches the others', async () => {
    const archive = tar(longName('a'), GLOBAL, file('a'), pax({ gname: 'g' }, 'g'), file('b'));
    const kept = mapped(archive, (entry) => (entry.path === 'a' ? [] : [entry]));
    const { entries } = await readAll(await buffer(write(kept)));
    expect(entries).toMatchObject([{ path: 'b', uname: 'all', gname: 'g' }]);
  });

  test('the last of several large pax headers wins', async () => {
    const large = (path: string) => pax({ path, comment: 'x'.repeat(70_000) });
    const archive = tar(
      large('1'),
      large('a'),
      file('-'),
      large('2'),
      pax({ path: 'b' }),
      file('-'),
      file('c'),
    );
    expect((await readAll(archive)).entries.map(({ path }) => path)).toEqual(['a', 'b', 'c']);
    expect((await buffer(write(read(archive)))).equals(archive)).toBe(true);
  });

  test('records that are not entries survive the loss of their neighbour', async () => {
    const kept = mapped(tar(LABEL, GLOBAL, file('a'), file('b')), (entry) =>
      entry.path === 'a' ? [] : [entry],
    );
    expect(await buffer(write(kept))).toEqual(tar(LABEL, GLOBAL, file('b')));
  });

  test('an added entry overrides globals that would change it', async () => {
    const added = mapped(tar(GLOBAL, file('a')), (entry) => [
      entry,
      fileEntry('new', '', { uname: 'me' }),
    ]);
    expect((await readAll(write(added))).entries).toMatchObject([
      { uname: 'all' },
      { uname: 'me' },
    ]);
  });

  test('an entry can be looked into and still be written', async () => {
    const kept = mapped(TWO, async (entry) => ((await entry.text()) === 'second' ? [entry] : []));
    expect(await buffer(write(kept))).toEqual(tar(file('b', 'second')));
  });

  test('a changed entry keeps its content and other records', async () => {
    const source = tar(pax({ path: 'old', comment: 'note' }), file('a', 'x'));
    const moved = mapped(source, (entry) => [withChanges(entry, { path: 'new', mode: 0o600 })]);
    expect((await readAll(write(moved))).entries).toMatchObject([
      { path: 'new', mode: 0o600, content: 'x', pax: { comment: 'note' } },
    ]);
  });

  test('entries that were collected first are refused, unless they have no content', async () => {
    const collect = async (archive: Buffer) => {
      const entries = [];
      for await (const entry of read(archive)) entries.push(entry);
      return buffer(write(entries));
    };
    await expect(collect(TWO)).rejects.toMatchObject({ code: 'stale-content' });
    expect(await collect(tar(folder('d'), file('e')))).toEqual(tar(folder('d'), file('e')));
  });
});

describe('writing', () => {
  test('takes entries only as the stream is read, and lets go when it is destroyed', async () => {
    let made = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield fileEntry(`f${made++}`, Buffer.alloc(100_000));
      } finally {
        isClosed = true;
      }
    }
    const stream = write(endless());
    expect(made).toBe(0);
    await once(stream, 'readable');
    stream.destroy();
    await vi.waitFor(() => expect(isClosed).toBe(true));
    expect(made).toBeLessThan(50);
  });

  test.each([2, 4])('streamed content must have its stated size, not %i', async (size) => {
    const entries = () => [fileEntry('a', { size, chunks: [Buffer.from('abc')] })];
    await expect(buffer(write(entries()))).rejects.toMatchObject({ code: 'changed' });
    await expect(unpack(scratch(), entries())).rejects.toMatchObject({ code: 'changed' });
  });

  test('one entry comes from one path on disk, without recursion', async () => {
    const base = makeTree(scratch(), { 'd/a': 'x', 'd/b': 'y' });
    const entries = [await entryFromDisk(base, 'd'), await entryFromDisk(base, 'd/b')];
    expect((await readAll(write(entries))).entries).toMatchObject([
      { path: 'd', type: 'directory' },
      { path: 'd/b', content: 'y' },
    ]);
  });
});

describe('checks', () => {
  const noScripts: Check = {
    name: 'policy',
    inspect: ({ path }) =>
      path.endsWith('.sh')
        ? [{ code: 'script', severity: 'error', message: 'It is a script.' }]
        : [],
  };

  test('pack stops at an error', async () => {
    const base = makeTree(scratch(), { 'a.sh': '' });
    await expect(pack(base, ['.'], { checks: [noScripts] }).next()).rejects.toThrow(
      'Refused to pack “a.sh”: it is a script.',
    );
  });

  test('unpack can report an entry and go on, and always runs the security check', async () => {
    const out = scratch();
    const refused: string[] = [];
    const entries = ['a.sh', '../up', 'ok'].map((path) => fileEntry(path, ''));
    await unpack(out, entries, {
      checks: [noScripts],
      onEntryError: (_error, path) => refused.push(path),
    });
    expect([refused, treeOf(out)]).toEqual([['a.sh', '../up'], { ok: '' }]);
  });

  test('one check serves many archives', async () => {
    const checks = [tarbombCheck()];
    for (const root of ['a', 'b']) expect(await check([directoryEntry(root)], checks)).toEqual([]);
  });
});

test('unpack takes what pack gives', async () => {
  const base = makeTree(scratch(), { 'd/a': 'x', 'd/empty': '', 'd/s': '-> a' });
  const out = scratch();
  expect(await unpack(out, pack(base, ['d']))).toEqual({ entries: 4, bytes: 1, notices: [] });
  expect(treeOf(out)).toEqual(treeOf(base));
});

test('raw headers are the stored blocks', async () => {
  const blocks = Buffer.concat([
    pax({ binary: '\xff' }),
    longName('long'),
    file('a', '', { magic: GNU }),
  ]);
  const entry = await first(tar(blocks));
  expect(headerBytes(entry)).toEqual(blocks);
  expect(paxValue(entry, 'binary')).toEqual(Buffer.of(0xff));
  expect(headerFields(blocks.subarray(-512))).toContainEqual({
    name: 'mode',
    offset: 100,
    bytes: Buffer.from('0000644\0'),
  });
});
