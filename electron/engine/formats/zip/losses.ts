// This file says what a zip cannot hold of an entry.
import { TYPE_NAMES } from '../../../../shared/entry-kind.js';
import type { Notice } from '../../../../shared/notice.js';
import { byteString, type ByteString, isValidUtf8, toText } from '../../base/byte-string.js';
import { hasSystemRecords } from '../../model/attribute-records.js';
import { type Header, isStored } from '../../model/header.js';
import { MOST_16 } from './layout.js';

/**
 * Windows shows a zip as empty if its names start with `./`. It is empty for the top-level folder.
 */
export function nameInZip({ path, type }: Header): ByteString {
  const name = path.replace(/^(?:\.(?:\/+|$))+/, '');
  return byteString(type === 'directory' && name !== '' ? `${name}/` : name);
}

/** Tells what becomes of the entries of one zip, and says only once what concerns them all. */
export class ZipLosses {
  private readonly told = new Set<string>();

  constructor(private readonly onNotice: ((notice: Notice) => void) | undefined) {}

  /** Says whether the entry goes into the zip at all. */
  admits(header: Header): boolean {
    const { path, type } = header;
    const reason = reasonToSkip(header);
    if (reason !== undefined) this.tell('skipped', path, reason);
    if (reason !== undefined || (type === 'directory' && nameInZip(header) === '')) return false;
    if (header.sparse !== undefined)
      this.tell('note', path, 'It is a sparse file, whose holes a zip stores as zeros.');
    if (hasSystemRecords(header.pax)) {
      this.tell('note', path, 'A zip cannot hold its extended attributes and access lists.');
    }
    if (header.uname !== '' || header.gname !== '') {
      this.tellOnce('A zip holds the numbers of owners and groups, but not their names.');
    }
    if (isStored(header) && header.isEncrypted === true) {
      this.tellOnce('Tarsier does not encrypt, so the new zip opens without a password.');
    }
    if (!isValidUtf8(path)) {
      this.tellOnce('Names that are not UTF-8 keep their bytes, and will look garbled elsewhere.');
    }
    return true;
  }

  hardLinkCopied(path: ByteString): void {
    this.tell('note', path, 'A zip has no hard links, so it becomes a copy of its file.');
  }

  private tell(kind: Notice['kind'], path: string, message: string): void {
    this.onNotice?.({ kind, path: toText(byteString(path)), message });
  }

  private tellOnce(message: string): void {
    if (!this.told.has(message)) this.tell('note', '', message);
    this.told.add(message);
  }
}

export function reasonToSkip(header: Header): string | undefined {
  const { type } = header;
  if (type === 'hardlink')
    return 'It is a hard link whose file is not at hand, and a zip has no hard links.';
  if (type === 'other') return 'A zip cannot hold an entry of an unknown type.';
  if (type !== 'file' && type !== 'directory' && type !== 'symlink') {
    return `A zip cannot hold a ${TYPE_NAMES[type].toLowerCase()}.`;
  }
  const { length } = nameInZip(header);
  if (length > MOST_16) return 'Its name is too long for a zip.';
  return length === 0 && type !== 'directory' ? 'It has no name.' : undefined;
}
