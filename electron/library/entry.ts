import { constants } from 'node:buffer';
import type { EntryType, HeaderFormat } from '../../shared/entry-kind.js';
import type { Layer } from '../../shared/stack.js';
import {
  byteString,
  type Extent,
  quotedName,
  TarsierError,
  toBytes,
  toText,
} from '../engine/base/index.js';
import {
  hasContent,
  type Header,
  headerJson,
  type HeaderJson,
  isStored,
  NO_RECORDS,
  type PaxRecords,
  withHoles,
} from '../engine/model/index.js';
import type { Content } from './content.js';
import type { Origin } from './origin.js';

export interface EntryJson extends HeaderJson {
  pax: Record<string, string>;
  globalPax: Record<string, string>;
}

/** Says what an entry is, without its content. */
export interface EntryInfo {
  /**
   * The path is as stored, less trailing slashes. A byte that is not UTF-8 is spelled out, as in
   * `caf\xe9`.
   */
  readonly path: string;
  readonly pathBytes: Buffer;
  readonly type: EntryType;
  /** The size counts the content, a sparse file's holes included. */
  readonly size: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly uname: string;
  readonly gname: string;
  /** The time is in whole seconds since 1970, rounded down. */
  readonly mtime: number;
  readonly mtimeNanos: number;
  /** The target is empty for anything but a link. */
  readonly linkTarget: string;
  readonly linkTargetBytes: Buffer;
  readonly deviceMajor: number;
  readonly deviceMinor: number;
  /** Holds the entry's own pax records, as text. */
  readonly pax: Readonly<Record<string, string>>;
  /** These global records are in force for the entry. */
  readonly globalPax: Readonly<Record<string, string>>;
  /** Says where a sparse file has data. */
  readonly sparse: readonly Extent[] | undefined;
  /**
   * This and the offsets, which count bytes of the tar stream, are known for an entry that was
   * read.
   */
  readonly format: HeaderFormat | undefined;
  readonly headerOffset: number | undefined;
  readonly contentOffset: number | undefined;
  readonly endOffset: number | undefined;
  /** In a stack or an image, these give the entry's archive, and its number, from 1. */
  readonly archive?: string | undefined;
  readonly layer?: number | undefined;
  /** This command made that layer of an image. */
  readonly layerCommand?: string | undefined;
  toJSON(): EntryJson;
}

/** The content of an entry from `read` or `pack` can be read until the next entry is asked for. */
export interface Entry extends EntryInfo {
  /** Gives the content in constant memory. Each chunk is the caller's to keep. */
  chunks(): AsyncIterable<Buffer>;
  bytes(): Promise<Buffer>;
  /** Gives the content decoded as UTF-8. */
  text(): Promise<string>;
}

export interface StoredEntry extends Entry {
  readonly format: HeaderFormat;
  readonly headerOffset: number;
  readonly contentOffset: number;
  readonly endOffset: number;
}

/** Holds what the engine knows of an entry, and the library does not show. */
export interface EntryParts {
  readonly header: Header;
  readonly content: Content;
  /** Only an entry that was read from an archive has an origin. */
  readonly origin?: Origin | undefined;
}

export class HeaderEntry implements Entry {
  readonly path: string;
  readonly type: EntryType;
  readonly size: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly uname: string;
  readonly gname: string;
  readonly mtime: number;
  readonly mtimeNanos: number;
  readonly linkTarget: string;
  readonly deviceMajor: number;
  readonly deviceMinor: number;
  readonly format: HeaderFormat | undefined;
  readonly headerOffset: number | undefined;
  readonly contentOffset: number | undefined;
  readonly endOffset: number | undefined;
  readonly #parts: EntryParts;

  constructor(parts: EntryParts) {
    const { header } = (this.#parts = parts);
    this.path = toText(header.path);
    this.type = header.type;
    this.size = header.size;
    this.mode = header.mode;
    this.uid = header.uid;
    this.gid = header.gid;
    this.uname = toText(header.uname);
    this.gname = toText(header.gname);
    this.mtime = header.mtime;
    this.mtimeNanos = header.mtimeNanos;
    this.linkTarget = toText(header.linkTarget);
    this.deviceMajor = header.deviceMajor;
    this.deviceMinor = header.deviceMinor;
    if (isStored(header)) {
      this.format = header.format;
      this.headerOffset = header.headerOffset;
      this.contentOffset = header.contentOffset;
      this.endOffset = header.endOffset;
    }
    // An assignment could never reach the header, so it had better fail.
    Object.freeze(this);
  }

  static partsOf(entry: EntryInfo): EntryParts {
    if (entry instanceof HeaderEntry) return entry.#parts;
    const message =
      'This is not an entry; make or change one with the functions of “tarsier/entries”.';
    throw new TarsierError('invalid-argument', message);
  }

  get archive(): string | undefined {
    return this.#layer?.name;
  }

  get layer(): number | undefined {
    return this.#layer?.number;
  }

  get layerCommand(): string | undefined {
    return this.#layer?.command;
  }

  get #layer(): Layer | undefined {
    const { header } = this.#parts;
    return isStored(header) ? header.layer : undefined;
  }

  get pathBytes(): Buffer {
    return toBytes(this.#parts.header.path);
  }

  get linkTargetBytes(): Buffer {
    return toBytes(this.#parts.header.linkTarget);
  }

  get pax(): Record<string, string> {
    return recordsAsText(this.#parts.header.pax);
  }

  get globalPax(): Record<string, string> {
    const { header } = this.#parts;
    return recordsAsText(isStored(header) ? header.globalPax : NO_RECORDS);
  }

  get sparse(): Extent[] | undefined {
    return this.#parts.header.sparse?.map((extent) => ({ ...extent }));
  }

  async *chunks(): AsyncGenerator<Buffer, undefined> {
    // What other types may store, such as a dump directory's listing, is not content.
    if (!hasContent(this.type)) return;
    const reading = this.#parts.content.open();
    try {
      const content = withHoles(this.#parts.header, reading);
      for (let chunk; (chunk = await content.read()) !== undefined;) yield Buffer.from(chunk);
    } finally {
      await reading.close?.();
    }
  }

  bytes(): Promise<Buffer> {
    return this.#whole(LARGEST_BUFFER);
  }

  async text(): Promise<string> {
    return (await this.#whole(constants.MAX_STRING_LENGTH)).toString();
  }

  toJSON(): EntryJson {
    return { ...headerJson(this.#parts.header), pax: this.pax, globalPax: this.globalPax };
  }

  async #whole(most: number): Promise<Buffer> {
    const { header, content } = this.#parts;
    if (header.size > most) {
      const message = `${quotedName(header.path)} is too large to hold at once; read its chunks instead.`;
      throw new TarsierError('limit', message);
    }
    await content.hold?.();
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }
}

/**
 * No buffer is larger in Node 20. Later versions would try to fill the memory with a sparse file's
 * holes.
 */
export const LARGEST_BUFFER = 2 ** 32;

function recordsAsText(records: PaxRecords): Record<string, string> {
  return Object.fromEntries(
    [...records].map(([keyword, value]) => [toText(byteString(keyword)), toText(value)]),
  );
}
