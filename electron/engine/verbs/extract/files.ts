import type { Stats } from 'node:fs';
import { countOf } from '../../../../shared/format.js';
import { byteString, type ByteString, quotedName, toText } from '../../base/byte-string.js';
import { type DataReader, type Extent, paced } from '../../base/data-reader.js';
import { diskError, isDamageError, systemCode } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import {
  createFile,
  type FileAttributes,
  finishFile,
  NOT_KEPT,
  type Refusal,
} from '../../io/attributes.js';
import { LINK_REFUSALS } from '../../io/disk-traits.js';
import { type DiskPath, fs, writeFully } from '../../io/disk.js';
import { FileExtents } from '../../io/file-extents.js';
import { LARGEST_BATCHED_FILE } from '../../io/write-batch.js';
import type { Header } from '../../model/header.js';
import { dataSize, placedData } from '../../model/holes.js';
import { THIS_PLATFORM } from '../../model/path.js';
import { BatchWriter } from './batch-writer.js';
import type { EntryAttributes } from './entry-attributes.js';
import { type OutputTree, Unplaceable } from './output-tree.js';
import { isNeverTried } from './refused-names.js';
import type { Shortfall } from './unrestored.js';

/** A small archive gains nothing from batches, and each of its files is on disk as it is read. */
const FILES_BEFORE_BATCHES = 128;

/** Smaller holes are not worth a word where the disk fills them. */
const NOTABLE_HOLE_BYTES = 16 * 1024 * 1024;

interface FileSpec extends FileAttributes {
  readonly size: number;
  readonly sparse: readonly Extent[] | undefined;
}

interface FilesOptions {
  /** Each file is finished, or has failed, before the next is begun. */
  readonly oneByOne: boolean;
  /** Keeps the start of a file that damage cuts short, under a name that says so. */
  readonly keepPartial: boolean;
}

/** Makes the regular files of an extraction, and their hard links and copies. */
export class Files {
  private batches: BatchWriter | undefined;
  private count = 0;
  /** Holds where the sparse files have data, by node. */
  private readonly extents = new Map<number, readonly Extent[]>();

  constructor(
    private readonly output: OutputTree,
    private readonly attributes: EntryAttributes,
    private readonly pace: Pace,
    private readonly options: FilesOptions,
    private readonly onRetryError: (error: unknown, node: number, size: number) => void,
  ) {}

  write(node: number, header: Header, data: DataReader): Promise<void> {
    const { output } = this;
    const { size, sparse } = header;
    const attributes = this.attributes.of(node, header);
    this.noteExtents(node, sparse);
    const isSimple =
      size <= LARGEST_BATCHED_FILE &&
      sparse === undefined &&
      (THIS_PLATFORM === 'posix' || !isNeverTried(output.tree.nameOf(node)));
    if (++this.count <= FILES_BEFORE_BATCHES || !isSimple || this.options.oneByOne) {
      return this.writeNow(node, { ...attributes, size, sparse }, data);
    }
    this.batches ??= new BatchWriter(output, async (failed, file, content) => {
      const chunks = content.length === 0 ? [] : [content];
      output.setLeaf(failed, 'none');
      await this.writeNow(
        failed,
        { ...file, sparse: undefined },
        { read: async () => chunks.pop() },
      ).catch((error: unknown) => {
        this.onRetryError(error, failed, file.size);
      });
    });
    return this.batches.add(node, size, attributes, data);
  }

  /**
   * Waits for the batches. It must be awaited before anything is done with a file that `write` was
   * given.
   */
  async drain(): Promise<void> {
    await this.batches?.drain();
  }

  async close(): Promise<void> {
    await this.batches?.close();
  }

  /** Gives the file at `original` a second name, or where that is refused or not wanted, a copy. */
  async duplicate(node: number, original: number, how: 'link' | 'copy'): Promise<void> {
    const { output } = this;
    const from = output.onDisk(output.leafPath(original));
    const stats = fs.lstatSync(from);
    const { size } = stats;
    const sparse = this.extents.get(original);
    this.noteExtents(node, sparse);
    if ((how === 'link' || !stats.isFile()) && this.link(node, from, stats)) return;
    if (!stats.isFile()) throw new Unplaceable('This disk cannot give it a second name.');

    const file = { ...this.attributes.ofCopy(from, stats), size, sparse };
    const content = new FileExtents(from, stats.mode, sparse ?? [{ offset: 0, length: size }]);
    try {
      await this.writeNow(node, file, paced(content, this.pace));
    } finally {
      content.close();
    }
  }

  /** Makes a hard link, and says whether the disk allowed it. */
  private link(node: number, from: DiskPath, stats: Stats): boolean {
    const { output } = this;
    return output.makeLeaf(node, 'file', (path) => {
      const { size, mtimeMs } = stats;
      if (!stats.isFile()) output.record?.add([['special', path]]);
      const settle = output.record?.addFiles([{ path, size, time: mtimeMs / 1000 }]);
      try {
        return tryLink(from, output.onDisk(path));
      } finally {
        settle?.();
      }
    });
  }

  private noteExtents(node: number, sparse: readonly Extent[] | undefined): void {
    if (sparse !== undefined) this.extents.set(node, sparse);
    else if (this.extents.size > 0) this.extents.delete(node);
  }

  private async writeNow(node: number, file: FileSpec, data: DataReader): Promise<void> {
    const { output } = this;
    const { path, fd, settle } = this.open(node, file);
    try {
      try {
        await fill(fd, file, data, (length) => output.record?.add([['filling', length]]));
        const refusals: Refusal[] = [];
        finishFile(fd, output.onDisk(path), file, refusals);
        output.fallShort(node, [...refusals, ...filledHoles(fd, file)]);
      } finally {
        fs.closeSync(fd);
      }
    } catch (error) {
      output.setLeaf(node, 'none');
      if (this.options.keepPartial && isDamageError(error)) {
        this.keepAsPartial(node, path);
      } else {
        fs.unlinkSync(output.onDisk(path));
        settleAfter(error, settle);
        throw diskError(error, `write ${quotedName(path)}`);
      }
    }
    settle?.();
  }

  private open(
    node: number,
    file: FileSpec,
  ): { path: ByteString; fd: number; settle: (() => void) | undefined } {
    const { output } = this;
    return output.makeLeaf(node, 'file', (path) => {
      const settle = output.record?.addFiles([{ path, size: file.size, time: file.time }]);
      try {
        return { path, fd: createFile(output.onDisk(path), file), settle };
      } catch (error) {
        settleAfter(error, settle);
        throw error;
      }
    });
  }

  private keepAsPartial(node: number, path: ByteString): void {
    const { output } = this;
    const { size, mtimeMs } = fs.lstatSync(output.onDisk(path));
    let partial = output.tree.addChild(
      output.tree.parentOf(node),
      `${output.tree.nameOf(node)}.partial`,
    );
    while (output.leafAt(partial) !== 'none')
      partial = output.tree.addChild(
        output.tree.parentOf(node),
        `${output.tree.nameOf(partial)}.partial`,
      );
    output.makeLeaf(partial, 'file', (to) => {
      output.record?.addFiles([{ path: to, size, time: mtimeMs / 1000 }])();
      fs.writeFileSync(output.onDisk(to), '', { flag: 'wx' });
      fs.renameSync(output.onDisk(path), output.onDisk(to));
    });
    const newPath = output.leafPath(partial);
    const message = `Only its first ${countOf(size, 'byte')} could be read; they are in ${quotedName(newPath)}.`;
    output.notify({
      kind: 'lost',
      path: toText(byteString(output.tree.pathOf(node))),
      newPath: toText(newPath),
      message,
    });
  }
}

/** On a full disk the record cannot be added to either, and then `cause` is the error to report. */
function settleAfter(cause: unknown, settle: (() => void) | undefined): void {
  try {
    settle?.();
  } catch (error) {
    throw systemCode(cause) === undefined ? error : cause;
  }
}

/** Before each write, `announce` hears how long the file will then be. */
async function fill(
  fd: number,
  { size, sparse }: FileSpec,
  data: DataReader,
  announce: (length: number) => void,
): Promise<void> {
  if (sparse === undefined) {
    for (let chunk, length = 0; (chunk = await data.read()) !== undefined;) {
      announce((length += chunk.length));
      writeFully(fd, chunk);
    }
    return;
  }
  for await (const { position, bytes } of placedData(sparse, data)) {
    announce(position + bytes.length);
    writeFully(fd, bytes, position);
  }
  announce(size);
  fs.ftruncateSync(fd, size);
}

/** FAT and HFS+ have no holes, and NTFS has them only in files that Node cannot make. */
function filledHoles(fd: number, file: FileSpec): Shortfall[] {
  const hasLargeHoles =
    file.sparse !== undefined && file.size - dataSize(file) >= NOTABLE_HOLE_BYTES;
  const isFilled = hasLargeHoles && fs.fstatSync(fd).blocks * 512 >= file.size;
  return isFilled ? [{ kind: 'holes', cause: NOT_KEPT }] : [];
}

function tryLink(from: DiskPath, to: DiskPath): boolean {
  try {
    fs.linkSync(from, to);
    return true;
  } catch (error) {
    if (LINK_REFUSALS.has(systemCode(error))) return false;
    throw error;
  }
}
