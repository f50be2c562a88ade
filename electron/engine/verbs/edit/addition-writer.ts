import { byteString, type ByteString } from '../../base/byte-string.js';
import { NO_DATA, paced } from '../../base/data-reader.js';
import type { Pace } from '../../base/job.js';
import type { ArchiveWriter } from '../../formats/format.js';
import { FileContent } from '../../io/file-content.js';
import type { Header, StoredHeader } from '../../model/header.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { Addition, EditedTree } from './edited-tree.js';

const BUFFER_SIZE = 512 * 1024;

/** Gives a node's path in the archive's encoding. */
export type PathOf = (node: number) => ByteString;

interface Replacement {
  readonly addition: Addition;
  /** It is undefined where the name stays as it is stored. */
  readonly path: ByteString | undefined;
}

/**
 * Writes what was added: a replacement in the place of the entry that it replaces, and the rest
 * last.
 */
export class AdditionWriter {
  /** Each replacement is filed under the entry whose place it takes. */
  private readonly replacements = new Map<number, Replacement>();
  private readonly others = new Map<ByteString, Addition>();
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);

  constructor(
    index: ArchiveIndex,
    tree: EditedTree,
    pathOf: PathOf,
    private readonly writer: ArchiveWriter,
    private readonly pace: Pace,
  ) {
    const prefix = index.entries.count > 0 && /^\.(\/|$)/.test(index.storedPath(0)) ? './' : '';
    for (const [node, addition] of tree.additions) {
      if (tree.isRemoved(node)) continue;
      const path = byteString(prefix + pathOf(node));
      const old = tree.firstUnderName(node);
      const entry = tree.isNew(old) ? undefined : index.lastEntryAt(old);
      if (entry === undefined) {
        this.others.set(path, addition);
      } else {
        const keepsName = tree.pathOf(node) === index.pathOf(old);
        this.replacements.set(entry, { addition, path: keepsName ? undefined : path });
      }
    }
  }

  /** The new content keeps the old entry's mode, owner and records. */
  replace(old: StoredHeader): Promise<void> | undefined {
    const replacement = this.replacements.get(old.index);
    if (replacement === undefined) return undefined;
    const { addition, path = old.path } = replacement;
    const { header } = addition;
    const { uid, gid, uname, gname, pax } = old;
    // A symlink's mode lets everyone in, and means nothing.
    const mode = old.type === 'symlink' || header.type === 'symlink' ? header.mode : old.mode;
    return this.write(addition, { ...header, path, mode, uid, gid, uname, gname, pax });
  }

  async writeTheRest(): Promise<void> {
    for (const [path, addition] of this.others) {
      if (this.pace.due()) await this.pace.pause();
      await this.write(addition, { ...addition.header, path });
    }
  }

  private async write({ source }: Addition, header: Header): Promise<void> {
    if (source === undefined) return this.writer.add(header, NO_DATA);
    const content = new FileContent(source, { size: header.size }, this.buffer);
    try {
      await this.writer.add(header, paced(content, this.pace));
    } finally {
      content.close();
    }
  }
}
