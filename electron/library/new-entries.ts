import { quoted } from '../../shared/visible-text.js';
import {
  type ByteString,
  diskError,
  fromBytes,
  fromText,
  iterableSource,
  NO_NAME,
  quotedName,
  TarsierError,
} from '../engine/base/index.js';
import { wrongSize } from '../engine/formats/tar/index.js';
import { FileContent, fs, toDiskPath } from '../engine/io/index.js';
import {
  type Header,
  isLink,
  isStored,
  makeHeader,
  type PaxRecords,
  type StoredHeader,
  withoutTrailingSlashes,
} from '../engine/model/index.js';
import { Describer, itemUnder } from '../engine/write/index.js';
import { type Content, contentOf, PassingContent, type Reading } from './content.js';
import { type Entry, HeaderEntry } from './entry.js';

/** Text is stored as UTF-8, and bytes as they are. */
export type Name = string | Uint8Array;

/** Without these an entry has mode 644 (755 for a folder), owner 0 and time 0. */
export interface Attributes {
  readonly mode?: number | undefined;
  readonly uid?: number | undefined;
  readonly gid?: number | undefined;
  readonly uname?: Name | undefined;
  readonly gname?: Name | undefined;
  /** The time is a date, or seconds since 1970. */
  readonly mtime?: Date | number | undefined;
  /** Replaces the entry's own pax records. One that repeats a field is left out. */
  readonly pax?: Readonly<Record<string, Name>> | undefined;
}

export interface Changes extends Attributes {
  readonly path?: Name | undefined;
  readonly linkTarget?: Name | undefined;
}

/**
 * Describes content that is not in memory. A header comes before its content, so the size must be
 * known.
 */
export interface StreamedContent {
  readonly size: number;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export function fileEntry(
  path: Name,
  content: string | Uint8Array | StreamedContent,
  attributes: Attributes = {},
): Entry {
  if (typeof content === 'string' || content instanceof Uint8Array) {
    const bytes = Buffer.from(content);
    return newEntry(
      { type: 'file', size: bytes.length },
      { ...attributes, path },
      contentOf([bytes]),
    );
  }
  return newEntry(
    { type: 'file', size: content.size },
    { ...attributes, path },
    streamed(bytesOf(path), content),
  );
}

export function directoryEntry(path: Name, attributes: Attributes = {}): Entry {
  return newEntry({ type: 'directory' }, { ...attributes, path });
}

/** `target` is relative to the link's folder. */
export function symlinkEntry(path: Name, target: Name, attributes: Attributes = {}): Entry {
  return newEntry({ type: 'symlink' }, { ...attributes, path, linkTarget: target });
}

/** `target` is the path of an earlier entry. */
export function hardlinkEntry(path: Name, target: Name, attributes: Attributes = {}): Entry {
  return newEntry({ type: 'hardlink' }, { ...attributes, path, linkTarget: target });
}

/** Makes the entry for `path`, relative to `base`, without what a folder holds. */
export async function entryFromDisk(
  base: string,
  path: string,
  options: {
    readonly preserve?: boolean | undefined;
    readonly reproducible?: boolean | undefined;
  } = {},
): Promise<Entry> {
  const { source, name } = itemUnder(base, path);
  let header: Header | undefined;
  try {
    const stats = await fs.promises.lstat(toDiskPath(source), { bigint: true });
    header = new Describer(options).describe(source, name || fromText('.'), stats);
  } catch (error) {
    throw diskError(error, `read ${quotedName(source)}`);
  }
  if (header === undefined) {
    const message = `${quotedName(source)} is a socket, or a pipe or device that only “preserve” stores.`;
    throw new TarsierError('cannot-encode', message);
  }
  const { type, size } = header;
  const open: Content['open'] = () =>
    new FileContent(source, { size }, Buffer.allocUnsafe(Math.min(size, CHUNK_SIZE)));
  return new HeaderEntry({ header, content: type === 'file' ? { open } : contentOf([]) });
}

const CHUNK_SIZE = 256 * 1024;

/** Gives the same entry and content, under another name or with other attributes. */
export function withChanges(entry: Entry, changes: Changes): Entry {
  const parts = HeaderEntry.partsOf(entry);
  const header = changed(parts.header, changes);
  return new HeaderEntry({ ...parts, header: isStored(header) ? withoutBytes(header) : header });
}

function newEntry(
  given: Pick<Header, 'type'> & Partial<Header>,
  changes: Changes,
  content = contentOf([]),
): Entry {
  return new HeaderEntry({
    header: changed(makeHeader({ ...given, path: NO_NAME }), changes),
    content,
  });
}

function changed(header: Header, changes: Changes): Header {
  const name = (given: Name | undefined, old: ByteString): ByteString =>
    given === undefined ? old : bytesOf(given);
  const { mode = header.mode, uid = header.uid, gid = header.gid, mtime, pax } = changes;
  return {
    ...header,
    path: withoutTrailingSlashes(name(changes.path, header.path)),
    linkTarget: isLink(header.type) ? name(changes.linkTarget, header.linkTarget) : NO_NAME,
    uname: name(changes.uname, header.uname),
    gname: name(changes.gname, header.gname),
    mode: mode & 0o7777,
    uid,
    gid,
    ...(mtime !== undefined && timeOf(mtime)),
    ...(pax !== undefined && { pax: recordsOf(pax) }),
  };
}

function withoutBytes(header: StoredHeader): StoredHeader {
  return { ...header, bytes: undefined };
}

function bytesOf(name: Name): ByteString {
  return typeof name === 'string' ? fromText(name) : fromBytes(name);
}

/** A double holds today's times to about a microsecond. */
function timeOf(time: Date | number): Pick<Header, 'mtime' | 'mtimeNanos'> {
  const seconds = typeof time === 'number' ? time : time.getTime() / 1000;
  const mtime = Math.floor(seconds);
  return { mtime, mtimeNanos: Math.min(Math.round((seconds - mtime) * 1e6), 999_999) * 1000 };
}

function recordsOf(records: Readonly<Record<string, Name>>): PaxRecords {
  return new Map(
    Object.entries(records).map(([keyword, value]) => {
      if (/^[^=\0]+$/.test(keyword)) return [fromText(keyword), bytesOf(value)];
      throw new TarsierError('invalid-argument', `${quoted(keyword)} cannot be a pax keyword.`);
    }),
  );
}

function streamed(path: ByteString, { size, chunks }: StreamedContent): Content {
  const source = iterableSource(chunks);
  let left = size;
  const reading: Reading = {
    async read() {
      const chunk = await source.read();
      left -= chunk?.length ?? 0;
      if (chunk === undefined ? left !== 0 : left < 0) throw wrongSize(path, size);
      return chunk;
    },
    close: () => source.close(),
  };
  return new PassingContent(path, reading, true);
}
