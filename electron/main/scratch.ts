import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { fs } from './disk.js';

const NAME = /^tarsier-copies-(\d+)-\w{6}$/;

let root: string | undefined;

/** The folder, closed to other users, that holds this run's temporary copies. */
export function scratchRoot(): string {
  root ??= fs.mkdtempSync(join(tmpdir(), `tarsier-copies-${process.pid}-`));
  return root;
}

export function isInScratch(path: string): boolean {
  return path.startsWith(scratchRoot() + sep);
}

export function removeScratch(): void {
  if (root !== undefined) remove(root);
}

/** Removes the copies of earlier runs that were killed before they could. */
export async function sweepScratch(): Promise<void> {
  for (const name of await fs.promises.readdir(tmpdir())) {
    const pid = NAME.exec(name)?.[1];
    if (pid === undefined || isRunning(Number(pid))) continue;
    const path = join(tmpdir(), name);
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() === true && stats.uid === (process.getuid?.() ?? stats.uid)) {
      remove(path);
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function remove(folder: string): void {
  try {
    unlock(folder);
    fs.rmSync(folder, { recursive: true, force: true });
  } catch (error) {
    // Another program may still hold a copy open. The next launch tries again.
    console.error(`Cannot remove the temporary copies in ${folder}: ${String(error)}`);
  }
}

/** A copy of a read-only folder is read-only too, and could not be emptied. */
function unlock(folder: string): void {
  fs.chmodSync(folder, 0o700);
  for (const child of fs.readdirSync(folder, { withFileTypes: true })) {
    if (child.isDirectory()) unlock(join(folder, child.name));
  }
}
