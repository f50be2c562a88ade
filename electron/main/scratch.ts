// Decides how long temporary copies live. They lie in folders directly inside this run's scratch
// folder, and each goes once no window holds it and no other program is likely to be reading it.
import { randomBytes } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { fs } from './disk.js';

const NAME = /^tarsier-copies-(\d+)-[0-9a-f]{16}$/;

/** A file of this suffix, beside a folder, holds the time until which that folder is lent. */
const LOAN = '.lent';

/** Extraction reports real paths, and on macOS the temporary folder lies behind a link. */
const TEMPORARY = fs.existsSync(tmpdir()) ? fs.realpathSync(tmpdir()) : tmpdir();

/** Holds this run's temporary copies. The first worker that needs it makes it. */
export const SCRATCH_ROOT = join(
  TEMPORARY,
  `tarsier-copies-${process.pid}-${randomBytes(8).toString('hex')}`,
);

/** Maps a folder to the windows that made it or were given something in it. */
const holders = new Map<string, Set<object>>();

export function isInScratch(path: string): boolean {
  return path.startsWith(SCRATCH_ROOT + sep);
}

function folderOf(copy: string): string {
  return join(SCRATCH_ROOT, ...relative(SCRATCH_ROOT, copy).split(sep, 1));
}

/** Keeps a copy for as long as this window is open. Any other path is ignored. */
export function holdCopy(path: string, window: object): void {
  if (!isInScratch(path)) return;
  const folder = folderOf(path);
  holders.set(folder, (holders.get(folder) ?? new Set()).add(window));
}

/** Keeps a copy for another program, even past the end of this run. */
export function lendCopy(copy: string, seconds: number): void {
  const until = new Date(Date.now() + seconds * 1000);
  fs.writeFileSync(folderOf(copy) + LOAN, until.toISOString());
}

/** Removes a copy that never reached another program, unless another window holds it. */
export async function discardCopy(copy: string, window: object): Promise<void> {
  const folder = folderOf(copy);
  fs.rmSync(folder + LOAN, { force: true });
  await release(folder, window);
}

/** Lets go of all that a window held. */
export async function releaseCopies(window: object): Promise<void> {
  await Promise.all([...holders.keys()].map((folder) => release(folder, window)));
}

async function release(folder: string, window: object): Promise<void> {
  if (holders.get(folder)?.delete(window) === true) await removeWhenFree(folder);
}

async function removeWhenFree(folder: string): Promise<void> {
  if (holders.get(folder)?.size !== 0) return;
  const wait = loanLeft(folder);
  if (wait > 0) {
    setTimeout(() => void removeWhenFree(folder), wait);
    return;
  }
  holders.delete(folder);
  // This way does not hold up the windows, but it fails where a folder is read-only.
  await fs.promises.rm(folder, { recursive: true }).catch(() => undefined);
  remove(folder);
}

/** Gives the milliseconds for which a folder is still lent. */
function loanLeft(folder: string): number {
  if (!fs.existsSync(folder + LOAN)) return 0;
  return Math.max(0, Date.parse(fs.readFileSync(folder + LOAN, 'utf8')) - Date.now()) || 0;
}

/** Removes all of this run's copies that are not lent. */
export function removeScratch(): void {
  tidy(SCRATCH_ROOT);
}

/** Removes the copies that earlier runs had lent, or were killed before they could remove. */
export async function sweepScratch(): Promise<void> {
  // A folder that cannot be listed holds nothing that could be found again.
  for (const name of await fs.promises.readdir(TEMPORARY).catch(() => [])) {
    const pid = NAME.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) tidy(join(TEMPORARY, name));
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function tidy(root: string): void {
  const stats = fs.lstatSync(root, { throwIfNoEntry: false });
  if (stats?.isDirectory() !== true || stats.uid !== (process.getuid?.() ?? stats.uid)) return;
  const names = fs.readdirSync(root).filter((name) => !name.endsWith(LOAN));
  const free = names.map((name) => join(root, name)).filter((folder) => loanLeft(folder) === 0);
  for (const folder of free.length === names.length ? [root] : free) remove(folder);
}

function remove(folder: string): void {
  try {
    if (fs.existsSync(folder)) unlock(Buffer.from(folder));
    fs.rmSync(folder, { recursive: true, force: true });
    fs.rmSync(folder + LOAN, { force: true });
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
