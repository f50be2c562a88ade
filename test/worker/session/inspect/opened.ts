import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { storedSourceOf } from '../../../../electron/engine/read/archive-source.js';
import { IndexedArchive } from '../../../../electron/engine/read/indexed/indexed-archive.js';
import { scratch } from '../../../support/scratch.js';

/** An archive as the window holds it after the scan. */
export async function opened(
  bytes: Buffer,
  {
    encoding,
    salvage,
    isDamaged,
  }: { encoding?: string; salvage?: boolean; isDamaged?: boolean } = {},
) {
  const path = join(scratch(), 'archive');
  fs.writeFileSync(path, bytes);
  const archive = new IndexedArchive(storedSourceOf(path, { encoding, salvage }));
  onTestFinished(() => archive.close());
  const scanning = archive.fill();
  await (isDamaged ? expect(scanning).rejects.toThrow() : scanning);
  return archive;
}

export const SPARSE_STEP = 65536;

/** GNU tar's archive of a file with 512 bytes of data at each of `extents` steps, and a last hole. */
export function sparseArchive(extents: number, options: string[]) {
  const folder = scratch();
  const fd = fs.openSync(join(folder, 'disk.img'), 'w');
  for (let at = 0; at < extents; at++) fs.writeSync(fd, 'x'.repeat(512), at * SPARSE_STEP);
  fs.ftruncateSync(fd, extents * SPARSE_STEP);
  fs.closeSync(fd);
  return execFileSync('tar', ['-cS', '--hole-detection=raw', ...options, '-C', folder, 'disk.img']);
}
