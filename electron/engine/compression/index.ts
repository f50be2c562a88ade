import { Readable, pipeline } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import {
  type Compression,
  type ExternalCompression,
  isBuiltIn,
  lastExtension,
  promisedCompression,
} from '../../../shared/compression.js';
import { type ByteSink, type ByteSource, iterableSource } from '../byte-stream.js';
import { TarsierError } from '../error.js';
import { type JobOptions, Pace } from '../job.js';
import { FileSource, type OpenFile } from './file-source.js';

export type { OpenFile };

/** A regular file, which the caller closes, or a stream, which is closed for the caller. */
export type Input = OpenFile | ByteSource;

/** A place where decompression can start. */
export interface SeekPoint {
  /** The offset in the compressed file. */
  readonly input: number;
  /** The offset in the uncompressed data. */
  readonly output: number;
  /** What the format needs to go on from here. */
  readonly state: Uint8Array;
}

export interface Decompressed extends ByteSource {
  /** Outermost first; empty for plain data. */
  readonly layers: readonly (Compression | ExternalCompression)[];
  /** Bytes of the input dealt with so far. */
  readonly consumed: number;
  /** Junk after the last compressed stream, known at the end. Zero padding is not junk. */
  readonly trailingBytes: number;
  /** Grows while reading, when asked for. */
  readonly seekPoints: readonly SeekPoint[];
}

export interface DecompressOptions {
  /** Asked about the first 512 bytes of each layer, before any magic number is looked for. */
  readonly isPlain: (head: Buffer) => boolean;
  readonly seekPoints?: boolean | undefined;
  /** Go on after corrupt data, and report here the range of compressed bytes that was lost. */
  readonly salvage?: ((lost: { start: number; end: number }) => void) | undefined;
}

export async function decompress(input: Input, options: DecompressOptions): Promise<Decompressed> {
  const raw: ByteSource = 'fd' in input ? new FileSource(input) : input;
  let consumed = 0;
  let head: Buffer | undefined = Buffer.alloc(0);
  while (head.length < 512) {
    const chunk = await raw.read();
    if (chunk === undefined) break;
    head = Buffer.concat([head, chunk]);
  }
  const isGzip = !options.isPlain(head.subarray(0, 512)) && head[0] === 0x1f && head[1] === 0x8b;
  const plain: ByteSource = {
    async read() {
      const chunk = head?.length ? head : await raw.read();
      head = undefined;
      consumed += chunk?.length ?? 0;
      return chunk;
    },
    close: () => raw.close(),
  };
  if (raw instanceof FileSource) {
    plain.skip = (length) => {
      raw.position = consumed;
      head = undefined;
      const skipped = raw.skip(length);
      consumed += skipped;
      return skipped;
    };
  }
  return {
    ...(isGzip ? gunzip(plain, () => consumed) : plain),
    layers: isGzip ? ['gzip'] : [],
    get consumed() {
      return consumed;
    },
    trailingBytes: 0,
    seekPoints: [],
  };
}

function gunzip(source: ByteSource, offset: () => number): ByteSource {
  async function* copies(): AsyncGenerator<Buffer> {
    for (let chunk; (chunk = await source.read());) yield Buffer.from(chunk);
  }
  const inflater = createGunzip({ chunkSize: 1 << 20 });
  pipeline(Readable.from(copies()), inflater, (error) => error && inflater.destroy(error));
  const output = iterableSource(inflater);
  return {
    read: () =>
      output.read().catch((cause: NodeJS.ErrnoException) => {
        const code = cause.code === 'Z_BUF_ERROR' ? 'truncated' : 'bad-compression';
        const message = `The gzip data is damaged at byte ${offset()}.`;
        throw new TarsierError(code, message, { offset: offset(), cause });
      }),
    close: () => output.close().then(() => source.close()),
  };
}

/** The uncompressed bytes from `offset` on. */
export async function decompressFrom(
  file: OpenFile,
  known: Pick<Decompressed, 'layers' | 'seekPoints'>,
  offset: number,
  job: JobOptions = {},
): Promise<ByteSource> {
  if (known.layers.length === 0) return new FileSource(file, offset);
  const source = await decompress(file, { isPlain: () => false });
  let bytes = 0;
  const pace = new Pace(job, () => ({
    done: source.consumed,
    total: file.size,
    bytes,
    entries: 0,
  }));
  let first: Buffer | undefined;
  while ((first = await source.read()) && bytes + first.length <= offset) {
    bytes += first.length;
    if (pace.due()) await pace.pause();
  }
  first = first?.subarray(offset - bytes);
  return {
    async read() {
      const chunk = first ?? (await source.read());
      first = undefined;
      return chunk;
    },
    close: () => source.close(),
  };
}

/** A sink that compresses into `sink`, and ends it at its own end. */
export async function compress(
  sink: ByteSink,
  format: Compression,
  options: { readonly level?: number | undefined } = {},
): Promise<ByteSink> {
  if (format !== 'gzip') throw new TarsierError('unsupported', `Cannot write ${format}.`);
  const level = options.level ?? 6;
  return {
    write: (chunk) => sink.write(gzipSync(chunk, { level })),
    end: () => sink.end(),
    abort: () => sink.abort(),
  };
}

/** Extensions of archives and compressions that are neither read nor written. */
const FOREIGN_EXTENSIONS = new Set(['zip', '7z', 'rar', 'br', 'bz', 'bz3', 'lrz', 'sz', 'cpio']);

/** The compression to write under this name; undefined for a plain tar. */
export function compressionForName(fileName: string): Compression | undefined {
  const format = promisedCompression(fileName);
  if (format !== undefined && isBuiltIn(format)) return format;
  const extension = lastExtension(fileName);
  if (format === undefined && !FOREIGN_EXTENSIONS.has(extension)) return undefined;
  throw new TarsierError(
    'unsupported',
    `Tarsier cannot write ${fileName.slice(-extension.length - 1)} files; ` +
      'end the name with .tar, .tar.gz, .tar.xz, .tar.zst or .tar.bz2.',
  );
}
