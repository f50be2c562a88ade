// Decides which attributes each entry is given: by default its mode and time, and on request all.
import type { Stats } from 'node:fs';
import type { ByteString } from '../../base/byte-string.js';
import { attributesOf, attributesOnDisk, type FileAttributes } from '../../io/attributes.js';
import type { DiskPath } from '../../io/disk.js';
import { QUARANTINE } from '../../io/download-mark.js';
import { SYSTEM } from '../../io/platform.js';
import type { Header } from '../../model/header.js';
import type { Preserver } from './preserver.js';

export class EntryAttributes {
  constructor(
    /** There is one only where everything is to be restored. */
    readonly preserver: Preserver | undefined,
    private readonly mark: ByteString | undefined,
  ) {}

  of(node: number, header: Header): FileAttributes {
    const attributes = this.preserver?.attributesOf(node, header) ?? attributesOf(header);
    const { type } = header;
    const takesMark = type === 'file' || (type === 'directory' && SYSTEM.downloadMark === 'xattr');
    return takesMark ? this.marked(attributes) : attributes;
  }

  /** Gives the attributes for a copy of a file that this extraction has made. */
  ofCopy(original: DiskPath, stats: Stats): FileAttributes {
    return this.marked(
      this.preserver?.attributesOfCopy(original, stats) ?? attributesOnDisk(stats),
    );
  }

  private marked(attributes: FileAttributes): FileAttributes {
    const { mark } = this;
    const { exact } = attributes;
    if (mark === undefined) return attributes;
    // An archive must not vouch for its own files.
    const xattrs = new Map([...(exact?.xattrs ?? [])].filter(([name]) => name !== QUARANTINE));
    return { ...attributes, mark, exact: exact && { ...exact, xattrs } };
  }
}
