// Gives a new file the access of the file that it replaces or was made from, and never more.
import type { Stats } from 'node:fs';
import { type ByteString, quotedName } from '../base/byte-string.js';
import { succeeds } from '../base/error.js';
import { fs } from './disk.js';
import { SYSTEM } from './platform.js';
import { whyNoSystemCalls } from './system-calls.js';
import { ACCESS_ACL, getXattr, listXattrs, removeXattr, setXattr } from './xattrs.js';

const OWNER = 0o700;
const GROUP = 0o070;
const OTHERS = 0o007;
/** These vouch for the old bytes, or give them privileges. */
const OF_THE_CONTENT = /^security\.(?:capability|ima|evm)$/;

/** Says whether some people cannot read a file. */
export function isPrivate({ mode }: Stats): boolean {
  return (mode & 0o044) !== 0o044;
}

/**
 * A rename could replace such a file all the same, and root could write it, but its owner has said
 * no.
 */
export function isReadOnly(path: string): boolean {
  const isMarked = (fs.statSync(path).mode & 0o222) === 0;
  return isMarked || !succeeds(() => fs.accessSync(path, fs.constants.W_OK));
}

/** Gives the permissions that a copy in the group `gid` may have, so that it has no new readers. */
export function permissionsForCopy(path: string, gid: number): number {
  const stats = fs.statSync(path);
  if (hasAcl(path) === true) return OWNER;
  if (!isPrivate(stats)) return OWNER | GROUP | OTHERS;
  return stats.gid === gid && hasAcl(path) === false ? OWNER | (stats.mode & GROUP) : OWNER;
}

/**
 * Says whether a file has an ACL. It gives undefined where there may be one that cannot be seen.
 */
export function hasAcl(path: string): boolean | undefined {
  if (!SYSTEM.hasPosixAcls) return false;
  if (whyNoSystemCalls() !== undefined) return undefined;
  return listXattrs(fs.realpathSync.native(path, 'buffer')).includes(ACCESS_ACL);
}

/**
 * Hands the owner, group, permissions, ACL and extended attributes of `model` on to the open
 * `file`, which must be private so far. It gives what could not be kept, in words that follow
 * "Its".
 */
export function inheritAccess(
  file: { path: string; fd: number },
  model: string,
  allowed = 0o777,
): string[] {
  const lost: string[] = [];
  const old = fs.statSync(model);
  const current = (): Stats => fs.fstatSync(file.fd);
  if (current().gid !== old.gid && !succeeds(() => fs.fchownSync(file.fd, -1, old.gid)))
    lost.push('group');
  if (current().uid !== old.uid && !succeeds(() => fs.fchownSync(file.fd, old.uid, -1)))
    lost.push('owner');

  let mode = old.mode & allowed;
  const keepsGroup = current().gid === old.gid;
  const acl = hasAcl(model);
  if (whyNoSystemCalls() === undefined) {
    const real = fs.realpathSync.native(model, 'buffer');
    const copies = (name: ByteString): boolean =>
      succeeds(() => setXattr(file.path, name, getXattr(real, name)));
    const names = listXattrs(real).filter(
      (name) => name !== ACCESS_ACL && !OF_THE_CONTENT.test(name),
    );
    for (const name of names) if (!copies(name)) lost.push(`attribute ${quotedName(name)}`);
    // The folder's default ACL would let in people whom the old file kept out.
    if (hasAcl(file.path) === true) removeXattr(file.path, ACCESS_ACL);
    if (acl === true && !(keepsGroup && mode === (old.mode & 0o777) && copies(ACCESS_ACL))) {
      lost.push('access control list');
      mode &= OWNER;
    }
  }
  // Under an unseen ACL the group's bits are only an upper limit, and another group is other
  // people.
  if (!keepsGroup || acl === undefined) {
    const common = (mode >> 3) & mode & OTHERS;
    mode = (mode & OWNER) | (common << 3) | common;
  }
  if ((current().mode & 0o777) !== mode) succeeds(() => fs.fchmodSync(file.fd, mode));
  if ((current().mode & 0o777) !== (old.mode & allowed)) lost.push('permissions');
  return lost;
}
