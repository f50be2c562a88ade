// Looks for the reason behind damage, where that tells the user what to do.
import type { ArchiveSource, StoredSource } from '../../../shared/archive-source.js';
import { TarsierError } from '../base/error.js';
import { BLOCK_SIZE } from '../formats/tar/layout.js';
import { resemblesTar, startsTar } from '../formats/tar/recognise.js';
import { inputOf } from './archive-source.js';
import { nextPartAdvice } from './parts/missing.js';

const SAMPLE_BYTES = 4 * 1024 * 1024;

const LINE_ENDS =
  'Its line ends were changed to CR LF, as a terminal (ssh -t, docker -t) or a transfer in text mode does: copy it again without that.';

/** Gives the error with its likely cause added, if one can be found. */
export function withLikelyCause(damage: TarsierError, source: ArchiveSource): TarsierError {
  const missing = damage.code === 'truncated' ? nextPartAdvice(source) : undefined;
  const cause =
    missing ?? ('files' in source && hasChangedLineEnds(source, damage) ? LINE_ENDS : undefined);
  if (cause === undefined || damage.message.endsWith(cause)) return damage;
  return new TarsierError(damage.code, `${damage.message} ${cause}`, { offset: damage.offset });
}

function hasChangedLineEnds(source: StoredSource, { code, offset = 0 }: TarsierError): boolean {
  const input = inputOf(source);
  try {
    const start = input.bytesAt(0, SAMPLE_BYTES);
    const text = start.toString('latin1');
    if (!text.includes('\r\n') || /(?<!\r)\n/.test(text)) return false;
    // Compressed data would have line feeds all over it.
    if (!startsTar(start)) return true;
    if (code === 'truncated') return false;
    // A tar may hold nothing but Windows text, so the header must be there once the change is
    // undone.
    const undone = Buffer.from(text.replaceAll('\r\n', '\n'), 'latin1');
    const block = undone.subarray(offset, offset + BLOCK_SIZE);
    return block.length < BLOCK_SIZE ? start.length === SAMPLE_BYTES : resemblesTar(block);
  } finally {
    input.close();
  }
}
