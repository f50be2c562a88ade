import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { extract, type ExtractOptions } from '../../../../electron/library/index.js';
import { scratch, treeOf } from '../../../support/scratch.js';

export const sh = (cwd: string, script: string) =>
  execFileSync('sh', ['-ec', script], { cwd, stdio: 'pipe' });

/** Writes the archives into a new folder, and gives their paths. */
export function written(archives: readonly Buffer[], folder = scratch()) {
  return archives.map((bytes, place) => {
    const path = join(folder, `layer${'x'.repeat(place)}.tar`);
    fs.writeFileSync(path, bytes);
    return path;
  });
}

export async function extracted(archive: string | Buffer, options: ExtractOptions = {}) {
  const folder = scratch();
  const { notices } = await extract(archive, folder, options);
  return { folder, notices, tree: treeOf(folder) };
}
