import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import {
  type Compression,
  type Entry,
  read,
  type ReadOptions,
  type StoredEntry,
  TarsierError,
  write,
  type WriteOptions,
} from 'tarsier';
import {
  type Attributes,
  directoryEntry,
  fileEntry,
  hardlinkEntry,
  symlinkEntry,
  withChanges,
} from 'tarsier/entries';
import { all, failureOf, fieldsOf, noticeOf, onProgress, sha256 } from './shapes.js';

const OWNED: Attributes = {
  mode: 0o600,
  uid: 1000,
  gid: 100,
  uname: 'ada',
  gname: Buffer.from('staff'),
  mtime: new Date(1_600_000_000_250),
  pax: { comment: 'hello' },
};

export const sampleEntries = (): Entry[] => [
  directoryEntry('app', { mtime: 1_600_000_000 }),
  fileEntry('app/config', 'port=80', OWNED),
  fileEntry(Buffer.from('app/caf\xe9', 'latin1'), new Uint8Array([1, 2, 3])),
  fileEntry(`app/${'long'.repeat(30)}`, { size: 4, chunks: [Buffer.from('data')] }),
  symlinkEntry('app/current', 'config', { mode: 0o777 }),
  hardlinkEntry('app/same', 'app/config', { mode: 0o600 }),
];

export const bytesOf = (entries: Entry[], options?: WriteOptions): Promise<Buffer> =>
  buffer(write(entries, options) satisfies Readable);

const pathsOf = async (entries: AsyncIterable<StoredEntry>): Promise<string[]> =>
  (await all(entries)).map(({ path }) => path.slice(0, 20));

async function contents(archive: Buffer): Promise<object[]> {
  const found: object[] = [];
  for await (const entry of read(archive)) {
    const offsets: number[] = [entry.headerOffset, entry.contentOffset, entry.endOffset];
    const bytes: Buffer = await entry.bytes();
    const text: string = await entry.text();
    const chunks: Buffer[] = await all(entry.chunks());
    const content = [bytes.toString('hex'), Buffer.concat(chunks).toString('hex'), text.length];
    found.push({ ...fieldsOf(entry), offsets, content, json: entry.toJSON() });
  }
  return found;
}

async function* changed(entries: AsyncIterable<Entry>): AsyncGenerator<Entry> {
  for await (const entry of entries) {
    if (entry.type !== 'symlink') yield entry;
    else yield withChanges(entry, { path: 'app/latest', linkTarget: 'same', mtime: 5, uid: 7 });
  }
}

export async function inMemory(): Promise<object> {
  const archive = await bytesOf(sampleEntries());
  const plain = (): Entry[] => [fileEntry('a', 'one'), symlinkEntry('b', 'a')];

  const formats: Record<string, string> = {};
  for (const format of ['pax', 'ustar', 'gnu'] as const)
    formats[format] = sha256(await bytesOf(plain(), { format }));

  const compressions: Record<string, string[]> = {};
  for (const compression of ['gzip', 'xz', 'zstd', 'bzip2'] satisfies Compression[]) {
    const bytes = await bytesOf(plain(), { compression, level: 1 });
    const paths = await pathsOf(read(Readable.from([bytes])));
    compressions[compression] = [bytes.toString('hex', 0, 3), ...paths];
  }

  const damaged = (await bytesOf(plain())).fill('?', 0, 1);
  const late = Buffer.concat([(await bytesOf(plain())).subarray(0, 1024), damaged]);
  const notices: string[] = [];
  const options: ReadOptions = {
    salvage: true,
    encoding: 'Latin-1',
    signal: new AbortController().signal,
    onProgress,
    onNotice: (notice) => notices.push(noticeOf(notice)),
  };
  const own = new TarsierError('io', 'It failed.', { offset: 3, cause: 'why' });

  return {
    written: sha256(archive),
    read: await contents(archive),
    copied: sha256(await buffer(write(read(archive)))),
    rewritten: sha256(await buffer(write(changed(read(archive))))),
    formats,
    compressions,
    recoded: await pathsOf(read(archive, options)),
    salvaged: [await pathsOf(read(late, options)), notices],
    ownError: [own instanceof Error, own.code, own.message, own.offset, own.cause],
    failuresInMemory: [
      await failureOf(() => all(read(Buffer.from('Only some words.'.repeat(64))))),
      await failureOf(() => all(read(archive.subarray(0, 700)))),
      await failureOf(() => all(read(late))),
      await failureOf(() => all(read(archive, { signal: AbortSignal.abort() }))),
      await failureOf(async () => (await all(read(archive)))[1]?.bytes()),
      await failureOf(() => bytesOf(sampleEntries(), { format: 'ustar' })),
    ],
  };
}
