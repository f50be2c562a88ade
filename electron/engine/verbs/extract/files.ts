import { countOf } from '../../../../shared/format.js';
import { byteString, type ByteString, quotedName, toText } from '../../base/byte-string.js';
import type { DataReader, Extent } from '../../base/data-reader.js';
import { diskError, isDamageError, systemCode } from '../../base/error.js';
import { attributesOf, attributesOnDisk, createFile, finishFile } from '../../io/attributes.js';
import { copyFile, type FileSpec } from '../../io/copy-file.js';
import { type DiskPath, fs, writeFully } from '../../io/disk.js';
import type { Header } from '../../model/header.js';
import { placedData } from '../../model/holes.js';
import { BatchWriter, LARGEST_BATCHED_FILE } from './batch-writer.js';
import type { OutputTree } from './output-tree.js';

/** A small archive gains nothing from batches, and each of its files is on disk as it is read. */
const FILES_BEFORE_BATCHES = 128;

/** How a file system says that it has no links, or none to spare. */
export const LINK_REFUSALS: ReadonlySet<string | undefined> = new Set([
  'EPERM',
  'ENOTSUP',
  'ENOSYS',
  'EMLINK',
  'EXDEV',
  'EISDIR',
]);

interface FilesOptions {
  /** Each file is finished, or has failed, before the next is begun. */
  readonly oneByOne: boolean;
  /** Keep the start of a file that damage cuts short, under a name that says so. */
  readonly keepPartial: boolean;
}

/** Makes the regular files of an extraction, and their hard links and copies. */
export class Files {
  private batches: BatchWriter | undefined;
  private count = 0;
  /** Where the sparse files have data, by node. */
  private readonly extents = new Map<number, readonly Extent[]>();

  constructor(
    private readonly output: OutputTree,
    private readonly options: FilesOptions,
    private readonly onRetryError: (error: unknown, node: number) => void,
  ) {}

  write(node: number, header: Header, data: DataReader): Promise<void> {
    const { output } = this;
    const { size, sparse } = header;
    const { mode, time } = attributesOf(header);
    this.noteExtents(node, sparse);
    const isSmall = size <= LARGEST_BATCHED_FILE && sparse === undefined;
    if (++this.count <= FILES_BEFORE_BATCHES || !isSmall || this.options.oneByOne) {
      return this.writeNow(node, { size, sparse, mode, time }, data);
    }
    this.batches ??= new BatchWriter(output.base, output.record, async (failed, file, content) => {
      const chunks = content.length === 0 ? [] : [content];
      output.setLeaf(failed, 'none');
      await this.writeNow(
        failed,
        { ...file, sparse: undefined },
        { read: async () => chunks.pop() },
      ).catch((error: unknown) => {
        this.onRetryError(error, failed);
      });
    });
    output.setLeaf(node, 'file');
    return this.batches.add(node, { path: output.leafPath(node), size, mode, time }, data);
  }

  /** Must be awaited before anything is done with a file that `write` was given. */
  async drain(): Promise<void> {
    await this.batches?.drain();
  }

  async close(): Promise<void> {
    await this.batches?.close();
  }

  /** Gives the file at `original` a second name, or where that is refused or not wanted, a copy. */
  duplicate(node: number, original: number, how: 'link' | 'copy'): void {
    const { output } = this;
    const from = output.onDisk(output.leafPath(original));
    const stats = fs.lstatSync(from);
    const file = {
      ...attributesOnDisk(stats),
      size: stats.size,
      sparse: this.extents.get(original),
    };
    this.noteExtents(node, file.sparse);
    output.makeLeaf(node, 'file', (path) => {
      const settle = output.record?.addFiles([{ ...file, path }]);
      try {
        if (how === 'link' && tryLink(from, output.onDisk(path))) return;
        copyFile(from, output.onDisk(path), file);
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
        await fill(fd, file, data);
        finishFile(fd, file);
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
    { size, time, mode }: FileSpec,
  ): { path: ByteString; fd: number; settle: (() => void) | undefined } {
    const { output } = this;
    return output.makeLeaf(node, 'file', (path) => {
      const settle = output.record?.addFiles([{ path, size, time }]);
      try {
        return { path, fd: createFile(output.onDisk(path), { mode }), settle };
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

async function fill(fd: number, { size, sparse }: FileSpec, data: DataReader): Promise<void> {
  if (sparse === undefined) {
    for (let chunk; (chunk = await data.read()) !== undefined;) writeFully(fd, chunk);
    return;
  }
  for await (const { position, bytes } of placedData(sparse, data)) writeFully(fd, bytes, position);
  fs.ftruncateSync(fd, size);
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
