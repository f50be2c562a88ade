import path from 'node:path';
import { ARCHIVE_FORMATS } from '../../../shared/archive-format.js';
import { promisesTarball } from '../../../shared/archive-name.js';
import {
  lastExtension,
  type OutputCompression,
  promisedCompression,
} from '../../../shared/compression.js';
import type { Notice } from '../../../shared/notice.js';
import { quoted } from '../../../shared/visible-text.js';
import { fromText } from '../base/byte-string.js';
import { TarsierError } from '../base/error.js';
import type { JobOptions } from '../base/job.js';
import { fs } from '../io/disk.js';
import { THIS_PLATFORM } from '../model/path.js';
import { windowsObjection } from '../model/windows-names.js';

/**
 * Throws if the user asks for a new file or folder whose name Windows does not allow. Node would
 * make `NUL` or `out.` all the same, and Explorer could then neither open nor delete it.
 */
export function assertAllowedName(given: string): void {
  if (THIS_PLATFORM !== 'windows' || fs.existsSync(given)) return;
  const objection = windowsObjection(fromText(path.basename(path.resolve(given))));
  if (objection === undefined) return;
  const message = `Cannot make ${quoted(given)}: Windows does not allow ${objection}.`;
  throw new TarsierError('invalid-argument', message);
}

export const TAR_ALL_THE_SAME: Notice = {
  kind: 'note',
  path: '',
  message: 'The result is a tar archive, though its name does not say so.',
};

/** Says whether people would take a file of this name, such as `a.jar` or `a.log.gz`, for no tar. */
export function promisesNoTar(given: string): boolean {
  const name = path.basename(given);
  if (promisedCompression(name) !== undefined) return !promisesTarball(name);
  const extension = lastExtension(name);
  return Object.values(ARCHIVE_FORMATS).some((row) => row.documentExtensions.includes(extension));
}

/** Gives a note if a tar is about to be written under a name that promises something else. */
export function noteMisleadingName(
  given: string,
  compression: OutputCompression | undefined,
  { onNotice }: JobOptions,
): void {
  if (compression !== 'zip' && promisesNoTar(given)) onNotice?.(TAR_ALL_THE_SAME);
}
