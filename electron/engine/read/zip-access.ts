import type { StoredSource } from '../../../shared/archive-source.js';
import { type DataReader, gather, NO_DATA } from '../base/data-reader.js';
import { type JobOptions, Pace } from '../base/job.js';
import type { EntryAccess } from '../formats/format.js';
import { ContentReader } from '../formats/zip/content.js';
import { Directory } from '../formats/zip/directory.js';
import { headerOf, type Listing, type ZipEntry } from '../formats/zip/entry.js';
import { Keyring } from '../formats/zip/keyring.js';
import { FLAGS, METHODS } from '../formats/zip/layout.js';
import { withLinkTarget } from '../formats/zip/link-target.js';
import { partsOf } from '../formats/zip/parts.js';
import { BufferedInput } from '../formats/zip/buffered-input.js';
import { LocalHeaders } from '../formats/zip/salvage.js';
import type { Input } from '../io/input.js';
import { InputStream } from '../io/input-stream.js';
import { locatorOf, type StoredHeader } from '../model/header.js';
import type { Recoder } from '../model/name.js';
import { assertUnchanged, inputOf } from './archive-source.js';
import { RELEASE_MS, SeekableStream } from './indexed/seekable-stream.js';

const READ_BYTES = 16 * 1024;
/** A file up to this size is decoded whole, and so verified, whichever part of it is wanted. */
const WHOLE_BYTES = 1024 * 1024;
/** One stream serves a long read, such as a checksum, and one whatever is looked at meanwhile. */
const KEPT_STREAMS = 2;
const NO_LAYERS = { layers: [], seekPoints: [] };

/** Reads single entries of a zip. Several reads may be under way at once. */
export class ZipAccess implements EntryAccess {
  private readonly input: Input;
  private readonly file: BufferedInput;
  private readonly keyring: Keyring;
  private listing: Promise<Listing> | undefined;
  private readonly idleReaders: ContentReader[] = [];
  /** Holds the content of the large files that were read last, by locator. */
  private readonly streams = new Map<number, SeekableStream>();
  private release: NodeJS.Timeout | undefined;

  constructor(
    private readonly source: StoredSource,
    private readonly hasDirectory: boolean,
    private readonly recode: Recoder | undefined,
  ) {
    this.input = inputOf(source);
    this.file = new BufferedInput(this.input, READ_BYTES);
    this.keyring = new Keyring(source);
  }

  async header(index: number, locator: number): Promise<StoredHeader> {
    const entry = await this.entryAt(locator);
    const header = { ...headerOf(entry, index, this.recode), parts: partsOf(entry, this.file) };
    if (header.type !== 'symlink') return header;
    return this.withContent(entry, header, (content) =>
      withLinkTarget(header, content, this.recode),
    );
  }

  data(header: StoredHeader, start: number, job: JobOptions): DataReader {
    if (header.type !== 'file') return NO_DATA;
    let opened: Promise<DataReader> | undefined;
    return { read: async () => (await (opened ??= this.open(header, start, job))).read() };
  }

  async close(): Promise<void> {
    const held = [...this.streams.values(), ...this.idleReaders.splice(0)];
    this.streams.clear();
    await Promise.all(held.map((reader) => reader.close()));
    clearTimeout(this.release);
    this.release = undefined;
    this.input.close();
  }

  private async open(header: StoredHeader, start: number, job: JobOptions): Promise<DataReader> {
    const entry = await this.entryAt(locatorOf(header));
    const { size, packedSize, method, flags } = entry.record;
    if (size <= WHOLE_BYTES) {
      // Asking for a byte more has an empty file verified too.
      const whole = await this.withContent(entry, header, (content) => gather(content, size + 1));
      const chunks = start < size ? [whole.subarray(start)] : [];
      return { read: () => Promise.resolve(chunks.pop()) };
    }
    const isPlain = method === METHODS.stored && packedSize === size && !(flags & FLAGS.encrypted);
    if (!isPlain || start === 0) return (await this.streamOf(entry, header)).from(start, job);
    // A part of a stored file is read where it lies. Only a read from the start can verify the CRC.
    const part = new InputStream(this.input, entry.dataOffset + start);
    return {
      read: async () => {
        this.releaseSoon();
        const left = entry.dataOffset + size - part.position;
        const chunk = left > 0 ? await part.read() : undefined;
        return chunk && Buffer.from(chunk.subarray(0, left));
      },
    };
  }

  private async streamOf(entry: ZipEntry, header: StoredHeader): Promise<SeekableStream> {
    const { streams } = this;
    const locator = locatorOf(header);
    const stream =
      streams.get(locator) ??
      new SeekableStream(this.source, NO_LAYERS, (input) => {
        const content = this.newReader(input);
        content.start(entry, header.path);
        return Promise.resolve(content);
      });
    streams.delete(locator);
    streams.set(locator, stream);
    for (const [oldest, dropped] of [...streams].slice(0, -KEPT_STREAMS)) {
      streams.delete(oldest);
      await dropped.close();
    }
    return stream;
  }

  private async withContent<Result>(
    entry: ZipEntry,
    { path }: StoredHeader,
    use: (content: DataReader) => Promise<Result>,
  ): Promise<Result> {
    const content = this.idleReaders.pop() ?? this.newReader(this.input);
    content.start(entry, path);
    try {
      return await use(content);
    } finally {
      this.idleReaders.push(content);
      this.releaseSoon();
    }
  }

  private newReader(input: Input): ContentReader {
    return new ContentReader(new BufferedInput(input, READ_BYTES), this.keyring, new Pace({}));
  }

  private async entryAt(locator: number): Promise<ZipEntry> {
    const { input, file } = this;
    assertUnchanged(this.source);
    try {
      this.listing ??= this.hasDirectory
        ? Directory.open(input, file, new Pace({}))
        : Promise.resolve(new LocalHeaders(file, input.size, new Pace({})));
      return (await this.listing).entryAt(locator);
    } finally {
      this.releaseSoon();
    }
  }

  private releaseSoon(): void {
    this.release ??= setTimeout(() => this.input.close(), RELEASE_MS).unref();
    this.release.refresh();
  }
}
