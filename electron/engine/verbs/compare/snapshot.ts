import {
  byteString,
  type ByteString,
  fromText,
  isValidUtf8,
  NO_NAME,
  toText,
} from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { type DataReader, paced } from '../../base/data-reader.js';
import type { JobOptions, Pace } from '../../base/job.js';
import { hasContent, type Header, isDevice } from '../../model/header.js';
import type { Recoder } from '../../model/name.js';
import { withArchive } from '../../read/archive-reader.js';
import { recoderOf } from '../../read/archive-source.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { Packer } from '../../write/walk/packer.js';
import { DIGEST_BYTES, Digester } from './digest.js';
import { openInFolder, type Side } from './side.js';

/** Holds what few entries differ in, so that one record serves many. All of it is fit to show. */
export interface Traits {
  readonly mode: string;
  readonly uid: string;
  readonly gid: string;
  readonly uname: string;
  readonly gname: string;
  readonly linkTarget: string;
  readonly device: string;
  readonly xattrs: string;
}

const XATTR = 'SCHILY.xattr.';
const BUFFER_SIZE = 512 * 1024;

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
  private buffer: Buffer | undefined;

  private constructor(
    readonly folder: string | undefined,
    private readonly recode: Recoder | undefined,
  ) {}

  /** An archive's content is read now. A folder's is read only where `digestOf` is asked for it. */
  static async take(side: Side, job: JobOptions): Promise<Snapshot> {
    const snapshot = new Snapshot(
      'folder' in side ? side.folder : undefined,
      await recoderOf(side),
    );
    if ('folder' in side) {
      const packer = await Packer.open([{ source: fromText(side.folder), name: NO_NAME }], {
        ...job,
        preserve: true,
      });
      for (let header; (header = await packer.next()) !== undefined;) snapshot.add(header);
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

  /** Gives the entry that holds what stands under a name. A folder that is only implied has none. */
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
    if (this.folder === undefined) {
      const digest = Buffer.allocUnsafe(DIGEST_BYTES);
      for (let at = 0; at < DIGEST_BYTES; at += 4) {
        digest.writeUInt32LE(this.digestWords.get((entry * DIGEST_BYTES + at) / 4), at);
      }
      return digest;
    }
    const size = this.index.entries.sizeOf(entry);
    this.buffer ??= Buffer.allocUnsafeSlow(BUFFER_SIZE);
    const file = openInFolder(this.folder, this.pathOf(entry), size, this.buffer);
    try {
      return await this.digester.digest({ size, sparse: undefined }, paced(file, pace));
    } finally {
      file.close();
    }
  }

  private add(stored: Header): number {
    const header = this.recode === undefined ? stored : inUtf8(stored, this.recode);
    const entry = this.index.add(header);
    if (this.folder !== undefined && header.path !== stored.path)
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

function traitsOf(header: Header): Traits {
  const xattrs = [...header.pax]
    .filter(([keyword]) => keyword.startsWith(XATTR))
    .map(([keyword, value]) => toText(byteString(`${keyword.slice(XATTR.length)}=${value}`)));
  return {
    // A symbolic link's permissions mean nothing, and differ from system to system.
    mode: header.type === 'symlink' ? '' : header.mode.toString(8).padStart(4, '0'),
    uid: String(header.uid),
    gid: String(header.gid),
    uname: toText(header.uname),
    gname: toText(header.gname),
    linkTarget: toText(header.linkTarget),
    device: isDevice(header.type) ? `${header.deviceMajor},${header.deviceMinor}` : '',
    xattrs: xattrs.sort().join(', '),
  };
}
