import { crc32 } from 'node:zlib';
import type { ByteSink } from '../../base/byte-stream.js';
import { type ByteString, quotedName, toBytes } from '../../base/byte-string.js';
import { type DataReader, NO_DATA } from '../../base/data-reader.js';
import { TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import {
  PIECE_HEADER_BYTES,
  PIECE_KINDS,
  piecesIn,
  roomFor,
  writePieceHeader,
} from '../../compression/deflate-pieces.js';
import { Lanes, sharedBuffer } from '../../compression/lanes.js';
import type { Header } from '../../model/header.js';
import { withHoles } from '../../model/holes.js';
import type { ArchiveWriter } from '../format.js';
import { wrongSize } from '../tar/faults.js';
import { type EntryFacts, metadataOf } from './encode.js';
import { METHODS } from './layout.js';
import { nameInZip, reasonToSkip, ZipLosses } from './losses.js';
import { ZipOutput } from './output.js';

const BLOCK_BYTES = 1024 * 1024;
const BLOCK_ENTRIES = 1024;
const MOST_LANES = 6;
/** A zip with no more content than this is deflated sooner than a thread starts. */
const TINY_BYTES = 128 * 1024;

export interface ZipOptions extends Pick<JobOptions, 'signal' | 'onNotice'> {
  readonly level: number;
  /** Makes the bytes the same in every time zone. */
  readonly reproducible?: boolean | undefined;
}

/** Holds an entry whose pieces are on their way through the lanes. */
type Draft = { -readonly [Key in keyof EntryFacts]-?: EntryFacts[Key] };

interface Batch {
  readonly block: Buffer;
  /** Holds the entry of each piece. */
  readonly drafts: Draft[];
  length: number;
}

/**
 * Writes a zip in one pass, and never goes back. Files are gathered into blocks, which several
 * threads deflate at once. A file that is larger than a block gets a data descriptor.
 */
export class ZipWriter implements ArchiveWriter {
  private readonly output: ZipOutput;
  private readonly losses: ZipLosses;
  private readonly lanes: Lanes;
  private readonly pace: Pace;
  private readonly pending: { batch: Batch; result: Promise<{ length: number }> }[] = [];
  private batch = newBatch();

  constructor(
    sink: ByteSink,
    private readonly options: ZipOptions,
  ) {
    this.output = new ZipOutput(sink);
    this.losses = new ZipLosses(options.onNotice);
    this.lanes = new Lanes('piece-deflater', MOST_LANES, options.level);
    this.pace = new Pace({ signal: options.signal });
  }

  async add(header: Header, data: DataReader): Promise<void> {
    if (!this.losses.admits(header)) {
      this.assertHeard(header);
      return;
    }
    const { content, size } = contentOf(header, data);
    const hasDescriptor = size > BLOCK_BYTES;
    const draft: Draft = {
      ...{ size, packedSize: 0, crc: 0, hasDescriptor, method: METHODS.deflate },
      name: toBytes(nameInZip(header)),
      metadata: metadataOf(header, this.options.reproducible === true ? 'utc' : 'local'),
    };

    let chunk: Buffer | undefined;
    let left = size;
    do {
      const length = Math.min(left, BLOCK_BYTES);
      if (!hasRoom(this.batch, length)) await this.submit();
      const { batch } = this;
      const start = batch.length + PIECE_HEADER_BYTES;
      for (let at = start; at < start + length;) {
        if (chunk === undefined || chunk.length === 0) chunk = await content.read();
        if (chunk === undefined) throw wrongSize(header.path, size);
        const copied = chunk.copy(batch.block, at, 0, Math.min(chunk.length, start + length - at));
        chunk = chunk.subarray(copied);
        at += copied;
      }
      if (length > 0) draft.crc = crc32(batch.block.subarray(start, start + length), draft.crc);
      left -= length;
      const kind = !hasDescriptor
        ? PIECE_KINDS.whole
        : left > 0
          ? PIECE_KINDS.part
          : PIECE_KINDS.lastPart;
      writePieceHeader(batch.block, batch.length, length, kind);
      batch.length = start + length;
      batch.drafts.push(draft);
    } while (left > 0);
    if (chunk?.length || (await content.read())?.length) throw wrongSize(header.path, size);
  }

  copy(header: Header, from: DataReader): Promise<void> {
    return this.add(header, from);
  }

  /** A global pax header has had its effect on the entries, and a label has no place in a zip. */
  copyRecords(): Promise<void> {
    return Promise.resolve();
  }

  hardLinkCopied(path: ByteString): void {
    this.losses.hardLinkCopied(path);
  }

  async finish(): Promise<void> {
    const { batch, lanes, pending } = this;
    const lane = pending.length === 0 && batch.length <= TINY_BYTES ? lanes.local : lanes.idlest();
    pending.push({ batch, result: lane({ block: batch.block, length: batch.length }) });
    while (pending.length > 0) await this.writeOldest();
    await this.output.finish();
  }

  async close(): Promise<void> {
    this.output.close();
    await this.lanes.close();
  }

  /** Where nobody listens for notices, an entry must not be left out in silence. */
  private assertHeard(header: Header): undefined {
    const reason = reasonToSkip(header);
    if (reason === undefined || this.options.onNotice !== undefined) return;
    throw new TarsierError('cannot-encode', `Cannot write ${quotedName(header.path)}. ${reason}`);
  }

  private async submit(): Promise<void> {
    const { batch, lanes, pending } = this;
    // Holes come without any input, so nothing else would notice a cancel.
    if (this.pace.due()) await this.pace.pause();
    pending.push({ batch, result: lanes.idlest()({ block: batch.block, length: batch.length }) });
    // Blocks differ much in how long they take, so each lane has another one waiting.
    this.batch = newBatch(pending.length > 2 * lanes.count ? await this.writeOldest() : undefined);
  }

  /** Writes the oldest pending batch, and gives back the block that this frees. */
  private async writeOldest(): Promise<Buffer | undefined> {
    const { output } = this;
    const oldest = this.pending.shift();
    if (oldest === undefined) return undefined;
    const { block, drafts } = oldest.batch;
    const pieces = piecesIn(block.subarray(0, (await oldest.result).length));
    for (const draft of drafts) {
      const { value: piece } = pieces.next();
      if (piece === undefined) throw new RangeError('A block came back with a piece missing.');
      const isFirst = draft.packedSize === 0;
      if (piece.kind === PIECE_KINDS.stored) draft.method = METHODS.stored;
      draft.packedSize += piece.bytes.length;
      if (isFirst) output.startEntry(draft);
      output.put(piece.bytes);
      if (piece.kind !== PIECE_KINDS.part) output.endEntry(draft);
    }
    await output.flush();
    return block;
  }
}

function hasRoom(batch: Batch, length: number): boolean {
  return (
    batch.length === 0 ||
    (batch.length + length <= BLOCK_BYTES && batch.drafts.length < BLOCK_ENTRIES)
  );
}

function newBatch(block = sharedBuffer(roomFor(BLOCK_BYTES))): Batch {
  return { block, drafts: [], length: 0 };
}

/** A symlink's content is its target. */
function contentOf(header: Header, data: DataReader): { content: DataReader; size: number } {
  if (header.type === 'directory') return { content: NO_DATA, size: 0 };
  if (header.type === 'file') {
    return {
      content: header.sparse === undefined ? data : withHoles(header, data),
      size: header.size,
    };
  }
  const chunks = [toBytes(header.linkTarget)];
  return { content: { read: () => Promise.resolve(chunks.pop()) }, size: header.linkTarget.length };
}
