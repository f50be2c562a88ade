// This file finds what bsdtar does not notice about a cpio archive.
import { quotedName } from '../../base/byte-string.js';
import { isDamageError, TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { decompress } from '../../compression/decompress.js';
import { firstWrongChecksum } from '../../formats/newc.js';
import { startsCpio } from '../../formats/signatures.js';
import type { Input } from '../../io/input.js';
import type { Fault } from './inspection.js';

/** Gives the fault of a file whose checksum is wrong, in the one kind of cpio that has them. */
export async function inspectCpio(cpio: Input, { signal }: JobOptions): Promise<Fault> {
  const bytes = await decompress(cpio, { isPlain: startsCpio });
  try {
    const path = await firstWrongChecksum(bytes, new Pace({ signal }));
    if (path === undefined) return undefined;
    const message = `The content of ${quotedName(path)} is damaged: its checksum does not match.`;
    return new TarsierError('bad-compression', message);
  } catch (error) {
    if (isDamageError(error)) return error;
    throw error;
  } finally {
    await bytes.close();
  }
}
