// This file reads a compressed file that holds no archive, such as `log.gz`, as an archive of one
// entry.
import path from 'node:path';
import { decompressedName } from '../../../shared/archive-name.js';
import type { StoredSource } from '../../../shared/archive-source.js';
import type { Progress } from '../../../shared/progress.js';
import { byteString, fromText } from '../base/byte-string.js';
import { diskError, isDamageError, TarsierError } from '../base/error.js';
import { Pace } from '../base/job.js';
import type { Format, Scan, ScanOptions } from '../formats/format.js';
import { fs } from '../io/disk.js';
import { type Ending, makeHeader, NO_RECORDS, type StoredHeader } from '../model/header.js';
import { sizeOf } from './archive-source.js';
import { ArchiveStream } from './archive-stream.js';
import { withLikelyCause } from './damage-causes.js';
import { SeekableStream } from './indexed/seekable-stream.js';
import { endingNotices, lossNotice } from './reading-notices.js';
import { tarballAccess } from './tarball.js';

/** The entry takes all but its size from the compressed file, as it does with gunzip. */
interface Details {
  readonly name: string;
  readonly mode: number;
  readonly mtime: number;
  size: number;
}

export const LONE_FILE: Format = {
  scan: async (source, options) =>
    new LoneFileScan(source, await open(source, options.seekPoints), options),
  access: async (source, { map, details }) => ({
    ...tarballAccess(new SeekableStream(source, map), [], undefined),
    header: async (entry) => (entry === 0 ? headerOf(details as Details) : undefined),
  }),
};

/**
 * No compression states the size reliably, so a first pass measures it, and a second gives the
 * data.
 */
class LoneFileScan implements Scan {
  readonly layout: Scan['layout'];
  ending: Ending | undefined;
  private readonly details: Details;
  private isMeasured = false;
  private reading: ArchiveStream | undefined;
  private position = 0;
  /** Under salvage, this is the first damage that the data has. */
  private damage: TarsierError | undefined;

  constructor(
    private readonly source: StoredSource,
    private readonly measuring: ArchiveStream,
    private readonly options: ScanOptions,
  ) {
    const { layers, seekPoints, checksums } = measuring.decompressed;
    this.details = detailsOf(source);
    this.layout = {
      format: 'compressed',
      map: { layers, seekPoints, checksums, hasGaps: source.salvage },
      details: this.details,
    };
    measuring.pace = new Pace(options, () => this.progress);
  }

  get progress(): Progress {
    const passes = this.options.content === 'all' ? 2 : 1;
    const done = this.measuring.decompressed.consumed + (this.reading?.decompressed.consumed ?? 0);
    const total = sizeOf(this.source) ?? 0;
    const entries = Number(this.isMeasured);
    return { done: Math.min(done / passes, total), total, bytes: this.position, entries };
  }

  async next(): Promise<StoredHeader | undefined> {
    if (!this.isMeasured) return this.measure();
    if (this.ending !== undefined) return undefined;
    const offset = this.details.size;
    this.ending = { offset, hasMarker: true, hiddenEntryOffset: undefined, hasJunk: false };
    this.reading?.assertUnchanged();
    this.measuring.pace.report();
    for (const notice of endingNotices(this.ending, this.measuring.decompressed.trailingBytes))
      this.options.onNotice?.(notice);
    return undefined;
  }

  async read(): Promise<Buffer | undefined> {
    if (!this.isMeasured || this.ending !== undefined) return undefined;
    this.reading ??= await open(this.source, false);
    this.reading.pace = this.measuring.pace;
    const chunk = await this.chunkOf(this.reading, () => undefined);
    this.position += chunk?.length ?? 0;
    // What salvage got must not pass for the whole file.
    if (chunk === undefined && this.damage !== undefined) throw this.damage;
    return chunk;
  }

  async close(): Promise<void> {
    await Promise.all([this.measuring.close(), this.reading?.close()]);
  }

  private async measure(): Promise<StoredHeader> {
    const { details, measuring } = this;
    const lose = (damage: TarsierError): void => {
      this.damage ??= damage;
      const amountUnknown = measuring.isAtEnd ? 'cut-off' : 'gap';
      const loss = { start: details.size, end: details.size, cause: damage.message };
      this.options.onNotice?.(lossNotice({ ...loss, amountUnknown }));
    };
    for (let chunk; (chunk = await this.chunkOf(measuring, lose)) !== undefined;)
      details.size += chunk.length;
    measuring.assertUnchanged();
    await measuring.close();
    this.isMeasured = true;
    return headerOf(details);
  }

  private async chunkOf(
    stream: ArchiveStream,
    onDamage: (damage: TarsierError) => void,
  ): Promise<Buffer | undefined> {
    for (;;) {
      try {
        return await stream.read();
      } catch (error) {
        if (!isDamageError(error)) throw error;
        const damage = withLikelyCause(error, this.source);
        if (this.source.salvage !== true) throw damage;
        onDamage(damage);
      }
    }
  }
}

function open(source: StoredSource, seekPoints: boolean | undefined): Promise<ArchiveStream> {
  return ArchiveStream.open(source, () => false, seekPoints);
}

function detailsOf({ name, files: [file] }: StoredSource): Details {
  try {
    const { mode, mtimeMs } = fs.statSync(file.path);
    return {
      name: fromText(decompressedName(path.basename(name))),
      mode: mode & 0o777,
      mtime: Math.floor(mtimeMs / 1000),
      size: 0,
    };
  } catch (error) {
    throw diskError(error, 'read the archive');
  }
}

function headerOf({ name, mode, mtime, size }: Details): StoredHeader {
  return {
    ...makeHeader({ path: byteString(name), type: 'file', mode, mtime, size }),
    index: 0,
    format: 'compressed',
    typeflag: '0',
    globalPax: NO_RECORDS,
    inheritedPax: NO_RECORDS,
    headerOffset: 0,
    contentOffset: 0,
    storedSize: size,
    endOffset: size,
    ambiguity: undefined,
    bytes: undefined,
  };
}
