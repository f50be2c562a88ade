import type { Stats } from 'node:fs';
import path from 'node:path';
import type { Progress } from '../../../../shared/progress.js';
import { quoted } from '../../../../shared/visible-text.js';
import {
  byteString,
  type ByteString,
  fromText,
  NO_NAME,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import { diskError, TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { FileContent } from '../../io/file-content.js';
import { type EntrySource, type Header, makeHeader } from '../../model/header.js';
import { hasParentComponent, joined, normalised } from '../../model/path.js';
import { type DescribeOptions, Describer } from './describe.js';
import type { ExcludeOptions, Exclusions, IgnoreFiles } from './exclusions.js';
import { distinctItems, type PackItem } from './items.js';
import { type Found, ReadAhead } from './read-ahead.js';

export interface PackOptions extends JobOptions, DescribeOptions, ExcludeOptions {
  /** Wrap everything in one folder of this name. */
  readonly root?: string | undefined;
}

export interface PackerOptions extends PackOptions {
  /** The archive being written, and the one it replaces: neither is packed. */
  readonly ownFiles?: readonly Stats[] | undefined;
  /** The size of all content, where a survey has found it. */
  readonly totalBytes?: number | undefined;
  /** All content will be read, so files may be opened before their turn. */
  readonly readAhead?: boolean | undefined;
}

/** Something on disk that has yet to be looked at. `name` is its path in the archive, less the root. */
interface Waiting {
  readonly source: ByteString;
  readonly name: ByteString;
  readonly ignoreFiles: IgnoreFiles;
}

const BUFFER_SIZE = 512 * 1024;

/**
 * The entries for files and folders on disk: sorted by their bytes, each folder before its
 * contents. A folder is listed, and a file opened, only when its turn comes.
 */
export class Packer implements EntrySource {
  /** How many files and folders the exclusions have left out. */
  excluded = 0;

  /** In reverse, so that the next one is last. */
  private readonly waiting: Waiting[];
  private readonly describer: Describer;
  private readonly root: ByteString;
  private readonly pace: Pace;
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);
  private needsRootEntry: boolean;
  private folderToList: Waiting | undefined;
  private readonly ahead: ReadAhead | undefined;
  private current: Found | undefined;
  private content: FileContent | undefined;
  private entries = 0;
  private bytes = 0;

  private constructor(
    items: readonly PackItem[],
    private readonly options: PackerOptions,
    private readonly exclusions: Exclusions | undefined,
  ) {
    this.describer = new Describer(options);
    this.root = rootName(options.root);
    this.needsRootEntry = this.root !== '' && items[0]?.name !== '';
    this.pace = new Pace(options, () => this.progress);
    if (options.readAhead === true) this.ahead = new ReadAhead(() => this.walk());
    this.waiting = items.toReversed().map(({ source, name }) => ({
      // The separator makes the system follow a folder that is given through a symlink.
      source: fromText(path.resolve(source) + (name === '' ? path.sep : '')),
      name: fromText(name),
      ignoreFiles: exclusions?.above(path.resolve(source), name) ?? [],
    }));
    // A mistyped name should fail before gigabytes of its neighbours have been packed.
    for (const { source } of this.waiting) statsOf(source);
  }

  static async open(items: readonly PackItem[], options: PackerOptions = {}): Promise<Packer> {
    const excludes =
      options.gitignore === true ||
      options.excludeLitter === true ||
      Boolean(options.exclude?.length);
    const exclusions = excludes
      ? new (await import('./exclusions.js')).Exclusions(options)
      : undefined;
    return new Packer(distinctItems(items), options, exclusions);
  }

  get progress(): Progress {
    return {
      done: this.bytes,
      total: this.options.totalBytes,
      bytes: this.bytes,
      entries: this.entries,
    };
  }

  async next(): Promise<Header | undefined> {
    this.content?.close();
    this.content = undefined;
    this.current = await (this.ahead?.next() ?? this.walk());
    if (this.current === undefined) this.pace.report();
    else this.entries++;
    return this.current?.header;
  }

  async read(): Promise<Buffer | undefined> {
    const { current } = this;
    if (current?.header.type !== 'file') return undefined;
    let chunk = current.bytes;
    if (chunk === undefined) {
      this.content ??= new FileContent(current.source, current.header.size, this.buffer);
      chunk = this.content.readNow();
    } else {
      this.current = undefined;
    }
    this.bytes += chunk?.length ?? 0;
    if (chunk?.length === BUFFER_SIZE && this.pace.due()) await this.pace.pause();
    return chunk;
  }

  async close(): Promise<void> {
    this.content?.close();
    await this.ahead?.close();
  }

  private async walk(): Promise<Found | undefined> {
    if (this.needsRootEntry) return { header: this.rootEntry(), source: NO_NAME };
    for (;;) {
      if (this.pace.due()) await this.pace.pause();
      if (this.folderToList !== undefined) this.list(this.folderToList);
      const item = this.waiting.pop();
      if (item === undefined) return undefined;
      const header = this.visit(item);
      if (header !== undefined) return { header, source: item.source };
    }
  }

  private rootEntry(): Header {
    this.needsRootEntry = false;
    const newest = this.waiting.reduce(
      (time, { source }) => Math.max(time, statsOf(source).mtimeMs),
      0,
    );
    return makeHeader({
      path: this.root,
      type: 'directory',
      mtime: this.describer.fixedTime ?? Math.floor(newest / 1000),
    });
  }

  private visit(item: Waiting): Header | undefined {
    const { source, name } = item;
    const stats = statsOf(source);
    const isFolder = stats.isDirectory();
    const own = this.options.ownFiles?.find((file) => isSame(file, stats));
    // The new archive was empty when it was opened, and nobody expects that one inside itself.
    if (own?.size === 0) return undefined;
    if (
      name !== '' &&
      this.exclusions?.excludes(
        { source: toText(source), name: toText(name), isFolder },
        item.ignoreFiles,
      )
    ) {
      this.excluded++;
      return undefined;
    }

    if (isFolder) this.folderToList = item;
    const stored = joined(this.root, name);
    if (own !== undefined) {
      const message = 'It is the archive that is being replaced, so it was left out.';
      this.options.onNotice?.({ kind: 'note', path: toText(stored), message });
      return undefined;
    }
    if (stored === '') return undefined;
    const header = reading(source, () => this.describer.describe(source, stored, stats));
    if (header === undefined) {
      const message = stats.isSocket()
        ? 'A socket cannot be stored in an archive.'
        : `A ${stats.isFIFO() ? 'named pipe' : 'device'} is stored only in a preserving archive.`;
      this.options.onNotice?.({ kind: 'skipped', path: toText(stored), message });
    }
    return header;
  }

  private list({ source, name, ignoreFiles: outer }: Waiting): void {
    this.folderToList = undefined;
    const children = reading(source, () => fs.readdirSync(toDiskPath(source), 'latin1'));
    const ignoreFiles = this.exclusions?.within(toText(source), outer) ?? outer;
    const folder = source.endsWith(path.sep) ? source : source + path.sep;
    for (const child of children.sort().reverse()) {
      this.waiting.push({
        source: byteString(folder + child),
        name: joined(name, byteString(child)),
        ignoreFiles,
      });
    }
  }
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

function statsOf(source: ByteString): Stats {
  return reading(source, () => fs.lstatSync(toDiskPath(source)));
}

function reading<Result>(source: ByteString, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw diskError(error, `read ${quotedName(source)}`);
  }
}

/** Windows' inode numbers can be too long for a double, and some network drives give none. */
function isSame(a: Stats, b: Stats): boolean {
  if (a.ino !== b.ino || a.dev !== b.dev) return false;
  return (a.ino !== 0 && Number.isSafeInteger(a.ino)) || a.birthtimeMs === b.birthtimeMs;
}
