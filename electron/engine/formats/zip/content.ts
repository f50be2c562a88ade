// This file turns an entry's stored bytes into its content, which is decrypted, inflated, and held
// to its size and CRC.
import { crc32 } from 'node:zlib';
import { countOf } from '../../../../shared/format.js';
import type { ByteSource } from '../../base/byte-stream.js';
import type { ByteString } from '../../base/byte-string.js';
import type { DataReader } from '../../base/data-reader.js';
import type { TarsierError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { createInflater, type Inflater } from '../../compression/gzip/inflater.js';
import type { ZipEntry } from './entry.js';
import { badContent, cutOffIn, unreadable, wrongPassword } from './faults.js';
import type { Keyring } from './keyring.js';
import { FLAGS, methodName, METHODS } from './layout.js';
import { LARGEST_READ, type BufferedInput } from './buffered-input.js';
import type { ZipRecord } from './record.js';

const OUTPUT_BYTES = 512 * 1024;

/** Gives the method of the data itself, under any encryption. */
export function methodOf({ method, extras }: ZipRecord): number {
  return method === METHODS.aes ? (extras.aes?.method ?? method) : method;
}

/** Reads the content of one entry at a time. Its buffers and its inflater serve them all. */
export class ContentReader implements ByteSource {
  /** The stored bytes have been read this far into the file. */
  position = 0;

  private readonly beyondEnd = Buffer.alloc(1);
  private readonly output = Buffer.allocUnsafeSlow(OUTPUT_BYTES);
  private inflater: Inflater | undefined;
  private deflate64: ByteSource | undefined;

  private current: { entry: ZipEntry; path: ByteString } | undefined;
  private decoded: DataReader | undefined;
  private failure: { error: unknown } | undefined;
  private left = 0;
  private crc = 0;
  /** Says whether damage could just as well be a wrong password. */
  private doubtsPassword = false;

  constructor(
    private readonly file: BufferedInput,
    private readonly keyring: Keyring,
    private readonly pace: Pace,
  ) {}

  /**
   * Turns to an entry. Nothing of it is read, and no password asked for, until `read` is called.
   */
  start(entry: ZipEntry, path: ByteString): void {
    this.current = { entry, path };
    this.decoded = this.failure = undefined;
    this.left = entry.record.size;
    this.crc = 0;
    this.doubtsPassword = false;
  }

  /**
   * The last chunk is given only once the whole has been verified, since a caller may stop there.
   */
  async read(): Promise<Buffer | undefined> {
    if (this.failure !== undefined) throw this.failure.error;
    if (this.current === undefined) return undefined;
    const { entry, path } = this.current;
    try {
      const decoded = (this.decoded ??= await this.open(entry, path));
      const chunk = await decoded.read();
      if (chunk === undefined && this.left > 0) throw this.wrongSize(entry, path, 'less');
      if (chunk !== undefined) {
        this.left -= chunk.length;
        if (this.left < 0) throw this.wrongSize(entry, path, 'more');
        this.crc = crc32(chunk, this.crc);
        if (this.left > 0) return chunk;
        if ((await decoded.read()) !== undefined) throw this.wrongSize(entry, path, 'more');
      }
      this.verify(entry, path);
      return chunk;
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }

  async close(): Promise<void> {
    this.inflater?.close();
    this.inflater = undefined;
    await this.deflate64?.close();
  }

  private verify(entry: ZipEntry, path: ByteString): void {
    const { crc, extras, flags } = entry.record;
    if (crc !== this.crc && extras.aes?.version !== 2)
      throw this.fault(entry, path, 'its CRC does not match');
    if (flags & FLAGS.encrypted && entry.record.size > 0) this.keyring.isProven = true;
    this.current = undefined;
  }

  private async open(entry: ZipEntry, path: ByteString): Promise<DataReader> {
    const { record, dataOffset } = entry;
    if (this.deflate64 !== undefined) await this.deflate64.close();
    this.deflate64 = undefined;
    const method = methodOf(record);
    const isStored = method === METHODS.stored || record.packedSize === 0;
    if (!isStored && method !== METHODS.deflate && method !== METHODS.deflate64) {
      throw unreadable(path, `compressed with ${methodName(method)}`);
    }
    const { data, packedSize } =
      record.flags & FLAGS.encrypted
        ? await this.decrypted(entry, path)
        : { data: this.range(path, dataOffset, record.packedSize), packedSize: record.packedSize };
    if (isStored) return data;
    const corrupt = (): TarsierError => this.fault(entry, path, 'its compressed data is corrupt');
    if (method === METHODS.deflate) return this.inflated(data, corrupt);
    const { inflate64 } = await import('./deflate64.js');
    return (this.deflate64 = inflate64(data, { size: record.size, packedSize }, corrupt));
  }

  private range(path: ByteString, start: number, length: number): DataReader {
    let position = start;
    return {
      read: async () => {
        if (position === start + length) return undefined;
        // Deflate can use up any amount of input without giving anything.
        if (position > start && this.pace.due()) await this.pace.pause();
        const bytes = this.file.at(position, Math.min(start + length - position, LARGEST_READ));
        if (bytes.length === 0) throw cutOffIn(path, position);
        this.position = position += bytes.length;
        return bytes;
      },
    };
  }

  private async decrypted(
    entry: ZipEntry,
    path: ByteString,
  ): Promise<{ data: DataReader; packedSize: number }> {
    const { record, dataOffset } = entry;
    const cipher = (await import('./ciphers.js')).cipherOf(record);
    if (cipher === undefined) throw unreadable(path, 'encrypted in a scheme of PKWARE’s own');
    const { headBytes, tailBytes } = cipher;
    const packedSize = record.packedSize - headBytes - tailBytes;
    if (packedSize < 0) throw badContent(path, 'it is too short to be encrypted', dataOffset);
    const head = Buffer.from(this.file.at(dataOffset, headBytes));
    if (head.length < headBytes) throw cutOffIn(path, dataOffset + head.length);
    const decryption = await this.keyring.unlock(path, (password) => cipher.start(password, head));
    this.doubtsPassword = cipher.isEasilyFooled && !this.keyring.isProven;

    const stored = this.range(path, dataOffset + headBytes, packedSize);
    let isDone = false;
    const read = async (): Promise<Buffer | undefined> => {
      const bytes = await stored.read();
      if (bytes !== undefined) return decryption.update(bytes);
      const tail = this.file.at(dataOffset + headBytes + packedSize, tailBytes);
      if (!isDone && !decryption.isAuthentic(tail)) {
        throw badContent(path, 'its authentication code does not match', dataOffset);
      }
      isDone = true;
      return undefined;
    };
    return { data: { read }, packedSize };
  }

  private inflated(data: DataReader, corrupt: () => TarsierError): DataReader {
    const inflater = (this.inflater ??= createInflater());
    inflater.reset();
    let input: Buffer | undefined;
    return {
      read: async () => {
        // Before it gives up for want of input, a step hands over all the output that is left.
        while ((input ??= await data.read()) !== undefined) {
          // The last chunk must stay as it is while the end of the data is looked for.
          const output = this.left === 0 ? this.beyondEnd : this.output;
          const step = await inflater.step(input, output);
          if (step === undefined) {
            // An inflater does not recover from an error.
            inflater.close();
            this.inflater = undefined;
            throw corrupt();
          }
          if (step.produced > 0 || step.consumed > 0) input = input.subarray(step.consumed);
          else input = undefined;
          if (step.produced > 0) return output.subarray(0, step.produced);
        }
        return undefined;
      },
    };
  }

  private wrongSize(entry: ZipEntry, path: ByteString, how: 'more' | 'less'): TarsierError {
    return this.fault(
      entry,
      path,
      `it is ${how} than the ${countOf(entry.record.size, 'byte')} that the zip states`,
    );
  }

  private fault({ dataOffset }: ZipEntry, path: ByteString, problem: string): TarsierError {
    return this.doubtsPassword ? wrongPassword(path, false) : badContent(path, problem, dataOffset);
  }
}
