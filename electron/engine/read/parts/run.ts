// Decides from their content whether files that are numbered in a row are one archive.
import type { ArchiveFile, StampedFile } from '../../../../shared/archive-source.js';
import { detect } from '../../compression/table.js';
import { hasValidChecksum, isAllZeros, readFlag, readNumber } from '../../formats/tar/fields.js';
import {
  BLOCK_SIZE,
  GNU,
  padded,
  SPARSE_EXTENSION,
  SPECIAL_FLAGS,
  V7,
} from '../../formats/tar/layout.js';
import { USUAL_RECORD_SIZE } from '../../formats/tar/padding.js';
import { startsTar } from '../../formats/tar/recognise.js';
import { type VolumeStart, volumeStartOf } from '../../formats/tar/volumes.js';
import { Input } from '../../io/input.js';

/** The parts from `split -n` differ in size by a few bytes. */
const EVEN_WITHIN = 8;
const PAX_BYTES = 256 * 1024;
const EXTENSIONS: readonly string[] = [
  SPECIAL_FLAGS.pax,
  SPECIAL_FLAGS.longName,
  SPECIAL_FLAGS.longLink,
];

/** Lets `look` read some files as one, and closes them afterwards. */
function lookInto<Result>(files: readonly ArchiveFile[], look: (input: Input) => Result): Result {
  const input = Input.joining(files);
  try {
    return look(input);
  } finally {
    input.close();
  }
}

export function headOf(files: readonly ArchiveFile[]): Buffer {
  return lookInto(files, (input) => input.bytesAt(0, BLOCK_SIZE));
}

/** Says whether a file ends as a whole tar does, which one that is cut inside zeros does too. */
export function endsInZeros(file: StampedFile): boolean {
  const length = 2 * BLOCK_SIZE;
  return lookInto(
    [file],
    (input) => input.size >= length && isAllZeros(input.bytesAt(input.size - length, length)),
  );
}

export function volumeStartIn({ path, stamp }: StampedFile): VolumeStart {
  return lookInto([{ path, stamp }], (input) =>
    volumeStartOf((at, length) => input.bytesAt(at, length)),
  );
}

export function startsByItself(head: Buffer): boolean {
  return startsTar(head) || detect(head) !== undefined;
}

/**
 * Says whether two files look like the first parts from `split`: the first has a size that somebody
 * chose, or that of the second, and the second begins in the middle of something.
 */
export function lookCut(first: StampedFile, second: StampedFile): boolean {
  const [size, nextSize] = [first.stamp.size, second.stamp.size];
  const isRound = size % 100 === 0 || size % BLOCK_SIZE === 0;
  const isEven = Math.abs(size - nextSize) <= EVEN_WITHIN;
  if (nextSize === 0 || !(isEven || (isRound && nextSize < size))) return false;
  const head = headOf([second]);
  if (isAllZeros(head) || volumeStartIn(second).length > 0) return false;
  if (!startsByItself(head)) return true;
  // A cut may fall between two entries. Where it is also between two records, these may be volumes.
  const isChosenSize = (isEven || size % (64 * 1024) === 0) && size % USUAL_RECORD_SIZE !== 0;
  return isChosenSize && startsTar(headOf([first])) && !endsInZeros(first);
}

/** Says whether a file neither goes on from an earlier volume nor needs a later one. */
export function isSelfContained(file: StampedFile): boolean {
  return volumeStartIn(file).remaining === undefined && !new Run(file).isUnfinishedTar();
}

/** Holds the files that have been found to be one archive so far. */
export class Run {
  readonly files: [ArchiveFile, ...ArchiveFile[]];
  private last: ArchiveFile;
  private size: number;
  private head: Buffer;
  /** The next header lies here, as far as they have been followed. */
  private headerAt = 0;
  private paxSize: number | undefined;
  /** Says whether the last header that was followed only extends the entry after it. */
  private isInExtension = false;

  constructor(first: StampedFile) {
    this.files = [first];
    this.last = first;
    this.size = first.stamp.size;
    this.head = headOf(this.files);
  }

  /**
   * Adds the file if it goes on where the run stops, and says whether it does. With `volumesOnly`,
   * its name is one that whole archives have too, so it takes more to believe that.
   */
  take(next: StampedFile, volumesOnly: boolean): boolean {
    const isTar = startsTar(this.head);
    const start = isTar ? volumeStartIn(next) : undefined;
    const goesOn =
      start === undefined
        ? !volumesOnly && this.goesOnAsData(next)
        : this.goesOnAsTar(next, start, volumesOnly);
    if (!goesOn) return false;
    // Where `split` cut a tar, what looks like a volume's headers is content.
    const skip = start?.remaining !== undefined || volumesOnly ? (start?.length ?? 0) : 0;
    this.extend([{ ...next, skip }]);
    return true;
  }

  /** Adds files that are known to follow. */
  extend(files: readonly ArchiveFile[]): void {
    for (const file of files) {
      this.files.push((this.last = file));
      this.size += file.stamp.size - (file.skip ?? 0);
    }
    if (this.head.length < BLOCK_SIZE) this.head = headOf(this.files);
  }

  isUnfinishedTar(): boolean {
    return startsTar(this.head) && !(endsInZeros(this.last) && this.followHeaders() === 'ended');
  }

  /** Compressed data has no end to look for, so the next file's start decides. */
  private goesOnAsData(next: StampedFile): boolean {
    const isMidway = this.files.length > 1 && this.last.stamp.size === this.files[0].stamp.size;
    if (isMidway) return true;
    const head = headOf([next]);
    return !startsByItself(head) && !head.subarray(0, 4).equals(this.head.subarray(0, 4));
  }

  private goesOnAsTar(next: StampedFile, start: VolumeStart, volumesOnly: boolean): boolean {
    if (start.remaining !== undefined) {
      const missing = this.followHeaders();
      if (missing === 'unknown' || missing === padded(start.remaining)) return true;
      return start.mayBeginAmongHeaders === true && this.stopsAmongHeaders();
    }
    const lastSize = this.last.stamp.size;
    if (volumesOnly && lastSize % USUAL_RECORD_SIZE !== 0) return false;
    const head = headOf([next]);
    const couldBeWhole = startsByItself(head);
    if (couldBeWhole && this.size % BLOCK_SIZE !== 0) return false;
    // Volumes may differ in size, but no part is longer than the one before it.
    const isLonger = couldBeWhole && next.stamp.size > lastSize;
    if (!endsInZeros(this.last)) return volumesOnly ? this.stopsAmongHeaders() : !isLonger;
    if (isLonger) return false;
    if (!couldBeWhole && (isAllZeros(head) ? !volumesOnly : this.files.length > 1 && !volumesOnly))
      return true;
    if (volumesOnly) return this.stopsAmongHeaders();
    const missing = this.followHeaders();
    return missing === 'unknown' ? !couldBeWhole : missing !== 'ended';
  }

  /** Says whether the run stops between two entries, or before an entry's own header. */
  private stopsAmongHeaders(): boolean {
    const missing = this.followHeaders();
    return missing === 0 || (typeof missing === 'number' && this.isInExtension);
  }

  /** Goes from header to header, and gives how many bytes the last entry still lacks. */
  private followHeaders(): number | 'ended' | 'unknown' {
    return lookInto(this.files, (input) => {
      while (this.headerAt + BLOCK_SIZE <= input.size) {
        const block = input.bytesAt(this.headerAt, BLOCK_SIZE);
        if (isAllZeros(block)) return 'ended';
        const [flag, stated] = [readFlag(block, V7.typeflag), readNumber(block, V7.size)];
        if (!hasValidChecksum(block) || !(stated >= 0)) return 'unknown';
        // Some tars state a size for a folder, and store nothing.
        const size = flag === '5' ? 0 : (this.paxSize ?? stated);
        this.headerAt += BLOCK_SIZE;
        this.paxSize = undefined;
        this.isInExtension = EXTENSIONS.includes(flag);
        if (flag === SPECIAL_FLAGS.sparseFile) this.passSparseMap(input, block);
        if (flag === SPECIAL_FLAGS.pax) {
          const records = input
            .bytesAt(this.headerAt, Math.min(size, PAX_BYTES))
            .toString('latin1');
          const record = /(?:^|\n)\d+ size=(\d+)\n/.exec(records)?.[1];
          if (record !== undefined) this.paxSize = Number(record);
        }
        this.headerAt += padded(size);
      }
      return this.headerAt - input.size;
    });
  }

  private passSparseMap(input: Input, header: Buffer): void {
    for (let goesOn = header[GNU.isextended.offset]; goesOn; this.headerAt += BLOCK_SIZE) {
      goesOn = input.bytesAt(this.headerAt, BLOCK_SIZE)[SPARSE_EXTENSION.isextended.offset];
    }
  }
}
