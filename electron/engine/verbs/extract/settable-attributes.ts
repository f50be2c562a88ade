// Turns an entry's records into the extended attributes and ACLs that this system takes.
import type { ByteString } from '../../base/byte-string.js';
import { groupIdOf, userIdOf } from '../../io/accounts.js';
import { SYSTEM } from '../../io/platform.js';
import { type Acl, encodeAcl, withLocalIds } from '../../model/acl.js';
import { ACL_KINDS, ACL_XATTRS, attributesIn } from '../../model/attribute-records.js';
import type { Header } from '../../model/header.js';
import type { Shortfall } from './unrestored.js';

export interface SettableAttributes {
  readonly xattrs: ReadonlyMap<ByteString, ByteString>;
  /** The ACLs are filed under the names of their attributes. */
  readonly acls: ReadonlyMap<ByteString, ByteString>;
  /** The entry has an access list that cannot be set, without which its mode lets in too many. */
  readonly lacksAcl: boolean;
}

const NONE: SettableAttributes = { xattrs: new Map(), acls: new Map(), lacksAcl: false };

/** It adds what this system cannot take to `shortfalls`. */
export function settableAttributes(
  { pax, type }: Header,
  numericOwner: boolean,
  shortfalls: Shortfall[],
): SettableAttributes {
  if (pax.size === 0) return NONE;
  if (pax.get('SCHILY.fflags'))
    shortfalls.push({ kind: 'flags', cause: 'Tarsier does not set flags such as “immutable”' });
  const stored = attributesIn(pax);
  if (stored.hasUnreadableAcl)
    shortfalls.push({ kind: 'acl', cause: 'they are malformed, or are not POSIX lists' });

  const acls = new Map<ByteString, ByteString>();
  let lacksAcl = stored.hasUnreadableAcl && pax.has('SCHILY.acl.access');
  for (const kind of ACL_KINDS) {
    const acl = stored.acls[kind];
    if (acl === undefined || type === 'symlink') continue;
    const bytes = SYSTEM.hasPosixAcls ? encodeAcl(withIds(acl, numericOwner)) : undefined;
    if (bytes !== undefined) {
      acls.set(ACL_XATTRS[kind], bytes);
      continue;
    }
    lacksAcl ||= kind === 'access';
    const cause = SYSTEM.hasPosixAcls
      ? 'they name an account that this system does not have'
      : 'this system has another kind';
    shortfalls.push({ kind: 'acl', cause });
  }
  return { xattrs: stored.xattrs, acls, lacksAcl };
}

/** Even `numericOwner` must go by a name where the archive has no number beside it. */
function withIds(acl: Acl, numericOwner: boolean): Acl {
  const local = withLocalIds(acl, (kind, name) => (kind === 'user' ? userIdOf : groupIdOf)(name));
  return numericOwner
    ? local.map((entry, at) => ({ ...entry, id: acl[at]?.id ?? entry.id }))
    : local;
}
