// This file reads what GNU tar puts at the start of each volume after the first, when it writes
// with `-M`.
import type { ByteString } from '../../base/byte-string.js';
import type { StoredHeader } from '../../model/header.js';
import { hasValidChecksum, readFlag, readNumber } from './fields.js';
import { BLOCK_SIZE, GNU, padded, SPECIAL_FLAGS, V7 } from './layout.js';

/**
 * If this is only the rest of a file that the volume before began, gives that file's name. `begun`
 * is such a name that has been met already.
 */
export function continuedFileOf(
  header: StoredHeader,
  begun: ByteString | undefined,
): ByteString | undefined {
  const { index, typeflag, path, globalPax } = header;
  // The file's own header may follow, with a name whose long form was left on the volume before.
  if (index === 0 && path.length === V7.name.length && begun?.startsWith(path) === true)
    return begun;
  if (typeflag === SPECIAL_FLAGS.continuation) return path;
  const name = globalPax.size === 0 ? undefined : globalPax.get('GNU.volume.filename');
  return name !== undefined && path.includes('GNUFileParts') ? name : undefined;
}

export interface VolumeStart {
  /** So many bytes are the volume's own headers, and no part of the archive. */
  readonly length: number;
  /**
   * So many bytes are left of the file that it continues. A volume may also begin between entries.
   */
  readonly remaining: number | undefined;
  /**
   * The volume may begin among headers, whatever `remaining` says. GNU tar names a file whose data
   * has not begun, and in pax at times one whose data has ended.
   */
  readonly mayBeginAmongHeaders?: boolean;
}

/** This holds the headers of a volume that continues a file with the longest name allowed. */
const VOLUME_START_BYTES = 136 * 1024;

const { volumeLabel, continuation, globalPax, pax, longName } = SPECIAL_FLAGS;

/** Reads the headers that mark a later volume. `bytesAt` gives the bytes of its file. */
export function volumeStartOf(bytesAt: (position: number, length: number) => Buffer): VolumeStart {
  let start: VolumeStart = { length: 0, remaining: undefined };
  let paxRemaining: number | undefined;
  for (let at = 0; at < VOLUME_START_BYTES;) {
    const block = bytesAt(at, BLOCK_SIZE);
    if (block.length < BLOCK_SIZE || !hasValidChecksum(block)) break;
    const [flag, size] = [readFlag(block, V7.typeflag), readNumber(block, V7.size)];
    if (!(size >= 0)) break;
    at += BLOCK_SIZE;
    if (flag === continuation)
      return {
        length: at,
        remaining: size,
        mayBeginAmongHeaders: readNumber(block, GNU.offset) === 0,
      };
    if (flag === volumeLabel) start = { ...start, length: at };
    else if (flag === globalPax) {
      const records = bytesAt(at, Math.min(size, VOLUME_START_BYTES)).toString('latin1');
      if (!records.includes(' GNU.volume.')) break;
      const stated = / GNU\.volume\.size=(\d+)\n/.exec(records)?.[1];
      paxRemaining = stated === undefined ? undefined : Number(stated);
      start = { ...start, length: at + padded(size), mayBeginAmongHeaders: true };
    } else if (flag !== pax && flag !== longName) {
      // In pax, the rest of the file has a header of its own, under a made-up name.
      return paxRemaining === undefined ? start : { ...start, length: at, remaining: paxRemaining };
    }
    at += padded(size);
  }
  return start;
}
