import type { EntryType, HeaderFormat } from '../../../shared/entry-kind.js';
import { type ByteString, isValidUtf8, toBytes, toText } from '../base/byte-string.js';
import { type Header, isDevice, isLink, isStored } from './header.js';

/**
 * Describes an entry as `tarsier list --json` prints it. A `…Hex` field replaces a name that is not
 * UTF-8.
 */
export interface HeaderJson {
  path?: string;
  pathHex?: string;
  type: EntryType;
  size: number;
  mode: number;
  uid: number;
  gid: number;
  uname: string;
  gname: string;
  /** The time is in whole seconds since 1970, rounded down. */
  mtime: number;
  /** This is present only where the time has a fraction. */
  mtimeNanos?: number;
  linkTarget?: string;
  linkTargetHex?: string;
  deviceMajor?: number;
  deviceMinor?: number;
  /** This and the offsets are there for an entry that was read from an archive. */
  format?: HeaderFormat;
  headerOffset?: number;
  contentOffset?: number;
  endOffset?: number;
  /**
   * In a stack or an image, these name the archive that the entry came from, and its number, from
   * 1.
   */
  archive?: string;
  layer?: number;
  /** This command made that layer of an image. */
  layerCommand?: string;
}

export function headerJson(header: Header): HeaderJson {
  const { type, size, mode, uid, gid, mtime } = header;
  const uname = toText(header.uname);
  const gname = toText(header.gname);
  const json: HeaderJson = isValidUtf8(header.path)
    ? { path: toText(header.path), type, size, mode, uid, gid, uname, gname, mtime }
    : { pathHex: hex(header.path), type, size, mode, uid, gid, uname, gname, mtime };
  if (header.mtimeNanos !== 0) json.mtimeNanos = header.mtimeNanos;
  if (isLink(type)) {
    if (isValidUtf8(header.linkTarget)) json.linkTarget = toText(header.linkTarget);
    else json.linkTargetHex = hex(header.linkTarget);
  }
  if (isDevice(type)) {
    json.deviceMajor = header.deviceMajor;
    json.deviceMinor = header.deviceMinor;
  }
  if (isStored(header)) {
    json.format = header.format;
    json.headerOffset = header.headerOffset;
    json.contentOffset = header.contentOffset;
    json.endOffset = header.endOffset;
    if (header.layer !== undefined) {
      json.archive = header.layer.name;
      json.layer = header.layer.number;
      if (header.layer.command !== undefined) json.layerCommand = header.layer.command;
    }
  }
  return json;
}

function hex(name: ByteString): string {
  return toBytes(name).toString('hex');
}
