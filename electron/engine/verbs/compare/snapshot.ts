import path from 'node:path';
import { byteString, type ByteString, fromText, toText } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { Pace } from '../../base/job.js';
import { fs } from '../../io/disk.js';
import { FileContent } from '../../io/file-content.js';
import { type DataReader, hasContent, type Header, isDevice } from '../../model/header.js';
import { type ReadOptions, withArchive } from '../../read/archive-reader.js';
import type { ArchiveInput } from '../../read/archive-source.js';
import { Catalogue } from '../../read/catalogue.js';
import { Packer } from '../../write/walk/packer.js';
import { DIGEST_BYTES, Digester } from './digest.js';

/** What few entries differ in, so that one record serves many. All of it is fit to show. */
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

export function isFolder(input: ArchiveInput): input is string {
  return typeof input === 'string' && fs.existsSync(input) && fs.statSync(input).isDirectory();
}

/** The content of a file in a folder that is being compared. Close it after use. */
export function openInFolder(
  folder: string,
  name: ByteString,
  size: number,
  buffer: Buffer,
): FileContent {
  return new FileContent(
    byteString(fromText(path.resolve(folder) + path.sep) + name),
    size,
    buffer,
  );
}

/** All that a comparison needs to know of an archive or a folder, at about 100 bytes an entry. */
export class Snapshot {
  readonly catalogue = new Catalogue();
  readonly sizes = new Column(Float64Array);
  readonly times = new Column(Float64Array);
  readonly nanos = new Column(Uint32Array);

  private readonly traitIds = new Column(Uint32Array);
  private readonly traits: Traits[] = [];
  private readonly knownTraits = new Map<string, number>();
  private readonly digestWords = new Column(Uint32Array);
  private readonly digester = new Digester();
  private buffer: Buffer | undefined;

  private constructor(readonly folder: string | undefined) {}

  /** An archive's content is read now. A folder's is read only where `digestOf` is asked for it. */
  static async take(input: ArchiveInput, options: ReadOptions): Promise<Snapshot> {
    const snapshot = new Snapshot(isFolder(input) ? input : undefined);
    if (isFolder(input)) {
      const packer = await Packer.open([{ source: input, name: '' }], {
        ...options,
        preserve: true,
      });
      for (let header; (header = await packer.next()) !== undefined;) snapshot.add(header);
    } else {
      await withArchive(input, options, async (reader) => {
        for (let header; (header = await reader.next()) !== undefined;) {
          const entry = snapshot.add(header);
          if (hasContent(header.type)) await snapshot.addDigest(entry, header, reader);
        }
      });
    }
    snapshot.catalogue.finish();
    return snapshot;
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
    const { catalogue } = this;
    const size = this.sizes.get(entry);
    this.buffer ??= Buffer.allocUnsafeSlow(BUFFER_SIZE);
    const name = catalogue.tree.pathOf(catalogue.nodeOf(entry));
    const file = openInFolder(this.folder, name, size, this.buffer);
    try {
      return await this.digester.digest({ size, sparse: undefined }, file.paced(pace));
    } finally {
      file.close();
    }
  }

  private add(header: Header): number {
    const entry = this.catalogue.add(header);
    this.sizes.set(entry, header.size);
    this.times.set(entry, header.mtime);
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
