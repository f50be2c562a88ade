// This file gives the entries of a tarball, by running the tar codec over its decompressed bytes.
import type { ArchiveSource } from '../../../shared/archive-source.js';
import { promisedCompression } from '../../../shared/compression.js';
import type { GlobalRecords } from '../../../shared/excerpt.js';
import type { Progress } from '../../../shared/progress.js';
import { teed } from '../base/byte-stream.js';
import type { TarsierError } from '../base/error.js';
import type { FilePlace } from '../base/data-reader.js';
import { Pace } from '../base/job.js';
import type {
  EntryAccess,
  Loss,
  Scan,
  ScanOptions,
  StreamRecord,
  Tarball,
} from '../formats/format.js';
import { TarAccess } from '../formats/tar/access.js';
import { TarReader } from '../formats/tar/reader.js';
import { resemblesTar } from '../formats/tar/recognise.js';
import { notTar, obstacleIn } from '../formats/unrecognised.js';
import type { Ending, StoredHeader } from '../model/header.js';
import type { Recoder } from '../model/name.js';
import { sizeOf } from './archive-source.js';
import type { ArchiveStream } from './archive-stream.js';
import { withLikelyCause } from './damage-causes.js';
import type { SeekableStream } from './indexed/seekable-stream.js';
import { needsEndMarker, withEarlierPart } from './parts/missing.js';
import { endingNotices, followingNotice, fragmentNotice, lossNotice } from './reading-notices.js';

const BANNER_BYTES = 64 * 1024;

/**
 * Makes a pass over a tarball. It also takes what no format recognises, to salvage it or say what
 * it is.
 */
export class TarballScan implements Scan, Tarball {
  readonly layout: Scan['layout'];
  readonly tarball = this;
  leavesDataUnread = false;
  ending: Ending | undefined;

  private readonly entries: TarReader;

  constructor(
    private readonly source: ArchiveSource,
    private readonly stream: ArchiveStream,
    recode: Recoder | undefined,
    private readonly options: ScanOptions,
  ) {
    const { keepBytes, tee } = options;
    const { layers, seekPoints, checksums } = stream.decompressed;
    if (!resemblesTar(stream.head) && (source.salvage !== true || stream.head.length === 0)) {
      throw this.refusal();
    }
    this.layout = {
      format: 'tar',
      map: { layers, seekPoints, checksums, hasGaps: source.salvage },
    };
    stream.pace = new Pace(options, () => this.progress);
    this.entries = new TarReader(tee === undefined ? stream : teed(stream, tee), {
      keepBytes,
      recode,
      pace: stream.pace,
      onLoss: source.salvage === true ? (loss) => this.lose(loss) : undefined,
      onFragment: (name) => options.onNotice?.(fragmentNotice(name)),
      explain: (damage) => withLikelyCause(damage, source),
      needsMarker: needsEndMarker(source),
      onEnd: (ending) => this.end(ending),
    });
  }

  get trailingBytes(): number {
    return this.stream.decompressed.trailingBytes;
  }

  get progress(): Progress {
    const { position: bytes, entryCount: entries } = this.entries;
    return { done: this.stream.decompressed.consumed, total: sizeOf(this.source), bytes, entries };
  }

  next(): Promise<StoredHeader | undefined> {
    return this.entries.next();
  }

  read(): Promise<Buffer | undefined> {
    return this.entries.read();
  }

  locate(): FilePlace | undefined {
    return this.entries.locate();
  }

  readPadding(): Promise<Buffer> {
    return this.entries.readPadding();
  }

  takeRecords(offset: number): readonly StreamRecord[] {
    return this.entries.takeRecords(offset);
  }

  close(): Promise<void> {
    return this.stream.close();
  }

  private lose(loss: Loss): void {
    if (this.stream.isAtEnd) this.assertIsArchive(false);
    this.options.onNotice?.(lossNotice(loss));
  }

  private end(found: Ending): void {
    const ending = { ...found, zeroFill: this.zeroFillOf(found) };
    if (ending.hiddenEntryOffset === undefined) this.assertIsArchive(ending.hasJunk);
    this.stream.assertUnchanged();
    this.stream.pace.report();
    const isFollowed = followingNotice(ending, this.trailingBytes) !== undefined;
    this.ending = ending;
    this.leavesDataUnread = isFollowed || ending.continuedFile !== undefined;
    for (const notice of endingNotices(ending, this.trailingBytes)) this.options.onNotice?.(notice);
  }

  private zeroFillOf({ offset, hiddenEntryOffset, zeroFill }: Ending): number | undefined {
    // A download that stops breaks the compression, so zeros that come out of one were put there.
    if (this.stream.decompressed.layers.length > 0) return offset === 0 ? zeroFill : undefined;
    // Zeros are an empty tar, but not under a name that promises compression.
    const isBlank = offset === 0 && hiddenEntryOffset === undefined;
    const isMisnamed = isBlank && promisedCompression(this.source.name) !== undefined;
    return isMisnamed ? this.entries.position : zeroFill;
  }

  /** Throws if no entry has been found, and the data does not look like an archive without any. */
  private assertIsArchive(hasJunk: boolean): void {
    const { head } = this.stream;
    // A disk image starts with zeros too, and then goes on.
    if (this.entries.entryCount === 0 && (hasJunk || !resemblesTar(head))) {
      throw this.refusal();
    }
  }

  private refusal(): TarsierError {
    const { head, input, decompressed } = this.stream;
    const { layers } = decompressed;
    if (layers.length > 0 || input === undefined) return notTar(head, layers);
    // Text in front of an archive can be longer than the head.
    const start = input.bytesAt(0, BANNER_BYTES);
    const refusal = notTar(start, layers);
    return obstacleIn(head) === undefined ? withEarlierPart(refusal, this.source) : refusal;
  }
}

/** Reads single entries from the middle of a tar stream. */
export function tarballAccess(
  stream: SeekableStream,
  globals: readonly GlobalRecords[],
  recode: Recoder | undefined,
): EntryAccess {
  const entries = new TarAccess(stream, { globals, recode });
  return {
    stream,
    header: (entry, offset, job) => entries.header(entry, offset, job),
    data: (header, start, job) => entries.data(header, start, job),
    close: () => stream.close(),
  };
}
