import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { WorkerSetup } from '../../shared/ipc/wire.js';
import { fs } from '../engine/disk.js';
import { diskError } from '../engine/error.js';

/** A new, empty folder that only this user can enter. It is removed when the app quits. */
export function makeScratchFolder(): string {
  const { scratch } = workerData as WorkerSetup;
  try {
    return fs.mkdtempSync(join(scratch, 'copy-'));
  } catch (error) {
    throw diskError(error, 'make a temporary folder');
  }
}
