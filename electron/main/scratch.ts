import { randomBytes } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { fs } from './disk.js';

const NAME = /^tarsier-copies-(\d+)-[0-9a-f]{16}$/;

/** Extraction reports real paths, and on macOS the temporary folder lies behind a link. */
const TEMPORARY = fs.existsSync(tmpdir()) ? fs.realpathSync(tmpdir()) : tmpdir();

/** Holds this run's temporary copies. The first worker that needs it makes it. */
export const SCRATCH_ROOT = join(
  TEMPORARY,
  `tarsier-copies-${process.pid}-${randomBytes(8).toString('hex')}`,
);

export function isInScratch(path: string): boolean {
  return path.startsWith(SCRATCH_ROOT + sep);
}

export function removeScratch(): void {
  removeIfOurs(SCRATCH_ROOT);
}

/** Removes the copies of earlier runs that were killed before they could. */
export async function sweepScratch(): Promise<void> {
  // A folder that cannot be listed holds nothing that could be found again.
  for (const name of await fs.promises.readdir(TEMPORARY).catch(() => [])) {
    const pid = NAME.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) removeIfOurs(join(TEMPORARY, name));
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function removeIfOurs(folder: string): void {
  try {
    const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
    if (stats?.isDirectory() !== true || stats.uid !== (process.getuid?.() ?? stats.uid)) return;
    unlock(Buffer.from(folder));
    fs.rmSync(folder, { recursive: true, force: true });
  } catch (error) {
    // Another program may still hold a copy open. The next launch tries again.
    console.error(`Cannot remove the temporary copies in ${folder}: ${String(error)}`);
  }
}

/** A read-only folder cannot be emptied, and Windows does not delete a read-only file. */
function unlock(folder: Buffer): void {
  fs.chmodSync(folder, 0o700);
  for (const name of fs.readdirSync(folder, 'buffer')) {
    const child = Buffer.concat([folder, Buffer.from(sep), name]);
    const stats = fs.lstatSync(child);
    if (stats.isDirectory()) unlock(child);
    else if (stats.isFile() && process.platform === 'win32') fs.chmodSync(child, 0o600);
  }
}
