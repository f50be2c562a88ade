// This file reads and writes the pax records in which GNU tar, star and bsdtar keep a file's
// extended attributes and ACLs.
import { byteString, type ByteString, fromBytes } from '../base/byte-string.js';
import { type Acl, decodeAcl, formatAcl, isOnlyMode, parseAcl } from './acl.js';
import type { PaxRecords } from './header.js';

/** Linux shows a file's two ACLs as extended attributes of these names. */
export const ACL_XATTRS = {
  access: byteString('system.posix_acl_access'),
  default: byteString('system.posix_acl_default'),
} as const;

/**
 * The `access` list is the file's own, and a folder hands its `default` list to new files in it.
 */
export type AclKind = keyof typeof ACL_XATTRS;

export const ACL_KINDS: readonly AclKind[] = ['access', 'default'];

export interface StoredAttributes {
  /** Holds the values by name. Capabilities are among them, and ACLs are not. */
  readonly xattrs: ReadonlyMap<ByteString, ByteString>;
  /** An access list that says no more than the mode is left out. */
  readonly acls: Readonly<Partial<Record<AclKind, Acl>>>;
  /** Says whether there is an ACL that is malformed, or of another kind, such as NFSv4's. */
  readonly hasUnreadableAcl: boolean;
}

const XATTR_RECORD = /^(SCHILY|LIBARCHIVE)\.xattr\.(.+)$/s;
const SELINUX_RECORD = 'RHT.security.selinux';
const SELINUX_XATTR = byteString('security.selinux');
const ACL_PREFIX = 'SCHILY.acl.';

export function isXattrRecord(keyword: string): boolean {
  return XATTR_RECORD.test(keyword);
}

export function hasAttributeRecords(pax: PaxRecords): boolean {
  for (const keyword of pax.keys()) {
    if (isXattrRecord(keyword) || keyword.startsWith(ACL_PREFIX) || keyword === SELINUX_RECORD)
      return true;
  }
  return false;
}

/**
 * Gives the extended attributes as they are stored, so with ACLs where GNU tar has put them there.
 */
export function xattrsIn(pax: PaxRecords): Map<ByteString, ByteString> {
  const xattrs = new Map<ByteString, ByteString>();
  for (const [keyword, value] of pax) {
    const [, vendor, escaped] = XATTR_RECORD.exec(keyword) ?? [];
    if (escaped === undefined) continue;
    // bsdtar writes each attribute twice, and escapes more of its name than GNU tar does.
    const isFromBsdtar = pax.has(`LIBARCHIVE.xattr.${escaped}`);
    const name = escaped.replace(
      isFromBsdtar ? /%([\da-f]{2})/gi : /%(25|3D)/g,
      (_, code: string) => String.fromCharCode(parseInt(code, 16)),
    );
    const bytes = vendor === 'SCHILY' ? value : fromBytes(Buffer.from(value, 'base64'));
    xattrs.set(byteString(name), bytes);
  }
  return xattrs;
}

export function attributesIn(pax: PaxRecords): StoredAttributes {
  const xattrs = xattrsIn(pax);
  const label = pax.get(SELINUX_RECORD);
  // The system keeps a label with the NUL that ends it.
  if (label && !xattrs.has(SELINUX_XATTR)) xattrs.set(SELINUX_XATTR, byteString(`${label}\0`));

  const acls: Partial<Record<AclKind, Acl>> = {};
  let hasUnreadableAcl = Boolean(pax.get(`${ACL_PREFIX}ace`));
  for (const kind of ACL_KINDS) {
    const [text, bytes] = [pax.get(ACL_PREFIX + kind), xattrs.get(ACL_XATTRS[kind])];
    xattrs.delete(ACL_XATTRS[kind]);
    if (!text && !bytes) continue;
    const acl = merged(text ? parseAcl(text) : undefined, bytes ? decodeAcl(bytes) : undefined);
    if (acl === undefined) hasUnreadableAcl = true;
    else if (kind === 'default' ? acl.length > 0 : !isOnlyMode(acl)) acls[kind] = acl;
  }
  return { xattrs, acls, hasUnreadableAcl };
}

/** GNU tar stores a list twice, in one order: with names as text, and with ids as an attribute. */
function merged(named: Acl | undefined, numbered: Acl | undefined): Acl | undefined {
  if (named === undefined || numbered === undefined) return named ?? numbered;
  const isSameList =
    named.length === numbered.length && named.every(({ kind }, at) => kind === numbered[at]?.kind);
  if (!isSameList) return named;
  return named.map((entry, at) => ({ ...entry, id: entry.id ?? numbered[at]?.id }));
}

/** Gives the records that GNU tar writes for a file's extended attributes, with ACLs among them. */
export function attributeRecords(
  xattrs: ReadonlyMap<ByteString, ByteString>,
  nameOf: (kind: 'user' | 'group', id: number) => ByteString,
): PaxRecords {
  const records = new Map<string, ByteString>();
  for (const kind of ACL_KINDS) {
    const bytes = xattrs.get(ACL_XATTRS[kind]);
    const acl = (bytes && decodeAcl(bytes)) || undefined;
    const named = acl?.map((entry) =>
      entry.id === undefined
        ? entry
        : { ...entry, name: nameOf(entry.kind === 'user' ? 'user' : 'group', entry.id) },
    );
    if (named !== undefined) records.set(ACL_PREFIX + kind, formatAcl(named));
  }
  // Disks list attributes in orders of their own, which must not show in a reproducible archive.
  for (const [name, value] of [...xattrs].sort(([a], [b]) => (a < b ? -1 : 1))) {
    records.set(`SCHILY.xattr.${name.replaceAll('%', '%25').replaceAll('=', '%3D')}`, value);
  }
  return records;
}

/** Says whether there are attributes, ACLs or BSD file flags, all of which a plain copy drops. */
export function hasSystemRecords(pax: PaxRecords): boolean {
  for (const keyword of pax.keys()) {
    if (/^(?:SCHILY|LIBARCHIVE)\.(?:xattr|acl|fflags)|^RHT\.security/.test(keyword)) return true;
  }
  return false;
}
