// Tells what an unfinished extraction left from what the user has added or changed since. In doubt,
// a file is the user's.
import type { Stats } from 'node:fs';
import {
  byteString,
  type ByteString,
  fromText,
  isAscii,
  isValidUtf8,
  toText,
} from '../../base/byte-string.js';
import { diskPathIn, fs, toDiskPath } from '../../io/disk.js';
import { isSameItem } from '../../io/file-identity.js';
import { SYSTEM } from '../../io/platform.js';
import { joined, THIS_PLATFORM, withSlashes } from '../../model/path.js';
import type { Recorded, RecordedFile } from './record-reader.js';

/** `whole` and `half-written` things are the extraction's. */
export type Leftover = 'whole' | 'half-written' | 'users';

const YEAR_1980 = Date.UTC(1980, 0, 2) / 1000;
const YEAR_2038 = 2 ** 31 - 1;
/** A write begins within this long of the last sign of life before it. */
const WRITE_MS = 50;
/** The batches that were on their way at the end are written within this long. */
const BATCHES_MS = 2000;
/** A write that is interrupted ends with a whole page. */
const PAGE_BYTES = 4096;

export class Leftovers {
  /** In each batch, only the last file that was begun can be unfinished. */
  private readonly lastBegun = new Set<RecordedFile>();
  /** The extraction was running at this time, in milliseconds since 1970. */
  private aliveAt: number;
  private decomposed: Map<string, ByteString> | undefined;

  /** It must be made before anything is removed. */
  constructor(private readonly record: Recorded) {
    this.aliveAt = record.writtenAt;
    for (const batch of record.unsettled) {
      let last: RecordedFile | undefined;
      for (const file of batch) {
        const path = diskPathIn(record.head.folder, file.path);
        if (!fs.existsSync(path)) continue;
        last = file;
        const stats = fs.lstatSync(path);
        if (isAsWritten(file, stats)) this.aliveAt = Math.max(this.aliveAt, stats.birthtimeMs);
      }
      if (last !== undefined) this.lastBegun.add(last);
    }
  }

  isOwnFolder(item: ByteString): boolean {
    return this.record.folders.has(this.asRecorded(item));
  }

  /** Judges anything but a folder of the extraction's own. */
  judge(item: ByteString, stats: Stats): Leftover {
    const { record } = this;
    const path = this.asRecorded(item);
    if (record.probes.has(path) && !record.files.has(path) && this.isProbe(item, stats))
      return 'half-written';
    if (stats.isSymbolicLink())
      return record.symlinks.has(`${path}\0${this.targetOf(item)}`) ||
        record.symlinks.has(`${path}\0${withSlashes(this.targetOf(item), THIS_PLATFORM)}`)
        ? 'whole'
        : 'users';
    if (!stats.isFile())
      return !stats.isDirectory() && record.specials.has(path) ? 'whole' : 'users';
    const plans = record.files.get(path) ?? [];
    if (plans.some((plan) => isAsWritten(plan, stats) || this.isUntimedWhole(plan, stats)))
      return 'whole';
    if (!plans.some((plan) => this.wasCutShort(plan, stats))) return 'users';
    return plans.some(({ size }) => size === stats.size) ? 'whole' : 'half-written';
  }

  /** A probe is an empty file, or a link to its own name. */
  private isProbe(item: ByteString, stats: Stats): boolean {
    return stats.isSymbolicLink()
      ? this.targetOf(item) === item
      : stats.isFile() && stats.size === 0;
  }

  /** Where the disk gave a file its own time, that time must lie within the extraction. */
  private isUntimedWhole({ size, isSettled }: RecordedFile, stats: Stats): boolean {
    const margin = isSettled ? WRITE_MS : BATCHES_MS;
    return this.record.isUntimed && stats.size === size && stats.mtimeMs <= this.aliveAt + margin;
  }

  /** Says whether a file is as the end of the extraction left it, before it was given its time. */
  private wasCutShort(plan: RecordedFile, stats: Stats): boolean {
    if (!this.lastBegun.has(plan) || stats.size > (plan.fillingTo ?? plan.size)) return false;
    const isUntouched = stats.ctimeMs <= this.aliveAt + WRITE_MS;
    if (this.record.head.version === 1) {
      // Its last file may have been written to for any length of time, with no line to show it.
      const isLast = this.record.unsettled.at(-1)?.[0] === plan;
      return isUntouched || (isLast && stats.size < plan.size);
    }
    if (stats.size === 0) return true;
    if (plan.fillingTo === undefined)
      return isUntouched && (stats.size === plan.size || stats.size % PAGE_BYTES === 0);
    return isUntouched || (stats.size === plan.fillingTo && stats.size < plan.size);
  }

  /** HFS+ lists `é` as `e` and an accent, however the name was written. */
  private asRecorded(item: ByteString): ByteString {
    if (isAscii(item)) return item;
    const { head, folders, files, symlinks, specials, probes } = this.record;
    const linkPaths = (): string[] =>
      [...symlinks].map((link) => link.slice(0, link.indexOf('\0')));
    this.decomposed ??= new Map(
      [...folders, ...files.keys(), ...linkPaths(), ...specials, ...probes]
        .filter((path) => !isAscii(path))
        .map((path) => [decomposed(byteString(path)), byteString(path)]),
    );
    const recorded = this.decomposed.get(decomposed(item)) ?? item;
    const isSame =
      recorded !== item && isSameItem(joined(head.folder, recorded), joined(head.folder, item));
    return isSame ? recorded : item;
  }

  private targetOf(item: ByteString): ByteString {
    return byteString(fs.readlinkSync(toDiskPath(joined(this.record.head.folder, item)), 'latin1'));
  }
}

function decomposed(path: ByteString): ByteString {
  return isValidUtf8(path) ? fromText(toText(path).normalize('NFD')) : path;
}

/**
 * Says whether a file is as it was written, allowing for file systems that round or clamp times.
 */
function isAsWritten({ size, seconds: planned }: RecordedFile, stats: Stats): boolean {
  const actual = stats.mtimeMs / 1000;
  const wraps = SYSTEM.wrapsTimes ? Math.round((actual - planned) / 2 ** 32) : 0;
  const seconds = planned + wraps * 2 ** 32;
  const difference = Math.abs(actual - seconds);
  const isRounded = Number.isInteger(actual)
    ? difference < 1 || (actual % 2 === 0 && difference < 2)
    : difference < 0.01 && actual <= seconds + 1e-5;
  const isClamped =
    (seconds < actual && actual <= YEAR_1980) || (seconds > actual && actual >= YEAR_2038);
  return stats.size === size && (isRounded || isClamped);
}
