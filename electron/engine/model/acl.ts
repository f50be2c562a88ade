// This file converts POSIX access control lists, as text in an archive and as the bytes that Linux
// keeps.
import { byteString, type ByteString, fromBytes, NO_NAME, toBytes } from '../base/byte-string.js';

export interface AclEntry {
  readonly kind: 'user' | 'group' | 'mask' | 'other';
  /**
   * An entry with neither a name nor an id is for the file's own user or group, or for everyone.
   */
  readonly name: ByteString;
  readonly id: number | undefined;
  /** Read is 4, write is 2 and execute is 1. */
  readonly permissions: number;
}

export type Acl = readonly AclEntry[];

const KINDS = ['user', 'group', 'mask', 'other'] as const;

/** Gives Linux's number for each kind of entry. An entry for a named account has twice that. */
const TAGS = { user: 0x01, group: 0x04, mask: 0x10, other: 0x20 } as const;
const VERSION = 2;
const VERSION_BYTES = 4;
const ENTRY_BYTES = 8;
const NO_ID = 0xffffffff;

function isNamed({ name, id }: AclEntry): boolean {
  return name !== '' || id !== undefined;
}

/** Says whether the list says no more than a file's mode does. */
export function isOnlyMode(acl: Acl): boolean {
  return acl.every((entry) => entry.kind !== 'mask' && !isNamed(entry));
}

/** Gives the mode of a file that has this access list: the mask stands in the group's bits. */
export function modeWithAcl(mode: number, acl: Acl | undefined): number {
  const mask = acl?.find(({ kind }) => kind === 'mask');
  return mask === undefined ? mode : (mode & ~0o070) | (mask.permissions << 3);
}

const ENTRY_TEXT = /^([a-z]+):(?:([^:]*):)?([rwx-]{1,3})(?::(\d{1,10}))?$/;

/**
 * Reads entries such as `user:ann:rw-`, one on a line as GNU tar writes them, or between commas
 * and followed by the id as star and bsdtar do. It gives undefined for text that is no such list.
 */
export function parseAcl(text: ByteString): Acl | undefined {
  const acl: AclEntry[] = [];
  for (const line of text.replace(/#[^,\n]*/g, '').split(/[,\n]/)) {
    const bare = line.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
    if (bare === '') continue;
    const [, word, account = '', letters = '', number] = ENTRY_TEXT.exec(bare) ?? [];
    const kind = KINDS.find((known) => known === word || known[0] === word);
    if (kind === undefined) return undefined;
    const isNumber = /^\d{1,10}$/.test(account);
    const digits = account === '' ? undefined : (number ?? (isNumber ? account : undefined));
    if (Number(digits) >= NO_ID || (account !== '' && kind !== 'user' && kind !== 'group'))
      return undefined;
    acl.push({
      kind,
      name: isNumber ? NO_NAME : unescaped(account),
      id: digits === undefined ? undefined : Number(digits),
      permissions: ['x', 'w', 'r'].reduce(
        (bits, letter, place) => bits | (Number(letters.includes(letter)) << place),
        0,
      ),
    });
  }
  return acl;
}

function unescaped(name: string): ByteString {
  return byteString(
    name.replace(/\\([0-3][0-7]{2}|\\)/g, (_escape, code: string) =>
      code === '\\' ? code : String.fromCharCode(parseInt(code, 8)),
    ),
  );
}

/**
 * Writes the list as GNU tar does: an entry on each line, and an id only where there is no name.
 */
export function formatAcl(acl: Acl): ByteString {
  const lines = acl.map(({ kind, name, id, permissions }) => {
    const escaped = name.replace(
      /[\\:,# \t\r\n]/g,
      (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
    );
    const letters = ['r', 'w', 'x'].map((letter, at) => (permissions & (4 >> at) ? letter : '-'));
    return `${kind}:${escaped || (id ?? '')}:${letters.join('')}\n`;
  });
  return byteString(lines.join(''));
}

/** Reads Linux's bytes, which hold no names. It gives undefined for bytes that are no such list. */
export function decodeAcl(value: ByteString): Acl | undefined {
  const bytes = toBytes(value);
  if (bytes.length % ENTRY_BYTES !== VERSION_BYTES || bytes.readUInt32LE(0) !== VERSION)
    return undefined;
  const acl: AclEntry[] = [];
  for (let at = VERSION_BYTES; at < bytes.length; at += ENTRY_BYTES) {
    const tag = bytes.readUInt16LE(at);
    const named = (['user', 'group'] as const).find((kind) => TAGS[kind] * 2 === tag);
    const kind = named ?? KINDS.find((known) => TAGS[known] === tag);
    if (kind === undefined) return undefined;
    const id = named === undefined ? undefined : bytes.readUInt32LE(at + 4);
    acl.push({ kind, name: NO_NAME, id, permissions: bytes.readUInt16LE(at + 2) & 7 });
  }
  return acl;
}

/** Gives Linux's bytes, or undefined if an entry has a name but no id. */
export function encodeAcl(acl: Acl): ByteString | undefined {
  if (acl.some(({ name, id }) => name !== '' && id === undefined)) return undefined;
  const bytes = Buffer.alloc(VERSION_BYTES + acl.length * ENTRY_BYTES);
  bytes.writeUInt32LE(VERSION);
  for (const [position, entry] of sortedAcl(acl).entries()) {
    const at = VERSION_BYTES + position * ENTRY_BYTES;
    bytes.writeUInt16LE(tagOf(entry), at);
    bytes.writeUInt16LE(entry.permissions, at + 2);
    bytes.writeUInt32LE(entry.id ?? NO_ID, at + 4);
  }
  return fromBytes(bytes);
}

function tagOf(entry: AclEntry): number {
  return TAGS[entry.kind] * (isNamed(entry) ? 2 : 1);
}

/** Puts the entries in the order that Linux requires. */
export function sortedAcl(acl: Acl): Acl {
  return acl.toSorted((a, b) => tagOf(a) - tagOf(b) || (a.id ?? NO_ID) - (b.id ?? NO_ID));
}

/** Gives each named entry the id that `idOf` knows for it. Any other keeps the id that it has. */
export function withLocalIds(
  acl: Acl,
  idOf: (kind: 'user' | 'group', name: ByteString) => number | undefined,
): Acl {
  return acl.map((entry) => {
    if (entry.name === '') return entry;
    return { ...entry, id: idOf(entry.kind === 'user' ? 'user' : 'group', entry.name) ?? entry.id };
  });
}
