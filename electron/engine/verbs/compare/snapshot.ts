import { byteString, type ByteString, fromText, isValidUtf8 } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { type DataReader, paced } from '../../base/data-reader.js';
import type { JobOptions, Pace } from '../../base/job.js';
import { StringPool } from '../../base/string-pool.js';
import { childOf } from '../../io/disk.js';
import { FileContent } from '../../io/file-content.js';
import { hasContent, type Header } from '../../model/header.js';
import type { Recoder } from '../../model/name.js';
import { withArchive } from '../../read/archive-reader.js';
import { recoderOf } from '../../read/archive-source.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { PackItem } from '../../write/walk/items.js';
import { Packer, type PackerOptions } from '../../write/walk/packer.js';
import { DIGEST_BYTES, Digester } from './digest.js';
import type { Originals, Side } from './side.js';
import { type Traits, traitsOf } from './traits.js';

const BUFFER_SIZE = 512 * 1024;
/** From this size on, it pays to ask where a file has holes. */
const LARGE_FILE_BYTES = 16 * 1024 * 1024;

/**
 * Holds all that a comparison needs to know of an archive or a folder, at about 150 bytes an entry.
 */
export class Snapshot {
  readonly index = new ArchiveIndex();
  readonly nanos = new Column(Uint32Array);

  private readonly traitIds = new Column(Uint32Array);
  private readonly traits: Traits[] = [];
  private readonly knownTraits = new Map<string, number>();
  private readonly digestWords = new Column(Uint32Array);
  private readonly digester = new Digester();
  /** Maps an entry to its name on disk, where the encoding has changed that. */
  private readonly diskPaths = new Map<number, ByteString>();
  /** Says where each entry is on disk, where no one folder holds them. */
  private readonly sources = new StringPool();
  private buffer: Buffer | undefined;

  private constructor(
    private readonly side: Side | Originals,
    private readonly recode: Recoder | undefined,
  ) {}

  /**
   * An archive's content is read now. What is on disk is read only where `digestOf` is asked for
   * it.
   */
  static async take(side: Side | Originals, job: JobOptions, xattrs = false): Promise<Snapshot> {
    const snapshot = new Snapshot(side, 'items' in side ? undefined : await recoderOf(side));
    if ('items' in side) {
      await snapshot.walk(side.items, { ...side.packing, ...job });
    } else if ('folder' in side) {
      // The folder's own attributes count too, so it then needs an entry.
      const item = {
        source: childOf(fromText(side.folder), '.'),
        name: fromText(xattrs ? '.' : ''),
      };
      await snapshot.walk([item], { ...job, preserve: true, xattrs });
    } else {
      await withArchive({ ...side, encoding: undefined, salvage: false }, job, async (reader) => {
        for (let header; (header = await reader.next()) !== undefined;) {
          const entry = snapshot.add(header);
          if (hasContent(header.type)) await snapshot.addDigest(entry, header, reader);
        }
      });
    }
    return snapshot;
  }

  get isArchive(): boolean {
    return !('folder' in this.side || 'items' in this.side);
  }

  /**
   * Gives the entry that holds what stands under a name. A folder that is only implied has none.
   */
  originAt(node: number): number | undefined {
    const entry = this.index.lastEntryAt(node);
    if (entry === undefined || this.index.entries.typeOf(entry) !== 'hardlink') return entry;
    return this.index.links.originOf(entry) ?? entry;
  }

  /** Gives the path by which an entry's content is found in a folder. */
  pathOf(entry: number): ByteString {
    return this.diskPaths.get(entry) ?? this.index.pathOf(this.index.nodeOf(entry));
  }

  traitsOf(entry: number): Traits | undefined {
    return this.traits[this.traitIds.get(entry)];
  }

  async digestOf(entry: number, pace: Pace): Promise<Buffer> {
    if (this.isArchive) {
      const digest = Buffer.allocUnsafe(DIGEST_BYTES);
      for (let at = 0; at < DIGEST_BYTES; at += 4) {
        digest.writeUInt32LE(this.digestWords.get((entry * DIGEST_BYTES + at) / 4), at);
      }
      return digest;
    }
    const size = this.index.entries.sizeOf(entry);
    this.buffer ??= Buffer.allocUnsafeSlow(BUFFER_SIZE);
    const source =
      'folder' in this.side
        ? childOf(fromText(this.side.folder), this.pathOf(entry))
        : this.sources.get(entry + 1);
    const sparse =
      size < LARGE_FILE_BYTES
        ? undefined
        : (await import('../../io/file-holes.js')).dataExtentsAt(source, size);
    const file = new FileContent(source, { size, sparse }, this.buffer);
    try {
      return await this.digester.digest({ size, sparse }, paced(file, pace));
    } finally {
      file.close();
    }
  }

  private async walk(items: readonly PackItem[], options: PackerOptions): Promise<void> {
    const packer = await Packer.open(items, options);
    try {
      for (let header; (header = await packer.next()) !== undefined;) {
        this.add(header);
        if ('items' in this.side) this.sources.add(packer.source);
      }
    } finally {
      await packer.close();
    }
  }

  private add(stored: Header): number {
    const header = this.recode === undefined ? stored : inUtf8(stored, this.recode);
    const entry = this.index.add(header);
    if ('folder' in this.side && header.path !== stored.path)
      this.diskPaths.set(entry, stored.path);
    this.nanos.set(entry, header.mtimeNanos);

    const traits = traitsOf(header);
    const key = Object.values(traits).join('\0');
    const id = this.knownTraits.get(key) ?? this.traits.push(traits) - 1;
    this.knownTraits.set(key, id);
    this.traitIds.set(entry, id);
    return entry;
  }

  private async addDigest(entry: number, header: Header, data: DataReader): Promise<void> {
    const digest = await this.digester.digest(header, data);
    for (let at = 0; at < DIGEST_BYTES; at += 4) {
      this.digestWords.set((entry * DIGEST_BYTES + at) / 4, digest.readUInt32LE(at));
    }
  }
}

/** The other side may be in UTF-8 already, so only the names that are not are recoded. */
function inUtf8(header: Header, recode: Recoder): Header {
  const mend = (path: ByteString): ByteString =>
    byteString(
      path.replace(/[^/]+/g, (name) =>
        isValidUtf8(byteString(name)) ? name : recode(byteString(name)),
      ),
    );
  const { path, linkTarget, uname, gname } = header;
  return {
    ...header,
    path: mend(path),
    linkTarget: mend(linkTarget),
    uname: mend(uname),
    gname: mend(gname),
  };
}
