import { basename, dirname } from 'node:path';
import type { ArchiveSource, ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import { type JobOptions, TarsierError, toFailure, toText } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import { recoderFor } from '../../engine/model/index.js';
import { ArchiveFile, IndexCache, type IndexedArchive } from '../../engine/read/index.js';
import { emit } from '../port.js';
import { copyInnerArchive } from './inner-archive.js';
import { type Opening, ShownArchive } from './shown-archive.js';

/** Polling sees what watching misses: network drives, and a file replaced by another. */
const WATCH_MS = 1000;

/** The archive that the user opened, then each that is open inside the one before. */
const trail: ShownArchive[] = [];
/** The first archive has 0, which is what the page assumes until it hears otherwise. */
let generation = -1;
let changedOnDisk = false;

export function shown(): ShownArchive {
  const innermost = trail.at(-1);
  if (innermost === undefined) throw new TarsierError('invalid-argument', 'No archive is open.');
  return innermost;
}

/** The archive that the tree shows. */
export function shownArchive(): IndexedArchive {
  return shown().archive;
}

export function status(): ArchiveStatus {
  const names = trail.map(({ opening }) => opening.name);
  return { ...shown().status, trail: names, generation, changedOnDisk };
}

export function source(): ArchiveSource {
  const { file, name, encoding, salvage } = shown().opening;
  const outermostPath = trail[0]?.opening.file.path ?? file.path;
  return { path: file.path, stamp: file.stamp, outermostPath, name, encoding, salvage };
}

export function start(path: string): void {
  const opening = { name: basename(path), salvage: false, cache: new IndexCache() };
  let file: ArchiveFile;
  try {
    file = ArchiveFile.at(path);
  } catch (error) {
    const nothing = new ArchiveFile(path, { size: 0, inode: '', modified: '' });
    enter({ ...opening, file: nothing, refusal: toFailure(error) });
    return;
  }
  enter({ ...opening, file });
  const watch = setInterval(() => {
    changedOnDisk = file.hasChanged();
    if (!changedOnDisk) return;
    clearInterval(watch);
    announce();
  }, WATCH_MS).unref();
}

export async function openNested(node: number, job: JobOptions): Promise<void> {
  if (trail.length > LIMITS.nesting) {
    const message = `Archives inside archives open at most ${LIMITS.nesting} deep; extract this one to go on.`;
    throw new TarsierError('limit', message);
  }
  const outer = shown();
  const file = ArchiveFile.at(await copyInnerArchive(outer.archive, node, job));
  if (outer !== shown()) {
    removeCopy(file);
    return;
  }
  const name = toText(outer.archive.index.nameOf(node));
  enter({ file, name, node, salvage: outer.opening.salvage });
}

/** Gives the node through which the archive at `depth` had been left. */
export async function leaveNested(depth: number): Promise<number | undefined> {
  const left = trail.splice(depth + 1);
  if (left.length === 0) return undefined;
  generation++;
  announce();
  for (const inner of left) {
    await inner.close();
    removeCopy(inner.opening.file);
  }
  return left[0]?.opening.node;
}

/** Scans the shown archive again: names decide the tree, and much of what the checks find. */
export async function reopen(
  changes: Partial<Pick<Opening, 'encoding' | 'salvage'>>,
): Promise<void> {
  if (changes.encoding !== undefined) await recoderFor(changes.encoding);
  const old = shown();
  const { guessedEncoding, expectedRoot } = old.status;
  trail.pop();
  enter({ ...old.opening, ...changes, guessedEncoding });
  if (expectedRoot !== undefined) void shown().expectRoot(expectedRoot);
  await old.close();
}

function enter(opening: Opening): void {
  const entered: ShownArchive = new ShownArchive(opening, () => {
    if (entered === trail.at(-1)) announce();
  });
  trail.push(entered);
  generation++;
  announce();
}

function announce(): void {
  emit('archiveStatusChanged', status());
}

function removeCopy({ path }: ArchiveFile): void {
  fs.rmSync(dirname(path), { recursive: true, force: true });
}
