import type { Stats } from 'node:fs';
import os from 'node:os';
import type { EntryType } from '../../../../shared/entry-kind.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, type ByteString, fromText, NO_NAME } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { type Header, isDevice, makeHeader } from '../../model/header.js';
import { THIS_PLATFORM, withSlashes } from '../../model/path.js';

export interface DescribeOptions {
  /** Keep modes, owners, hard links, FIFOs, devices and fractions of a second. */
  readonly preserve?: boolean | undefined;
  /** Give every entry the time `SOURCE_DATE_EPOCH`, or else 0. */
  readonly reproducible?: boolean | undefined;
}

function typeOf(stats: Stats): EntryType | undefined {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'directory';
  if (stats.isSymbolicLink()) return 'symlink';
  if (stats.isFIFO()) return 'fifo';
  if (stats.isCharacterDevice()) return 'character-device';
  return stats.isBlockDevice() ? 'block-device' : undefined;
}

/** Makes the headers for the things on disk that go into one archive. */
export class Describer {
  /** The time of every entry, in a reproducible archive. */
  readonly fixedTime: number | undefined;

  private readonly firstNames = new Map<string, ByteString>();
  private owners: { users: Map<number, ByteString>; groups: Map<number, ByteString> } | undefined;

  constructor(private readonly options: DescribeOptions) {
    this.fixedTime = options.reproducible === true ? sourceDateEpoch() : undefined;
  }

  /** Undefined for what this archive cannot hold. */
  describe(source: ByteString, path: ByteString, stats: Stats): Header | undefined {
    const type = typeOf(stats);
    if (type === undefined) return undefined;
    const isRunnable = type === 'directory' || (stats.mode & 0o100) !== 0;
    const linkTarget =
      type === 'symlink' ? byteString(fs.readlinkSync(toDiskPath(source), 'latin1')) : NO_NAME;
    const portable = makeHeader({
      path,
      type,
      size: type === 'file' ? stats.size : 0,
      mode: isRunnable ? 0o755 : 0o644,
      mtime: this.fixedTime ?? Math.floor(stats.mtimeMs / 1000),
      linkTarget: withSlashes(linkTarget, THIS_PLATFORM),
    });
    if (this.options.preserve === true) return this.preserved(portable, source);
    return type === 'fifo' || isDevice(type) ? undefined : portable;
  }

  private preserved(portable: Header, source: ByteString): Header {
    // Only big integers hold a nanosecond, or an inode number, exactly.
    const stats = fs.lstatSync(toDiskPath(source), { bigint: true });
    const nanos = ((stats.mtimeNs % NANOS) + NANOS) % NANOS;
    this.owners ??= { users: userNames(), groups: namesIn('/etc/group') };
    const header: Header = {
      ...portable,
      mode: Number(stats.mode) & 0o7777,
      uid: Number(stats.uid),
      gid: Number(stats.gid),
      uname: this.owners.users.get(Number(stats.uid)) ?? NO_NAME,
      gname: this.owners.groups.get(Number(stats.gid)) ?? NO_NAME,
      mtime: this.fixedTime ?? Number((stats.mtimeNs - nanos) / NANOS),
      mtimeNanos: this.fixedTime === undefined ? Number(nanos) : 0,
      ...(isDevice(portable.type) && deviceNumbers(stats.rdev)),
    };
    if (header.type !== 'file' || stats.nlink < 2) return header;

    const inode = `${stats.dev}:${stats.ino}`;
    const linkTarget = this.firstNames.get(inode);
    if (linkTarget !== undefined) return { ...header, type: 'hardlink', size: 0, linkTarget };
    this.firstNames.set(inode, header.path);
    return header;
  }
}

const NANOS = 1_000_000_000n;

function sourceDateEpoch(): number {
  const value = process.env.SOURCE_DATE_EPOCH ?? '';
  if (/^\d{0,15}$/.test(value)) return Number(value);
  throw new TarsierError(
    'invalid-argument',
    `SOURCE_DATE_EPOCH must be a whole number of seconds, not ${quoted(value)}.`,
  );
}

function deviceNumbers(device: bigint): Pick<Header, 'deviceMajor' | 'deviceMinor'> {
  const [major, minor] =
    process.platform === 'darwin'
      ? [(device >> 24n) & 0xffn, device & 0xffffffn]
      : [
          ((device >> 8n) & 0xfffn) | ((device >> 32n) & 0xfffff000n),
          (device & 0xffn) | ((device >> 12n) & 0xffffff00n),
        ];
  return { deviceMajor: Number(major), deviceMinor: Number(minor) };
}

/** Node cannot ask the system for the name of an id. An owner that is not listed keeps its number. */
function namesIn(database: string): Map<number, ByteString> {
  const lines = fs.existsSync(database) ? fs.readFileSync(database, 'latin1') : '';
  const rows = [...lines.matchAll(/^([^#:\n]+):[^:\n]*:(\d+):/gm)].reverse();
  return new Map(rows.map(([, name = '', id]) => [Number(id), byteString(name)]));
}

function userNames(): Map<number, ByteString> {
  const names = namesIn('/etc/passwd');
  // macOS keeps its people elsewhere.
  if (process.platform === 'darwin') names.set(os.userInfo().uid, fromText(os.userInfo().username));
  return names;
}
