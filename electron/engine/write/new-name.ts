import path from 'node:path';
import { quoted } from '../../../shared/visible-text.js';
import { fromText } from '../base/byte-string.js';
import { TarsierError } from '../base/error.js';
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
