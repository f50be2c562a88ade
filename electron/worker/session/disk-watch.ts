// Keeps the window in step with its archive's file. A touch or a move changes nothing but the
// stamp. A real change is left for the user to reload, unless there are edits to carry over to it.
import type { StoredSource } from '../../../shared/archive-source.js';
import { TarsierError, toFailure } from '../../engine/base/index.js';
import { fs, hasChanged } from '../../engine/io/index.js';
import { filesOf } from '../../engine/read/index.js';
import { emit } from '../port.js';
import { copyOpenFolders } from './browse/bookmarks.js';
import { stampsOf } from './digest.js';
import { inOrder } from './in-order.js';
import {
  leaveNested,
  outermost,
  prepare,
  replaceOutermost,
  setDiskChange,
  sourceAt,
} from './open-archives.js';

/** Polling sees what watching misses: network drives, and a file replaced by another. */
const WATCH_MS = 1000;
/** A comparison that is over sooner than this is not shown. */
const BRIEF_MS = 300;

/** These are the stamps that the last look found, and whether all has been done about them. */
let last: { readonly stamps: string; isSettled: boolean } | undefined;
let looking: Promise<void> | undefined;

export function watchDisk(): void {
  if (outermost().opening.refusal === undefined) setInterval(() => void look(), WATCH_MS).unref();
}

/** Takes in a touch that the next look would find, so that a job does not fail over it. */
export async function catchUp(): Promise<void> {
  const { source } = outermost().archive;
  const files = filesOf(source);
  if (!files.some(hasChanged) || !files.every(({ path }) => fs.existsSync(path))) return;
  await adoptIfSame(sourceAt(source.files[0].path, source));
}

/** Takes the file at `path` for the archive, and carries any edits over to it. */
export async function followArchive(path: string): Promise<void> {
  await looking;
  const found = sourceAt(path, outermost().archive.source);
  if (!(await adoptIfSame(found))) await switchTo(found);
}

function look(): Promise<void> {
  return (looking ??= compareWithDisk()
    .catch((error: unknown) => setDiskChange({ type: 'unreadable', failure: toFailure(error) }))
    .finally(() => (looking = undefined)));
}

async function compareWithDisk(): Promise<void> {
  const shown = outermost();
  const { source } = shown.archive;
  const files = filesOf(source);
  const hasAnyChanged = files.some(hasChanged);
  if (!hasAnyChanged || !files.every(({ path }) => fs.existsSync(path))) {
    last = undefined;
    setDiskChange(hasAnyChanged ? { type: 'missing' } : undefined);
    return;
  }

  const found = sourceAt(source.files[0].path, source);
  if (last?.stamps !== stampsOf(found)) {
    // It may still be being written, so it is scanned only if the next look finds it the same.
    last = { stamps: stampsOf(found), isSettled: false };
    if (!(await adoptIfSame(found)))
      setDiskChange({ type: shown.hasEdits ? 'checking' : 'changed' });
  } else if (!shown.hasEdits) {
    setDiskChange({ type: 'changed' });
  } else if (!last.isSettled) {
    last.isSettled = true;
    setDiskChange({ type: 'checking' });
    await switchTo(found);
  }
}

/** Returns whether `found` holds what was scanned. If so, it is read from now on. */
async function adoptIfSame(found: StoredSource): Promise<boolean> {
  const shown = outermost();
  const timer = setTimeout(() => setDiskChange({ type: 'checking' }), BRIEF_MS);
  const isSame = await shown.isHeldBy(found).finally(() => clearTimeout(timer));
  if (!isSame) return false;
  await shown.archive.readFrom(found);
  setDiskChange(undefined);
  return true;
}

/** The old listing and its edits stay until the new archive has been read whole. */
async function switchTo(source: StoredSource): Promise<void> {
  const { stagingOf } = await import('./edit/staging.js');
  const newer = prepare({ ...outermost().opening, source });
  await newer.scanned;
  const { failure } = newer.status;
  if (failure !== undefined) {
    await newer.close();
    throw new TarsierError(failure.code, failure.message);
  }
  await inOrder(async () => {
    await leaveNested(0);
    const old = outermost();
    const replayed = old.hasEdits ? await stagingOf(newer).replay(stagingOf(old)) : undefined;
    copyOpenFolders(old.view, newer.view);
    replaceOutermost(newer);
    if (replayed !== undefined) emit('editsReplayed', replayed);
    if (old.expectedRoot !== undefined) void newer.expectRoot(old.expectedRoot);
    await old.close();
  });
}
