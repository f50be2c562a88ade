import type { Progress } from '../../../../shared/progress.js';
import { quoted } from '../../../../shared/visible-text.js';
import { type ByteString, fromText, NO_NAME } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { type AnyStats, changeTimeOf, FileContent, READ_FLAGS } from '../../io/file-content.js';
import { type EntrySource, type Header, makeHeader } from '../../model/header.js';
import { dataSize } from '../../model/holes.js';
import { hasParentComponent, normalised } from '../../model/path.js';
import type * as BackupReading from './backup-reading.js';
import { type DescribeOptions, Describer } from './describe.js';
import type { ExcludeOptions } from './exclusions.js';
import type { PackItem } from './items.js';
import { ReadAhead } from './read-ahead.js';
import { type Start, type StartOptions, startsOf } from './starts.js';
import { type TroubleOptions, Troubles } from './troubles.js';
import { type Found, Walker, type WalkOptions, type WalkTools } from './walker.js';

export interface PackOptions
  extends JobOptions, DescribeOptions, ExcludeOptions, StartOptions, TroubleOptions {
  /** Wraps everything in one folder of this name. */
  readonly root?: string | undefined;
  /** Stores extended attributes, ACLs and capabilities. */
  readonly xattrs?: boolean | undefined;
  /** Stores holes as holes. */
  readonly sparse?: boolean | undefined;
}

export interface PackerOptions extends PackOptions, WalkOptions {
  /** Gives the size of all content, where a survey has found it. */
  readonly totalBytes?: number | undefined;
  /** All content will be read, so files may be opened before their turn. */
  readonly readAhead?: boolean | undefined;
}

const BUFFER_SIZE = 512 * 1024;
const SECTOR_BYTES = 512;

/**
 * Gives the entries for files and folders on disk. A folder is listed, and a file opened, only when
 * its turn comes.
 */
export class Packer implements EntrySource {
  /** The last entry is here on disk, as a real path. */
  source = NO_NAME;

  private readonly walker: Walker;
  private readonly ahead: ReadAhead | undefined;
  private readonly describer: Describer;
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);
  private rootEntry: Header | undefined;
  private isFinished = false;
  /**
   * These hold what has been read of the current file and not yet given out, and then the rest of
   * it.
   */
  private chunk: Buffer | undefined;
  private content: FileContent | undefined;

  private constructor(
    starts: readonly Start[],
    private readonly options: PackerOptions,
    private readonly tools: WalkTools,
    private readonly backup: typeof BackupReading | undefined,
    private readonly count: { entries: number; bytes: number },
  ) {
    this.describer = new Describer(options, options.xattrs ? backup?.recordsOf : undefined);
    this.walker = new Walker(starts, options, tools);
    if (options.readAhead === true) this.ahead = new ReadAhead(() => this.walker.next());
    if (tools.root !== '' && starts[0]?.name !== '') {
      const mtime = this.describer.fixedTime ?? newestTime(starts);
      this.rootEntry = makeHeader({ path: tools.root, type: 'directory', mtime });
    }
  }

  static async open(items: readonly PackItem[], options: PackerOptions = {}): Promise<Packer> {
    const { xattrs, sparse, gitignore, excludeLitter, exclude, totalBytes: total } = options;
    const backup = xattrs || sparse ? await import('./backup-reading.js') : undefined;
    backup?.assertCanRead(xattrs ? 'Extended attributes' : 'Holes in files');
    const excludes = gitignore === true || excludeLitter === true || Boolean(exclude?.length);
    const count = { entries: 0, bytes: 0 };
    const tools: WalkTools = {
      root: rootName(options.root),
      storesTop: xattrs === true,
      bigint: options.preserve === true,
      exclusions: excludes
        ? new (await import('./exclusions.js')).Exclusions(options, items)
        : undefined,
      troubles: new Troubles(options),
      pace: new Pace(options, (): Progress => ({ ...count, done: count.bytes, total })),
    };
    const starts = await startsOf(items, options, tools);
    return new Packer(starts, options, tools, backup, count);
  }

  /** The exclusions have left out this many files and folders. */
  get excluded(): number {
    return this.walker.excluded;
  }

  async next(): Promise<Header | undefined> {
    this.endContent();
    let header = this.rootEntry;
    this.rootEntry = undefined;
    while (header === undefined) {
      const found = await (this.ahead ?? this.walker).next();
      if (found === undefined) {
        this.finish();
        return undefined;
      }
      // The root has had its entry already, unless it is the first.
      if (found.path !== this.tools.root || this.count.entries === 0) header = this.take(found);
    }
    this.count.entries++;
    return header;
  }

  async read(): Promise<Buffer | undefined> {
    const { pace } = this.tools;
    const chunk = this.chunk ?? this.content?.readNow();
    this.chunk = undefined;
    if (chunk === undefined || chunk.length === 0) return undefined;
    this.count.bytes += chunk.length;
    if (this.content !== undefined && pace.due()) await pace.pause();
    return chunk;
  }

  async close(): Promise<void> {
    this.endContent();
    await this.ahead?.close();
  }

  private endContent(): void {
    this.content?.close();
    this.content = this.chunk = undefined;
  }

  private finish(): void {
    const notes = this.isFinished ? [] : (this.tools.exclusions?.notes() ?? []);
    this.isFinished = true;
    for (const note of notes) this.options.onNotice?.(note);
    this.tools.pace.report();
  }

  /** Gives the header, and readies the content. What cannot be stored has none, and is told of. */
  private take(found: Found): Header | undefined {
    const { troubles } = this.tools;
    const { readAhead, keepGoing, sparse } = this.options;
    let { stats } = found;
    this.source = found.source;
    const bytes = sparse === true && mayHaveHoles(stats) ? undefined : found.bytes;
    const opensNow = readAhead === true || keepGoing === true || sparse === true;
    let fd: number | undefined;
    try {
      // A file that cannot be opened must be known before its header is written.
      if (opensNow && bytes === undefined && stats.isFile()) {
        fd = fs.openSync(toDiskPath(found.source), READ_FLAGS);
        stats = fs.fstatSync(fd, { bigint: this.tools.bigint });
      }
      let header = this.describer.describe(found.source, found.path, stats);
      if (header === undefined) troubles.tell('skipped', found, whyNotStored(stats));
      if (header?.type !== 'file') return header;
      this.chunk = bytes;
      if (bytes !== undefined) return header;

      const { size } = header;
      if (sparse === true && fd !== undefined) {
        header = { ...header, sparse: this.backup?.dataExtentsOf(fd, size) };
        this.count.bytes += size - dataSize(header);
      }
      const expected = { size, sparse: header.sparse, changeTime: changeTimeOf(stats), fd };
      this.content = new FileContent(found.source, expected, this.buffer, (mishap) =>
        troubles.mishap(found, size, mishap),
      );
      fd = undefined;
      return header;
    } catch (error) {
      troubles.cannotOpen(found, error);
      return undefined;
    } finally {
      if (fd !== undefined) fs.closeSync(fd);
    }
  }
}

function mayHaveHoles({ size, blocks }: AnyStats): boolean {
  return Number(blocks) * SECTOR_BYTES < size;
}

function whyNotStored(stats: AnyStats): string {
  if (stats.isSocket()) return 'A socket cannot be stored in an archive.';
  return `A ${stats.isFIFO() ? 'named pipe' : 'device'} is stored only in a preserving archive.`;
}

function newestTime(starts: readonly Start[]): number {
  const timeOf = ({ source }: Start): number =>
    fs.lstatSync(toDiskPath(source), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Math.floor(starts.reduce((time, start) => Math.max(time, timeOf(start)), 0) / 1000);
}

function rootName(root: string | undefined): ByteString {
  if (root === undefined) return NO_NAME;
  const name = normalised(fromText(root));
  if (name !== '' && !root.startsWith('/') && !hasParentComponent(name)) return name;
  throw new TarsierError(
    'invalid-argument',
    `${quoted(root)} cannot be the top-level folder; give a plain name.`,
  );
}
