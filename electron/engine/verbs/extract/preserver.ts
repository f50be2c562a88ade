// Works out everything that an entry says about a file, as far as this user on this disk can
// restore it.
import type { Stats } from 'node:fs';
import type { ByteString } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { groupIdOf, userIdOf } from '../../io/accounts.js';
import {
  attributesOf,
  attributesOnDisk,
  type FileAttributes,
  NO_OWNER,
  NOT_KEPT,
  type Owner,
  OWNER_ALL,
  PERMISSIONS,
  SET_IDS,
  usualFolderMode,
} from '../../io/attributes.js';
import { type DiskPath, fs, toDiskPath } from '../../io/disk.js';
import { whyNoSystemCalls } from '../../io/system-calls.js';
import { ACCESS_ACL, getXattr, listXattrs } from '../../io/xattrs.js';
import { ACL_XATTRS } from '../../model/attribute-records.js';
import type { Header } from '../../model/header.js';
import { ROOT } from '../../model/path-tree.js';
import type { OutputTree } from './output-tree.js';
import { settableAttributes, type SettableAttributes } from './settable-attributes.js';
import type { Shortfall } from './unrestored.js';

export const NEEDS_ROOT = 'that needs root';

const SETGID = 0o2000;
const OTHERS_WRITE = 0o022;
/** To `chown`, the next number means "leave it as it is". */
const HIGHEST_ID = 2 ** 32 - 2;

/** Says what the destination hands on to everything that is made in it. */
interface Inheritance {
  readonly acl: boolean;
  readonly setgid: boolean;
}

export function assertCanPreserve(): void {
  const hindrance = whyNoSystemCalls();
  if (hindrance === undefined) return;
  const message = `Owners, attributes and exact permissions cannot be restored, since that takes Unix system calls and ${hindrance}. Extract without preserving them.`;
  throw new TarsierError('unsupported', message);
}

export class Preserver {
  readonly isRoot = process.geteuid?.() === 0;
  private knownInheritance: Inheritance | undefined;

  constructor(
    private readonly output: OutputTree,
    private readonly numericOwner: boolean,
  ) {}

  /** Most entries come out right when they are made in the usual way, and cost no further call. */
  attributesOf(node: number, header: Header): FileAttributes {
    const { type, mtime: seconds, mtimeNanos: nanos } = header;
    const usual = attributesOf(header);
    const isFiner = nanos % 1000 !== 0 || (nanos !== 0 && seconds < 0);
    const timed = isFiner ? { ...usual, preciseTime: { seconds, nanos } } : usual;

    const shortfalls: Shortfall[] = [];
    const stored = settableAttributes(header, this.numericOwner, shortfalls);
    const owner = this.ownerOf(node, header, shortfalls);
    const mode = this.modeOf(header, stored, shortfalls);
    this.output.fallShort(node, shortfalls);

    const isUsual =
      node !== ROOT &&
      owner === undefined &&
      stored.xattrs.size + stored.acls.size === 0 &&
      (mode === undefined || (mode === header.mode && this.comesOutExact(header)));
    if (isUsual) return timed;
    const exact = { mode, owner, xattrs: stored.xattrs, acls: this.withInherited(stored, type) };
    return { ...timed, mode: type === 'directory' ? OWNER_ALL : 0o600, exact };
  }

  /** Gives the attributes of a file on disk, for a copy of it. */
  attributesOfCopy(original: DiskPath, stats: Stats): FileAttributes {
    const all = listXattrs(original).map((name) => [name, getXattr(original, name)] as const);
    const xattrs = new Map(all.filter(([name]) => name !== ACCESS_ACL));
    const acls = new Map(all.filter(([name]) => name === ACCESS_ACL));
    const exact = {
      mode: stats.mode & 0o7777,
      owner: { uid: stats.uid, gid: stats.gid },
      xattrs,
      acls: this.withInherited({ acls }, 'file'),
    };
    return { ...attributesOnDisk(stats), mode: 0o600, exact };
  }

  private get inherits(): Inheritance {
    if (this.knownInheritance !== undefined) return this.knownInheritance;
    const destination = toDiskPath(this.output.base);
    return (this.knownInheritance = {
      acl: listXattrs(destination).includes(ACL_XATTRS.default),
      setgid: (fs.lstatSync(destination).mode & SETGID) !== 0,
    });
  }

  /** A name counts before a number, if this system knows it. */
  private ownerOf(node: number, header: Header, shortfalls: Shortfall[]): Owner | undefined {
    const uid = (this.numericOwner ? undefined : userIdOf(header.uname)) ?? header.uid;
    const gid = (this.numericOwner ? undefined : groupIdOf(header.gname)) ?? header.gid;
    if (Math.min(uid, gid) < 0 || Math.max(uid, gid) > HIGHEST_ID) {
      shortfalls.push({ kind: 'owner', cause: 'this system has no such numbers' });
      return undefined;
    }
    const usual = this.output.traits.owner;
    const isMine = uid === usual.uid;
    // The destination may have been there before, with another owner than a new file has.
    if (isMine && gid === usual.gid && node !== ROOT) return undefined;
    if (this.isRoot) return { uid, gid };
    const isMyGroup = gid === usual.gid || process.getgroups?.().includes(gid) === true;
    if (!isMine || !isMyGroup) shortfalls.push({ kind: 'owner', cause: NEEDS_ROOT });
    return isMyGroup && gid !== usual.gid ? { uid: usual.uid, gid } : undefined;
  }

  private modeOf(
    { type, mode }: Header,
    { lacksAcl }: SettableAttributes,
    shortfalls: Shortfall[],
  ): number | undefined {
    if (type === 'symlink') return undefined;
    if (!this.output.traits.keepsModes) shortfalls.push({ kind: 'mode', cause: NOT_KEPT });
    const hasOwner = this.isRoot && !shortfalls.some(({ kind }) => kind === 'owner');
    const dropsIds = type !== 'directory' && (mode & SET_IDS) !== 0 && !hasOwner;
    if (dropsIds) shortfalls.push({ kind: 'setuid', cause: this.isRoot ? NO_OWNER : NEEDS_ROOT });
    return mode & ~(dropsIds ? SET_IDS : 0) & ~(lacksAcl ? 0o077 : 0);
  }

  private comesOutExact({ type, mode }: Header): boolean {
    const { allowedMode } = this.output.traits;
    if (this.inherits.acl || mode > PERMISSIONS) return false;
    if (type !== 'directory') return (mode & allowedMode) === mode;
    // Whoever can write to a folder while it is filled could swap what is in it for a link.
    const isShared = (mode & OTHERS_WRITE) !== 0;
    return !this.inherits.setgid && !isShared && usualFolderMode(mode, allowedMode) === mode;
  }

  private withInherited(
    { acls }: Pick<SettableAttributes, 'acls'>,
    type: Header['type'],
  ): ReadonlyMap<ByteString, ByteString | undefined> {
    if (!this.inherits.acl) return acls;
    const inherited = type === 'directory' ? [ACCESS_ACL, ACL_XATTRS.default] : [ACCESS_ACL];
    return new Map(inherited.map((name) => [name, acls.get(name)]));
  }
}
