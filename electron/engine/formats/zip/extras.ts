// This file parses the extra fields after a record's name. Each has an ID and a length, and then
// its own layout.
import { byteString, type ByteString } from '../../base/byte-string.js';
import { EXTRAS } from './layout.js';
import { fromNtfsTime, type Time } from './times.js';

export const EXTRA_HEADER_SIZE = 4;

export interface Extras {
  zip64: number[] | undefined;
  ntfsTime: Time | undefined;
  /** Its 32 bits are read as signed, though some writers mean otherwise. */
  unixTime: number | undefined;
  owner: { uid: number; gid: number } | undefined;
  /** It counts only while `nameCrc` is that of the record's own name. */
  unicodeName: { name: ByteString; nameCrc: number } | undefined;
  /** `method` is that of the data under the encryption. Version 2 stores no CRC. */
  aes: { version: number; keyBytes: number; method: number } | undefined;
}

/**
 * Calls `visit` with the ID and the data's range of each whole field. Some writers leave junk after
 * them.
 */
export function eachExtra(
  bytes: Buffer,
  from: number,
  to: number,
  visit: (id: number, start: number, end: number) => void,
): void {
  for (let at = from; at + EXTRA_HEADER_SIZE <= to;) {
    const end = at + EXTRA_HEADER_SIZE + bytes.readUInt16LE(at + 2);
    if (end > to) return;
    visit(bytes.readUInt16LE(at), at + EXTRA_HEADER_SIZE, end);
    at = end;
  }
}

/** A field that is too short for its kind is passed over, as one of an unknown kind is. */
export function parseExtras(bytes: Buffer, from: number, to: number): Extras {
  const extras: Extras = {
    zip64: undefined,
    ntfsTime: undefined,
    unixTime: undefined,
    owner: undefined,
    unicodeName: undefined,
    aes: undefined,
  };
  eachExtra(bytes, from, to, (id, at, end) => {
    const length = end - at;
    switch (id) {
      case EXTRAS.zip64:
        extras.zip64 = Array.from({ length: Math.min(length >> 3, 3) }, (_, index) =>
          Number(bytes.readBigUInt64LE(at + 8 * index)),
        );
        break;
      case EXTRAS.ntfsTimes:
        eachExtra(bytes, at + 4, end, (tag, start, stop) => {
          const ticks = tag === 1 && stop - start >= 8 ? bytes.readBigUInt64LE(start) : 0n;
          if (ticks > 0n) extras.ntfsTime = fromNtfsTime(ticks);
        });
        break;
      case EXTRAS.unixTimes:
        if (length >= 5 && bytes.readUInt8(at) & 1) extras.unixTime = bytes.readInt32LE(at + 1);
        break;
      case EXTRAS.pkwareUnix:
      case EXTRAS.oldUnix:
        if (length >= 8) extras.unixTime ??= bytes.readInt32LE(at + 4);
        if (length >= 12) extras.owner ??= shortOwner(bytes, at + 8);
        break;
      case EXTRAS.owner16:
        if (length >= 4) extras.owner ??= shortOwner(bytes, at);
        break;
      case EXTRAS.owner:
        extras.owner = sizedOwner(bytes, at, end) ?? extras.owner;
        break;
      case EXTRAS.unicodeName:
        if (length > 5 && bytes[at] === 1) {
          const name = byteString(bytes.toString('latin1', at + 5, end));
          extras.unicodeName = { name, nameCrc: bytes.readUInt32LE(at + 1) };
        }
        break;
      case EXTRAS.aes:
        if (length >= 7) {
          const keyBytes = 8 + 8 * bytes.readUInt8(at + 4);
          extras.aes = {
            version: bytes.readUInt16LE(at),
            keyBytes,
            method: bytes.readUInt16LE(at + 5),
          };
        }
        break;
    }
  });
  return extras;
}

function shortOwner(bytes: Buffer, at: number): Extras['owner'] {
  return { uid: bytes.readUInt16LE(at), gid: bytes.readUInt16LE(at + 2) };
}

/** After a version, the user's and the group's ID each follow their own length. */
function sizedOwner(bytes: Buffer, at: number, end: number): Extras['owner'] {
  const uidLength = bytes[at + 1] ?? 0;
  const gidAt = at + 3 + uidLength;
  const gidLength = bytes[gidAt - 1] ?? 0;
  if (bytes[at] !== 1 || uidLength === 0 || gidLength === 0 || gidAt + gidLength > end)
    return undefined;
  return {
    uid: bytes.readUIntLE(at + 2, Math.min(uidLength, 4)),
    gid: bytes.readUIntLE(gidAt, Math.min(gidLength, 4)),
  };
}
