import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { WorkerSetup } from '../../shared/ipc/wire.js';
import { diskError } from '../engine/base/index.js';
import { fs } from '../engine/io/index.js';
import { grant } from './port.js';

/**
 * Makes a new, empty folder that only this user can enter. It is removed when the window closes.
 */
export function makeScratchFolder(): string {
  const { scratch } = workerData as WorkerSetup;
  try {
    fs.mkdirSync(scratch, { recursive: true, mode: 0o700 });
    // If a cleaner of old files has removed it, another user may have taken its name.
    const stats = fs.lstatSync(scratch);
    if (!stats.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) {
      throw new Error('its place has been taken by another user');
    }
    const folder = fs.mkdtempSync(join(scratch, 'copy-'));
    grant(folder);
    return folder;
  } catch (error) {
    throw diskError(error, 'make a temporary folder');
  }
}
