import fs from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { storedSourceOf } from '../../electron/engine/read/archive-source.js';
import {
  type FillOptions,
  IndexedArchive,
} from '../../electron/engine/read/indexed/indexed-archive.js';
import { scratch } from './scratch.js';

export function onDisk(bytes: Buffer) {
  const path = join(scratch(), 'archive');
  fs.writeFileSync(path, bytes);
  return path;
}

/** Not yet scanned. */
export function archiveAt(path: string, encoding?: string, salvage?: boolean) {
  const archive = new IndexedArchive(storedSourceOf(path, { encoding, salvage }));
  onTestFinished(() => archive.close());
  return archive;
}

export async function indexed(
  bytes: Buffer,
  { salvage, ...options }: FillOptions & { salvage?: boolean } = {},
) {
  const archive = archiveAt(onDisk(bytes), undefined, salvage);
  await archive.fill({ check: true, ...options });
  return archive;
}

/** A line for each node: its path, with a slash for a folder, and the number of its entry. */
export function outline({ index }: IndexedArchive, folder = 0): string[] {
  return [...index.childrenOf(folder)].flatMap((node) => [
    `${index.pathOf(node)}${index.typeOf(node) === 'directory' ? '/' : ''} ${index.entryOf(node) ?? 'implied'}`,
    ...outline({ index } as IndexedArchive, node),
  ]);
}
