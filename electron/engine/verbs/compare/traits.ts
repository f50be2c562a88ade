import type { DifferingField } from '../../../../shared/difference.js';
import { byteString, NO_NAME, toText } from '../../base/byte-string.js';
import { type AclEntry, formatAcl, modeWithAcl } from '../../model/acl.js';
import { ACL_KINDS, attributesIn, type StoredAttributes } from '../../model/attribute-records.js';
import { type Header, isDevice } from '../../model/header.js';

/** Holds what few entries differ in, so that one record serves many. All of it is fit to show. */
export interface Traits {
  readonly mode: string;
  readonly uid: string;
  readonly gid: string;
  readonly uname: string;
  readonly gname: string;
  readonly linkTarget: string;
  readonly device: string;
  /** An ACL counts as one of these, which is how Linux keeps it. */
  readonly xattrs: string;
  /** Holds the same with numbers for the names in an ACL, as far as those are known. */
  readonly numberedXattrs: string;
}

export type Trait = keyof Traits & DifferingField;

const NO_ATTRIBUTES: StoredAttributes = { xattrs: new Map(), acls: {}, hasUnreadableAcl: false };

export function traitsOf(header: Header): Traits {
  const { xattrs, acls } = header.pax.size === 0 ? NO_ATTRIBUTES : attributesIn(header.pax);
  const mode = modeWithAcl(header.mode, acls.access);
  const plain = [...xattrs].map(([name, value]) => toText(byteString(`${name}=${value}`))).sort();
  return {
    // A symbolic link's permissions mean nothing, and differ from system to system.
    mode: header.type === 'symlink' ? '' : mode.toString(8).padStart(4, '0'),
    uid: String(header.uid),
    gid: String(header.gid),
    uname: toText(header.uname),
    gname: toText(header.gname),
    linkTarget: toText(header.linkTarget),
    device: isDevice(header.type) ? `${header.deviceMajor},${header.deviceMinor}` : '',
    xattrs: [...plain, ...aclEntries(acls, (entry) => entry)].join(', '),
    numberedXattrs: [...plain, ...aclEntries(acls, numbered)].join(', '),
  };
}

function numbered(entry: AclEntry): AclEntry {
  return entry.id === undefined ? entry : { ...entry, name: NO_NAME };
}

/** Each program stores a list's entries in an order of its own, so they are sorted. */
function aclEntries(
  acls: StoredAttributes['acls'],
  shown: (entry: AclEntry) => AclEntry,
): string[] {
  const entries = ACL_KINDS.flatMap((kind) =>
    (acls[kind] ?? []).map(
      (entry) => (kind === 'default' ? 'default:' : '') + toText(formatAcl([shown(entry)])).trim(),
    ),
  );
  return entries.sort().map((entry) => `ACL ${entry}`);
}

/**
 * An archive need not name the accounts that it numbers, nor number those that it names in an ACL.
 */
export function differIn(trait: Trait, a: Traits | undefined, b: Traits | undefined): boolean {
  if (a?.[trait] === b?.[trait]) return false;
  if (trait === 'xattrs') return a?.numberedXattrs !== b?.numberedXattrs;
  return !((trait === 'uname' || trait === 'gname') && (a?.[trait] === '' || b?.[trait] === ''));
}
