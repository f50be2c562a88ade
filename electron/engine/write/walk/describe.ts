import type { BigIntStats } from 'node:fs';
import os from 'node:os';
import type { EntryType } from '../../../../shared/entry-kind.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, type ByteString, fromText, NO_NAME } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { fs, toDiskPath } from '../../io/disk.js';
import type { AnyStats } from '../../io/file-content.js';
import { SYSTEM } from '../../io/platform.js';
import {
  type Header,
  isDevice,
  makeHeader,
  NO_RECORDS,
  type PaxRecords,
} from '../../model/header.js';
import { THIS_PLATFORM, withSlashes } from '../../model/path.js';

export interface DescribeOptions {
  /** Keeps modes, owners, hard links, FIFOs, devices and fractions of a second. */
  readonly preserve?: boolean | undefined;
  /** Gives every entry the time `SOURCE_DATE_EPOCH`, or else 0. */
  readonly reproducible?: boolean | undefined;
  /** With this, a file's further names are stored as files too, and it hears of each. */
  readonly onHardLinkCopied?: ((path: ByteString) => void) | undefined;
}

export type AccountNamer = (kind: 'user' | 'group', id: number) => ByteString;

function typeOf(stats: AnyStats): EntryType | undefined {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'directory';
  if (stats.isSymbolicLink()) return 'symlink';
  if (stats.isFIFO()) return 'fifo';
  if (stats.isCharacterDevice()) return 'character-device';
  return stats.isBlockDevice() ? 'block-device' : undefined;
}

/** Makes the headers for the things on disk that go into one archive. */
export class Describer {
  /** In a reproducible archive, every entry has this time. */
  readonly fixedTime: number | undefined;

  private readonly firstNames = new Map<string, ByteString>();
  private accounts: Record<'user' | 'group', Map<number, ByteString>> | undefined;

  /** `recordsOf` gives the pax records for a file's extended attributes. */
  constructor(
    private readonly options: DescribeOptions,
    private readonly recordsOf?: (source: ByteString, nameOf: AccountNamer) => PaxRecords,
  ) {
    this.fixedTime = options.reproducible === true ? sourceDateEpoch() : undefined;
  }

  /**
   * It gives undefined for what this archive cannot hold. To preserve, it needs stats in big
   * integers.
   */
  describe(source: ByteString, path: ByteString, stats: AnyStats): Header | undefined {
    const type = typeOf(stats);
    const isPreserving = this.options.preserve === true && 'mtimeNs' in stats;
    if (type === undefined || (!isPreserving && (type === 'fifo' || isDevice(type))))
      return undefined;
    const isRunnable = type === 'directory' || (Number(stats.mode) & 0o100) !== 0;
    const linkTarget =
      type === 'symlink' ? byteString(fs.readlinkSync(toDiskPath(source), 'latin1')) : NO_NAME;
    let header = makeHeader({
      path,
      type,
      size: type === 'file' ? Number(stats.size) : 0,
      mode: isRunnable ? 0o755 : 0o644,
      mtime: this.fixedTime ?? secondsOf(stats),
      linkTarget: withSlashes(linkTarget, THIS_PLATFORM),
    });
    if (this.recordsOf !== undefined)
      header = { ...header, pax: this.recordsOf(source, (kind, id) => this.nameOf(kind, id)) };
    return isPreserving ? this.preserved(header, stats) : header;
  }

  private nameOf(kind: 'user' | 'group', id: number): ByteString {
    this.accounts ??= { user: userNames(), group: namesIn('/etc/group') };
    return this.accounts[kind].get(id) ?? NO_NAME;
  }

  private preserved(portable: Header, stats: BigIntStats): Header {
    const [uid, gid, mode] = [Number(stats.uid), Number(stats.gid), Number(stats.mode)];
    const header: Header = {
      ...portable,
      // Of a mode, Windows knows only whether a file may be written.
      mode: SYSTEM.hasModes ? mode & 0o7777 : portable.mode & (stats.isFile() ? mode : 0o777),
      uid,
      gid,
      uname: this.nameOf('user', uid),
      gname: this.nameOf('group', gid),
      mtimeNanos: this.fixedTime === undefined ? Number(fractionOf(stats)) : 0,
      ...(isDevice(portable.type) && deviceNumbers(stats.rdev)),
    };
    if (header.type !== 'file' || stats.nlink < 2) return header;

    const inode = `${stats.dev}:${stats.ino}`;
    const linkTarget = this.firstNames.get(inode);
    const { onHardLinkCopied } = this.options;
    if (linkTarget === undefined) this.firstNames.set(inode, header.path);
    else if (onHardLinkCopied !== undefined) onHardLinkCopied(header.path);
    else return { ...header, type: 'hardlink', size: 0, linkTarget, pax: NO_RECORDS };
    return header;
  }
}

const NANOS = 1_000_000_000n;

function fractionOf({ mtimeNs }: BigIntStats): bigint {
  return ((mtimeNs % NANOS) + NANOS) % NANOS;
}

/** Gives the time of the last change to the content, rounded down. */
function secondsOf(stats: AnyStats): number {
  const seconds =
    'mtimeNs' in stats
      ? Number((stats.mtimeNs - fractionOf(stats)) / NANOS)
      : Math.floor(stats.mtimeMs / 1000);
  // A file is more likely to be from before 1970 than from decades ahead.
  const isWrapped = SYSTEM.wrapsTimes && seconds > Date.now() / 1000 + 2 ** 30;
  return isWrapped ? seconds - 2 ** 32 : seconds;
}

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
    SYSTEM.cLibrary === 'bsd'
      ? [(device >> 24n) & 0xffn, device & 0xffffffn]
      : [
          ((device >> 8n) & 0xfffn) | ((device >> 32n) & 0xfffff000n),
          (device & 0xffn) | ((device >> 12n) & 0xffffff00n),
        ];
  return { deviceMajor: Number(major), deviceMinor: Number(minor) };
}

/**
 * Node cannot ask the system for the name of an id. An owner that is not listed keeps its number.
 */
function namesIn(database: string): Map<number, ByteString> {
  const lines = fs.existsSync(database) ? fs.readFileSync(database, 'latin1') : '';
  const rows = [...lines.matchAll(/^([^#:\n]+):[^:\n]*:(\d+):/gm)].reverse();
  return new Map(rows.map(([, name = '', id]) => [Number(id), byteString(name)]));
}

function userNames(): Map<number, ByteString> {
  const names = namesIn('/etc/passwd');
  if (SYSTEM.hasDirectoryService) names.set(os.userInfo().uid, fromText(os.userInfo().username));
  return names;
}
