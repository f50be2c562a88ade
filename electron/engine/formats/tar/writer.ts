import type { WriteFormat } from '../../../../shared/entry-kind.js';
import type { ByteSink } from '../../base/byte-stream.js';
import type { DataReader } from '../../base/data-reader.js';
import { changedRecords, withRecords } from '../../model/global-records.js';
import {
  hasContent,
  type Header,
  isStored,
  NO_RECORDS,
  type PaxRecords,
  type StoredHeader,
} from '../../model/header.js';
import { dataSize, withHoles } from '../../model/holes.js';
import type { ArchiveWriter, CopySource } from '../format.js';
import { encodeHeader } from './encode.js';
import { wrongSize } from './faults.js';
import { BLOCK_SIZE, padded } from './layout.js';

const BUFFER_SIZE = 1024 * 1024;
const ZEROS = Buffer.alloc(2 * BLOCK_SIZE);

/** Writes a tar stream, an entry at a time. */
export class TarWriter implements ArchiveWriter {
  /** This many bytes of tar have been written. */
  position = 0;

  private readonly buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  private filled = 0;
  private globalPax = NO_RECORDS;

  /** Without a `format`, new entries get the plainest that fits, and copied ones keep theirs. */
  constructor(
    private readonly sink: ByteSink,
    private readonly format?: WriteFormat,
  ) {}

  async add(given: Header, data: DataReader): Promise<void> {
    const format = this.format ?? 'pax';
    const fillsHoles = given.sparse !== undefined && format !== 'pax';
    let header = fillsHoles ? { ...given, sparse: undefined } : given;
    if (format === 'pax' && isStored(given)) header = { ...header, pax: this.recordsToKeep(given) };

    const blocks = encodeHeader(header, format, this.globalPax);
    if (!this.putNow(blocks)) await this.put(blocks);
    if (!hasContent(header.type)) return;

    const size = dataSize(header);
    const content = fillsHoles ? withHoles(given, data) : data;
    let written = 0;
    for (let chunk; (chunk = await content.read()) !== undefined;) {
      // A sparse entry may store more than its map uses.
      if (header.sparse !== undefined) chunk = chunk.subarray(0, size - written);
      written += chunk.length;
      if (written > size) break;
      if (!this.putNow(chunk)) await this.put(chunk);
    }
    if (written !== size) throw wrongSize(header.path, size);
    const padding = ZEROS.subarray(0, padded(size) - size);
    if (!this.putNow(padding)) await this.put(padding);
  }

  /**
   * Writes the entry that `from` stands at, byte for byte; the reader must keep bytes. It is
   * encoded afresh only where the output's format or global records would make those bytes wrong.
   */
  async copy(header: StoredHeader, from: CopySource): Promise<void> {
    await this.copyRecords(from, header.headerOffset);
    const keepsMeaning = this.format === undefined && isSame(this.globalPax, header.inheritedPax);
    if (header.bytes === undefined || !keepsMeaning) return this.add(header, from);
    this.globalPax = header.globalPax;
    await this.put(header.bytes);
    for (let chunk; (chunk = await from.read()) !== undefined;) await this.put(chunk);
    await this.put(await from.readPadding());
  }

  async copyRecords(from: Pick<CopySource, 'takeRecords'>, offset = Infinity): Promise<void> {
    for (const record of from.takeRecords(offset)) {
      if (this.format !== undefined && this.format !== 'pax') continue;
      await this.put(record.bytes);
      this.globalPax = withRecords(this.globalPax, record.globalPax);
    }
  }

  async finish(): Promise<void> {
    await this.put(ZEROS);
    await this.flush();
    await this.sink.end();
  }

  /** Gives an entry's own records, and those it inherited that the output does not supply. */
  private recordsToKeep({ pax, globalPax }: StoredHeader): PaxRecords {
    const missing = changedRecords(this.globalPax, globalPax);
    // The reader's own version makes the next comparison quick.
    if (missing.length === 0 && globalPax.size === this.globalPax.size) this.globalPax = globalPax;
    return missing.length === 0 ? pax : new Map([...missing, ...pax]);
  }

  private putNow(bytes: Buffer): boolean {
    if (bytes.length > BUFFER_SIZE - this.filled) return false;
    this.buffer.set(bytes, this.filled);
    this.filled += bytes.length;
    this.position += bytes.length;
    return true;
  }

  private async put(bytes: Buffer): Promise<void> {
    let rest = bytes;
    while (!this.putNow(rest)) {
      const room = BUFFER_SIZE - this.filled;
      this.putNow(rest.subarray(0, room));
      rest = rest.subarray(room);
      await this.flush();
    }
  }

  private async flush(): Promise<void> {
    await this.sink.write(this.buffer.subarray(0, this.filled));
    this.filled = 0;
  }
}

function isSame(a: PaxRecords, b: PaxRecords): boolean {
  return a.size === b.size && changedRecords(a, b).length === 0;
}
