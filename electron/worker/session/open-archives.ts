// This file keeps the archives that a window has open, one inside another, and says which is shown.

import { basename, dirname } from 'node:path';
import type { ReadSettings, StoredSource } from '../../../shared/archive-source.js';
import type { ArchiveStatus, DiskChange, ShownSource } from '../../../shared/ipc/browse-calls.js';
import type { StackView } from '../../../shared/ipc/stack-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import { type JobOptions, TarsierError, toFailure, toText } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import {
  IndexCache,
  type IndexedArchive,
  recoderOf,
  storedSourceOf,
} from '../../engine/read/index.js';
import { emit } from '../port.js';
import { copyInnerArchive } from './inner-archive.js';
import { type Opening, ShownArchive } from './shown-archive.js';

/** Holds the archive that the user opened, then each that is open inside the one before. */
const trail: ShownArchive[] = [];
/** The first archive has 0, which is what the page assumes until it hears otherwise. */
let generation = -1;
let diskChange: DiskChange | undefined;
/** These are the paths that the user gave beside the first. */
let overlayPaths: readonly string[] = [];

export function shown(): ShownArchive {
  const innermost = trail.at(-1);
  if (innermost === undefined) throw new TarsierError('invalid-argument', 'No archive is open.');
  return innermost;
}

/** Gives the archive that the tree shows. */
export function shownArchive(): IndexedArchive {
  return shown().archive;
}

export function status(): ArchiveStatus {
  const names = trail.map(({ archive }) => archive.source.name);
  return {
    ...shown().status,
    trail: names,
    scans: trail.map(({ id }) => id),
    generation,
    diskChange,
    changedOnDisk: diskChange !== undefined,
  };
}

export function source(): ShownSource {
  return { ...shownArchive().source, outermostPath: outermost().archive.source.files[0].path };
}

/**
 * Gives the archive at a path, with any others that were opened with it, under their files' names.
 */
export function sourceAt(path: string, settings: ReadSettings = {}): StoredSource {
  const named = (one: StoredSource): StoredSource => ({ ...one, name: basename(one.name) });
  const found = storedSourceOf(path, { ...settings, with: overlayPaths });
  return { ...named(found), layer: settings.layer, overlays: found.overlays?.map(named) };
}

export function start(path: string, overlays: readonly string[] = [], view?: StackView): void {
  overlayPaths = overlays;
  const name = basename(path);
  let opened: StoredSource;
  try {
    opened = sourceAt(path, view);
  } catch (error) {
    const nothing = { path, stamp: { size: 0, inode: '', modified: '' } };
    enter({ source: { name, files: [nothing] }, refusal: toFailure(error) });
    return;
  }
  enter({ source: opened, cache: new IndexCache() });
}

/** Gives the archive that the user opened, whichever is shown. */
export function outermost(): ShownArchive {
  return trail[0] ?? shown();
}

export function setDiskChange(change: DiskChange | undefined): void {
  if (change?.type === diskChange?.type && change?.type !== 'unreadable') return;
  diskChange = change;
  announce();
}

/** Starts to scan an archive that is not shown yet. */
export function prepare(opening: Opening): ShownArchive {
  const prepared: ShownArchive = new ShownArchive(opening, () => {
    if (prepared === trail.at(-1)) announce();
  });
  return prepared;
}

/** Shows a newer version of the only open archive. */
export function replaceOutermost(newer: ShownArchive): void {
  trail[0] = newer;
  diskChange = undefined;
  generation++;
  announce();
}

export async function openNested(node: number, job: JobOptions): Promise<void> {
  if (trail.length > LIMITS.nesting) {
    const message = `Archives inside archives open at most ${LIMITS.nesting} deep; extract this one to go on.`;
    throw new TarsierError('limit', message);
  }
  const outer = shown();
  const copy = storedSourceOf(await copyInnerArchive(outer.archive, node, job));
  if (outer !== shown()) {
    removeCopy(copy);
    return;
  }
  const name = toText(outer.archive.index.nameOf(node));
  enter({ source: { ...copy, name, salvage: outer.opening.source.salvage }, node });
}

/** Leaves and opens only as many archives as it must. */
export async function followNested(
  depth: number,
  entries: readonly number[],
  job: JobOptions,
): Promise<void> {
  for (const [step, entry] of entries.entries()) {
    const outer = trail[depth + step];
    if (outer === undefined) return;
    await outer.scanned;
    const node = outer.archive.index.nodeOf(entry);
    if (trail[depth + step + 1]?.opening.node === node) continue;
    await leaveNested(depth + step);
    await openNested(node, job);
  }
  await leaveNested(depth + entries.length);
  await shown().scanned;
}

/** Gives the node through which the archive at `depth` had been left. */
export async function leaveNested(depth: number): Promise<number | undefined> {
  const left = trail.splice(depth + 1);
  if (left.length === 0) return undefined;
  generation++;
  announce();
  for (const inner of left) {
    await inner.close();
    removeCopy(inner.opening.source);
  }
  return left[0]?.opening.node;
}

/** Scans the shown archive again: names decide the tree, and much of what the checks find. */
export async function reopen(changes: ReadSettings): Promise<void> {
  await recoderOf(changes);
  const old = shown();
  const { guessedEncoding, expectedRoot } = old.status;
  const source = { ...old.archive.source, ...changes };
  trail.pop();
  enter({ ...old.opening, source, guessedEncoding, choices: old.stack.choicesFor(source) });
  if (expectedRoot !== undefined) void shown().expectRoot(expectedRoot);
  await old.close();
}

function enter(opening: Opening): void {
  trail.push(prepare(opening));
  generation++;
  announce();
}

function announce(): void {
  emit('archiveStatusChanged', status());
}

function removeCopy({ files: [{ path }] }: StoredSource): void {
  fs.rmSync(dirname(path), { recursive: true, force: true });
}
